// The time budget for matching.
import type { World } from '../engine/world.ts';
import { finishesWithin, isTimedRun } from '../util/cpu-limit.ts';

const RULE_MS = 1000;
const EVENT_MS = 5000;
const SHORTEST_SLICE_MS = 20;

/** Thrown out of a timed run to have something done off the clock, after which the rule starts again. */
class Pause {
  constructor(readonly work: () => void) {}
}

/** Makes a value once, and never inside a timed run: a module that is stopped while it loads stays broken. */
export function untimed<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return function get(): T {
    if (!made && isTimedRun()) throw new Pause(get);
    made ??= { value: make() };
    return made.value;
  };
}

/** One event's budget. All items share a timed run, which starts over only when it is stopped. */
export function openBudget(): World['within'] {
  let left = EVENT_MS;
  return <T, R>(items: readonly T[], work: (item: T) => R) => {
    const results: (R | undefined)[] = [];
    while (results.length < items.length && left > 0) {
      const first = results.length;
      const started = Date.now();
      let pause: Pause | undefined;
      try {
        // The slices shrink as time runs out, so that a few slow rules cannot starve the rest.
        const finished = finishesWithin(Math.min(RULE_MS, Math.max(left / 4, SHORTEST_SLICE_MS)), () => {
          while (results.length < items.length) results.push(work(items[results.length] as T));
        });
        const hadWholeSlice = results.length === first;
        if (!finished && hadWholeSlice) results.push(undefined);
      } catch (error) {
        // A regex that overflows its stack has run out too.
        if (error instanceof Pause) pause = error;
        else if (error instanceof RangeError || error instanceof SyntaxError) results.push(undefined);
        else throw error;
      }
      left -= Date.now() - started;
      pause?.work();
    }
    return results;
  };
}
