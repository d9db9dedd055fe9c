// Only `node:vm`'s timeout can stop a regex that is running.

import { Script } from 'node:vm';
import { leaveToHook, serverTimeLeft } from './in-server.ts';

const shared = globalThis as { hookifyWork?: () => void };
let script: Script | undefined;

/** Runs the work, and says whether it finished in time. */
export function finishesWithin(ms: number, work: () => void): boolean {
  const timeout = Math.ceil(Math.min(ms, serverTimeLeft()));
  shared.hookifyWork = work;
  script ??= new Script('hookifyWork()');
  try {
    script.runInThisContext({ timeout });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    // The hook has more time than the server.
    leaveToHook();
    return false;
  } finally {
    shared.hookifyWork = undefined;
  }
}

/** Thrown out of a timed run to have some work done off the clock, after which the run starts again. */
class OffTheClock {
  constructor(readonly work: () => void) {}
}

/** Makes a value once, and never inside a timed run: a module that is stopped while it loads stays broken. */
export function untimed<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return function get(): T {
    if (!made && shared.hookifyWork) throw new OffTheClock(get);
    made ??= { value: make() };
    return made.value;
  };
}

/** The share of its limit that stopped work must have used for that to be its own fault. */
const FAIR_SHARE = 0.9;
const MOST_STRETCH = 8;
const MOST_TRIES = 5;

/**
 * Runs the work for at most `ms` of CPU time. Only a clock can stop it, so on a busy machine it is started again with
 * more time on the clock. `cpuMs` is what the last try used.
 */
export function withCpuLimit(ms: number, work: () => void): { finished: boolean; cpuMs: number } {
  try {
    return runOnClock(ms, work);
  } catch (error) {
    if (!(error instanceof OffTheClock)) throw error;
    error.work();
    return withCpuLimit(ms, work);
  }
}

function runOnClock(ms: number, work: () => void): { finished: boolean; cpuMs: number } {
  for (let clockMs = ms, tries = 1; ; tries++) {
    const elapsed = cpuStopwatch();
    const finished = finishesWithin(clockMs, work);
    const cpuMs = elapsed();
    if (finished || cpuMs >= ms * FAIR_SHARE || tries === MOST_TRIES) return { finished, cpuMs };
    clockMs *= Math.min((ms / cpuMs) * 1.1, MOST_STRETCH);
  }
}

/** Gives the milliseconds of CPU time since it was made. */
export function cpuStopwatch(): () => number {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
}
