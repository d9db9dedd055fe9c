// How often a rule may speak: `once`, `every` and `max_blocks`.

import type { Event } from './event.ts';
import { type Rule, refuses } from './rule.ts';
import type { SelectedRule } from './select-rules.ts';
import type { Period, World } from './world.ts';

const DEFAULT_MAX_BLOCKS = 3;
/** How often in a turn all untrusted rules together may send Claude back. */
export const MOST_UNTRUSTED_BLOCKS = 10;

/** `silent`: it acts without its message. `spent` and `capped`: it, or all untrusted rules, may send Claude back no more. */
export type Limited = 'speaks' | 'silent' | 'skipped' | 'spent' | 'capped';

type Acting = Pick<SelectedRule, 'rule' | 'action'>;

/** Whether `every` or `once` will skip this match, so that no check or judge need run for it. */
export function isSilenced(acting: Acting, event: Event, world: World): boolean {
  const { rule } = acting;
  if (limitMatch(acting, event, world) === 'skipped') return true;
  const mayBeSkipped = rule.once && !isAlwaysHeard(acting, event) && whenQuiet(acting) === 'skipped';
  return Boolean(mayBeSkipped && world.isCounted(counterFor('once', rule, event), oncePeriod(rule)));
}

function oncePeriod({ once }: Rule): Period {
  return once === 'turn' ? 'turn' : 'context';
}

/** What `every` makes of a match. */
export function limitMatch(acting: Acting, event: Event, world: World): Limited {
  const { every } = acting.rule;
  if (!every || isAlwaysHeard(acting, event)) return 'speaks';
  const matches = world.count(counterFor('every', acting.rule, event), 'session') ?? 1;
  return (matches - 1) % every === 0 ? 'speaks' : whenQuiet(acting);
}

/** What `once` and the limits on stops make of a rule that fires. */
export function limitFiring(acting: Acting, event: Event, world: World): Limited {
  const { rule, action } = acting;
  if (rule.once && !isAlwaysHeard(acting, event)) {
    const times = world.count(counterFor('once', rule, event), oncePeriod(rule)) ?? 1;
    if (times > 1) return whenQuiet(acting);
  }
  if (!event.ending || !['block', 'context', 'warn'].includes(action ?? '')) return 'speaks';
  const { resumed } = event.ending;
  const isPast = (limit: number, counter: string): boolean => {
    const sent = world.count(counter, 'turn');
    return sent === undefined ? resumed : sent > limit;
  };
  // Another plugin's hook may have sent Claude back after the warning.
  if (action === 'warn') return isPast(1, counterFor('stop', rule, event)) && resumed ? 'skipped' : 'speaks';
  if (action === 'context' && isPast(1, counterFor('stop', rule, event))) return 'skipped';
  if (action === 'block' && isPast(rule.maxBlocks ?? DEFAULT_MAX_BLOCKS, counterFor('stop', rule, event)))
    return 'spent';
  return rule.untrusted && isPast(MOST_UNTRUSTED_BLOCKS, `untrusted stops ${event.agent}`) ? 'capped' : 'speaks';
}

/** `once` and `every` lift no guard before a tool, and hide no untrusted redaction. */
export function isAlwaysHeard({ rule, action }: Acting, event: Event): boolean {
  if (action === 'redact') return rule.untrusted === true;
  return event.tool !== undefined && (event.stage ?? 'before') === 'before' && (refuses(action) || action === 'ask');
}

/** A key that is equal for two copies of a rule, wherever they are kept. */
export function identity({ name, action, message, check, gate }: Rule): string {
  return [name, action, message, check?.command, gate?.sequence].join('\0');
}

function counterFor(purpose: string, rule: Rule, event: Event): string {
  return `${purpose} ${event.agent} ${identity(rule)}`;
}

function whenQuiet({ action }: Acting): Limited {
  return action === 'allow' || action === 'rewrite' || action === 'redact' ? 'silent' : 'skipped';
}
