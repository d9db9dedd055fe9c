// Only `node:vm`'s timeout can stop a regex that is running.
import { Script } from 'node:vm';

const shared = globalThis as { hookifyWork?: () => void };
let script: Script | undefined;

/** Runs the work, and says whether it finished in time. */
export function finishesWithin(ms: number, work: () => void): boolean {
  shared.hookifyWork = work;
  script ??= new Script('hookifyWork()');
  try {
    script.runInThisContext({ timeout: Math.ceil(ms) });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    shared.hookifyWork = undefined;
  }
}

export function isTimedRun(): boolean {
  return shared.hookifyWork !== undefined;
}

/** Runs the work, and throws once it has used up its CPU time. A machine that is only busy gets more time. */
export function withCpuLimit<T>(ms: number, work: () => T): T {
  const start = process.cpuUsage();
  let done: { value: T } | undefined;
  while (!done) {
    if (process.cpuUsage(start).user > ms * 900) throw new Error('reading it takes too long');
    finishesWithin(ms, () => {
      done = { value: work() };
    });
  }
  return done.value;
}
