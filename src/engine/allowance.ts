// How often a rule may speak: `once`, `every` and `max_blocks`.
import type { Event } from './event.ts';
import { type Action, type Rule, refuses } from './rule.ts';
import type { World } from './world.ts';

const DEFAULT_MAX_BLOCKS = 3;

/** `silent`: it acts without its message. `spent`: it has sent Claude back as often as it may. */
export type Allowance = 'speaks' | 'silent' | 'skipped' | 'spent';

export function allowance({ rule, action }: { rule: Rule; action: Action }, event: Event, world: World): Allowance {
  const count: World['count'] = (purpose, period) => world.count(`${purpose} ${event.agent} ${identity(rule)}`, period);
  const guardsTool =
    event.tool !== undefined && (event.stage ?? 'before') === 'before' && (refuses(action) || action === 'ask');
  if (!guardsTool && isQuiet(rule, count)) {
    return action === 'allow' || action === 'rewrite' || action === 'redact' ? 'silent' : 'skipped';
  }
  if (!event.ending || (action !== 'block' && action !== 'context')) return 'speaks';
  const sent = count('stop', 'turn');
  const limit = action === 'context' ? 1 : (rule.maxBlocks ?? DEFAULT_MAX_BLOCKS);
  if (sent === undefined ? !event.ending.resumed : sent <= limit) return 'speaks';
  return action === 'context' ? 'skipped' : 'spent';
}

/** The same for two copies of a rule, wherever they are kept. */
export function identity({ name, action, message, check, gate }: Rule): string {
  return [name, action, message, check?.command, gate?.sequence].join('\0');
}

function isQuiet({ once, every }: Rule, count: World['count']): boolean {
  if (every && ((count('every', 'session') ?? 1) - 1) % every !== 0) return true;
  return once !== undefined && (count('once', once === 'turn' ? 'turn' : 'context') ?? 1) > 1;
}
