// What the log says of each rule.

import type { Rule } from '../../engine/rule.ts';
import { BY_THE_USER, JUDGED, type LogEntry, OUTCOMES, type Outcome } from '../../store/log.ts';
import { countBy, groupBy } from '../../util/group-by.ts';
import { excerpt } from '../../util/text.ts';

export interface RuleStats {
  name: string;
  action: string;
  count: number;
  sessions: number;
  last?: string;
  noisy: boolean;
  outcomes: Record<Outcome, number>;
  advice?: string;
}

/** A warning or question that comes this often in a session stops being read. */
const NOISY_PER_SESSION = 5;
const LEAST_OUTCOMES = 5;
/** The name that hookify's own questions are logged under. */
const OWN_NAME = 'hookify';

/** The firings of the user's rules, and how often hookify itself asked or called the judge. */
export function splitLog(lines: LogEntry[]): { firings: LogEntry[]; ownQuestions: number; judgeCalls: number } {
  const fired = lines.filter(({ action }) => action !== JUDGED && !Object.values(BY_THE_USER).includes(action));
  const firings = fired.filter(({ rule }) => rule !== OWN_NAME);
  return {
    firings,
    ownQuestions: fired.length - firings.length,
    judgeCalls: lines.filter(({ action }) => action === JUDGED).length,
  };
}

export function countOutcomes(entries: LogEntry[]): Record<Outcome, number> {
  return countBy(OUTCOMES, entries, ({ outcome }) => outcome);
}

/** The rules that have fired, the most frequent first. */
export function ruleStats(firings: LogEntry[]): RuleStats[] {
  const stats = [...groupBy(firings, ({ rule }) => rule)].map(([name, entries]): RuleStats => {
    const sessions = new Set(entries.map(({ session }) => session)).size;
    const { action = '', time: last } = entries.at(-1) ?? {};
    const noisy = ['warn', 'ask', 'block'].includes(action) && entries.length / sessions >= NOISY_PER_SESSION;
    const outcomes = countOutcomes(entries);
    return {
      name,
      action,
      count: entries.length,
      sessions,
      last,
      noisy,
      outcomes,
      advice: adviceFor(action, outcomes),
    };
  });
  return stats.sort((a, b) => b.count - a.count);
}

function adviceFor(action: string, outcomes: Record<Outcome, number>): string | undefined {
  const known = Object.values(outcomes).reduce((sum, count) => sum + count, 0);
  const letThrough = outcomes.overridden + outcomes.approved;
  if (known < LEAST_OUTCOMES) return undefined;
  if (letThrough * 2 > known) return `It was overridden or approved ${letThrough} times of ${known}. Narrow the rule.`;
  const isIgnored = action === 'warn' && outcomes.ignored * 2 > known;
  return isIgnored ? `It was ignored ${outcomes.ignored} times of ${known}. Make it a block.` : undefined;
}

/** What a rule is about, in a few words. */
export function aboutRule({ description, message, check }: Rule, length: number): string {
  return excerpt(description || message.split(/(?<=[.!?])\s|\n/, 1)[0] || check?.command || '', length);
}
