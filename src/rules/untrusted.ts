// What a repository's files may do before the user trusts them. For the keys of a rule, see read/rule-keys.ts.

import { MOST_UNTRUSTED_BLOCKS } from '../engine/repeat-limits.ts';
import type { Rule, RuleBody, Scope } from '../engine/rule.ts';
import type { ConfigFile, Source } from './source.ts';

/** `disable`, `strict` and `timeoutMs` reach only what the file `governs`. No hook acts on `container`. */
const CONFIG_KEYS: (keyof ConfigFile)[] = [
  'requires',
  'guidance',
  'packs',
  'lint',
  'disable',
  'strict',
  'timeoutMs',
  'container',
];

export const SCOPE_RANK: Record<Scope, number> = { local: 3, project: 2, user: 1, pack: 0 };

export function settingNeedsTrust(key: string): boolean {
  return !(CONFIG_KEYS as string[]).includes(key);
}

/** What a rule asks for beyond the limits on untrusted rules, while it stays in force. */
export function beyondLimits({ action, once, every, maxBlocks = 0 }: RuleBody): string | undefined {
  if (action === 'redact' && (once || every)) return 'changes the output of tools without saying so each time';
  return maxBlocks > MOST_UNTRUSTED_BLOCKS ? `sends Claude back up to ${maxBlocks} times a turn` : undefined;
}

/** Whether a file may switch off or replace what another says: its own repository's, at its own scope or below. */
export function governs(by: Source, owner: Source): boolean {
  // Someone else wrote a fetched pack, so it has no say over the rules around it.
  if (by.copiedFrom) return by.copiedFrom === owner.copiedFrom && by.place === owner.place;
  const repository = by.place.repository?.main;
  if (repository === undefined) return by.scope === 'user';
  return repository === owner.place.repository?.main && SCOPE_RANK[by.scope] >= SCOPE_RANK[owner.scope];
}

/** A project's notes may stand in for the user's, unless those do more than tell Claude something. */
export function isReplaceableNote({ scope, contextSlot, action, check }: Rule): boolean {
  return scope === 'user' && contextSlot !== undefined && action === 'context' && !check;
}
