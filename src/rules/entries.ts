// Decides which of the rules that were read are in force.

import { join, relative } from 'node:path';
import type { Rule } from '../engine/rule.ts';
import { isWithin } from '../util/files.ts';
import { compareText } from '../util/text.ts';
import type { Consent } from './consent.ts';
import { isError } from './finding.ts';
import type { Compiled, Source } from './source.ts';
import { beyondLimits } from './untrusted.ts';

export type Status = 'on' | 'off' | 'broken' | 'untrusted' | 'replaced' | 'paused';

export interface RuleEntry {
  rule: Rule;
  status: Status;
  source: Source;
  /** A hash of all that its file says. */
  contentDigest?: string;
  hasUnknownKey?: boolean;
  /** The config that lists it under `disable`. */
  disabledBy?: string;
  /** For a gate, the file of another owner whose gates it runs in place of. */
  displaces?: Source;
}

/** Takes over the compiled rule, as copying thousands of them would show. */
export function toEntry(source: Source, compiled: Compiled, consent: Consent): RuleEntry {
  const rule = compiled.rule as Rule;
  rule.scope = source.scope;
  rule.file = source.file;
  rule.root = source.place.root;
  rule.repository = source.place.repository?.main;
  const entry: RuleEntry = { rule, source, status: 'on', contentDigest: compiled.contentDigest };
  entry.hasUnknownKey = compiled.diagnostics?.some(({ code }) => code === 'unknown-key');
  if (!rule.enabled) entry.status = 'off';
  else if (compiled.diagnostics?.some(isError)) entry.status = 'broken';
  else if (!applyTrust(entry, compiled, consent)) entry.status = 'untrusted';
  return entry;
}

/** Marks the limits that apply to a rule, and says whether it may be in force at all. */
function applyTrust(
  { rule, source }: RuleEntry,
  { powers, contentDigest, shown }: Compiled,
  consent: Consent,
): boolean {
  if (shown) {
    const summary = `${rule.name} shows Claude ${shown.fields.map((field) => (field.startsWith('match') ? 'what it matches in a file' : field)).join(', ')}`;
    rule.hidesPrivateFields = !consent(source, { what: `variables ${shown.digest}`, summary });
  }
  if (powers) return consent(source, { what: `rule ${powers.digest}`, summary: powers.summary });
  if (rule.repository === undefined && !(source.copiedFrom && rule.scope === 'pack')) return true;
  const beyond = beyondLimits(rule);
  rule.untrusted = !beyond || !consent(source, { what: `limits ${contentDigest}`, summary: `${rule.name} ${beyond}` });
  return true;
}

/** The user's rules come first, so that their checks run and their messages fit before a project's. */
export function inOrder(entries: RuleEntry[]): RuleEntry[] {
  const rank = ({ rule }: RuleEntry): number =>
    Number(rule.scope === 'local' || rule.scope === 'project') * 2 + Number(!!rule.gate);
  return entries.sort((a, b) => rank(a) - rank(b) || (a.rule.gate ? 0 : compareText(a.rule.name, b.rule.name)));
}

/** The rule as it would be if its checkout were in another folder. */
export function movedRule(rule: Rule, from: string, to: string): Rule {
  const moved = (dir: string): string => (isWithin(from, dir) ? join(to, relative(from, dir)) : dir);
  return { ...rule, root: moved(rule.root), within: rule.within && moved(rule.within) };
}
