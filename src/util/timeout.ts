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
