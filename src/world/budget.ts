// The time budget for matching.
import type { Rule } from '../engine/rule.ts';
import type { World } from '../engine/world.ts';
import { cpuStopwatch, withCpuLimit } from '../util/cpu-limit.ts';

const RULE_MS = 1000;
const EVENT_MS = 5000;
const SHORTEST_SLICE_MS = 20;

/** One event's budget, in CPU time. Each repository has its own, so none can use up another's, or the user's. */
export function openBudget(): World['within'] {
  const left = new Map<string | undefined, number>();
  return <T extends { rule: Rule }, R>(items: readonly T[], work: (item: T) => R) => {
    const results: (R | undefined)[] = [];
    while (results.length < items.length) {
      const first = results.length;
      const { repository } = (items[first] as T).rule;
      const ms = left.get(repository) ?? EVENT_MS;
      // A repository's items share a timed run, which starts over only when it is stopped.
      const workOn = (): void => {
        for (
          let item = items[results.length];
          item && item.rule.repository === repository;
          item = items[results.length]
        ) {
          results.push(work(item));
        }
      };
      const { outcome, cpuMs } = ms > 0 ? runSlice(ms, workOn) : { outcome: 'failed', cpuMs: 0 };
      left.set(repository, ms - cpuMs);
      const hadWholeSlice = results.length === first;
      if (outcome === 'failed' || (outcome === 'stopped' && hadWholeSlice)) results.push(undefined);
    }
    return results;
  };
}

/** The slices shrink as time runs out, so that a few slow rules cannot starve the rest. */
function runSlice(leftMs: number, work: () => void): { outcome: 'finished' | 'stopped' | 'failed'; cpuMs: number } {
  const elapsed = cpuStopwatch();
  try {
    const { finished, cpuMs } = withCpuLimit(Math.min(RULE_MS, Math.max(leftMs / 4, SHORTEST_SLICE_MS)), work);
    return { outcome: finished ? 'finished' : 'stopped', cpuMs };
  } catch (error) {
    // A regex that overflows its stack has run out too. The parser's errors are of another context's classes.
    if (!['RangeError', 'SyntaxError', 'RuntimeError'].includes((error as Error).name)) throw error;
    return { outcome: 'failed', cpuMs: elapsed() };
  }
}
