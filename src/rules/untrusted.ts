// The one list of what a repository's files may do before the user trusts them. Whatever is not here waits.

import { MOST_UNTRUSTED_BLOCKS } from '../engine/allowance.ts';
import type { Action, Rule, RuleBody, Scope } from '../engine/rule.ts';
import type { ConfigFile, Source } from './source.ts';

const RULE_KEYS = [
  ...['name', 'description', 'enabled', 'examples'],
  ...['event', 'when', 'tool_matcher', 'pattern', 'command', 'paths', 'conditions', 'any', 'unless', 'case_sensitive'],
  ...['adds', 'removes', 'in', 'runners', 'since_edit_of', 'threshold', 'include'],
  ...['action', 'once', 'every', 'max_blocks', 'silent', 'warn_once'],
  // These do nothing without `run` or `action: rewrite`.
  ...['timeout', 'replace'],
];
const ACTIONS: Action[] = ['warn', 'context', 'ask', 'block', 'halt', 'redact'];
/** `disable`, `strict` and `timeoutMs` reach only what the file `governs`. No hook acts on `container`. */
const CONFIG_KEYS: (keyof ConfigFile)[] = ['packs', 'lint', 'disable', 'strict', 'timeoutMs', 'container'];

export const SCOPE_RANK: Record<Scope, number> = { local: 3, project: 2, user: 1, pack: 0 };

export function ruleNeedsTrust(keys: Iterable<string>, action: Action): boolean {
  return !ACTIONS.includes(action) || [...keys].some((key) => !RULE_KEYS.includes(key));
}

export function settingNeedsTrust(key: string): boolean {
  return !(CONFIG_KEYS as string[]).includes(key);
}

/** What a rule asks for beyond the limits that untrusted rules are held to, while it stays in force. */
export function beyondLimits({ action, once, every, maxBlocks = 0 }: RuleBody): string | undefined {
  if (action === 'redact' && (once || every)) return 'changes the output of tools without saying so each time';
  return maxBlocks > MOST_UNTRUSTED_BLOCKS ? `sends Claude back up to ${maxBlocks} times a turn` : undefined;
}

/** Whether a file may switch off or replace what another says: its own repository's, at its own scope or below. */
export function governs(by: Source, owner: Source): boolean {
  const repository = by.place.repository?.main;
  if (repository === undefined) return by.scope === 'user';
  return repository === owner.place.repository?.main && SCOPE_RANK[by.scope] >= SCOPE_RANK[owner.scope];
}

/** A project's notes may stand in for the user's, unless those do more than tell Claude something. */
export function isReplaceableNote({ scope, contextSlot, action, check }: Rule): boolean {
  return scope === 'user' && contextSlot !== undefined && action === 'context' && !check;
}
