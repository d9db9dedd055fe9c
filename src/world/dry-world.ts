import type { Facts, Period, World } from '../engine/world.ts';
import { CLAUDE } from '../hosts/claude/to-answer.ts';
import { openBudget } from './budget.ts';

export type Counters = Record<Period, Map<string, number>>;

export function newCounters(): Counters {
  return { session: new Map(), context: new Map(), turn: new Map() };
}

/** A world for one event in which nothing is run or recorded. A check counts as failed and the judge says yes, to show what would follow. */
export function dryWorld(facts: Facts, counters: Counters = newCounters()): World {
  return {
    facts,
    within: openBudget(),
    count: onceAnEvent((key, period) => counters[period].set(key, (counters[period].get(key) ?? 0) + 1).get(key)),
    isCounted: (key, period) => counters[period].has(key),
    claim: () => true,
    runCheck: async () => ({ outcome: 'failed', output: '' }),
    judge: async () => ({ answer: 'yes', reason: '' }),
    howTo: CLAUDE.howTo,
  };
}

/** A counter that gives the same number however often one event asks. */
export function onceAnEvent(count: World['count']): World['count'] {
  const counted = new Map<string, number | undefined>();
  return (key, period, times = 1) => {
    if (!counted.has(key)) for (let i = 0; i < times; i++) counted.set(key, count(key, period));
    return counted.get(key);
  };
}
