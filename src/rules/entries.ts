// Decides which of the rules that were read are in force.

import type { Rule } from '../engine/rule.ts';
import { describeCondition } from '../engine/test-condition.ts';
import { describeTools } from '../engine/tool-matches.ts';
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
  if (!rule.enabled) entry.status = 'off';
  else if (compiled.remarks?.some(isError)) entry.status = 'broken';
  else if (!holdToTrust(entry, compiled, consent)) entry.status = 'untrusted';
  return entry;
}

/** Marks the limits that a rule is held to, and says whether it may be in force at all. */
function holdToTrust(
  { rule, source }: RuleEntry,
  { digest, contentDigest, shown }: Compiled,
  consent: Consent,
): boolean {
  if (shown) {
    const summary = `${rule.name} shows Claude ${shown.fields.map((field) => (field === 'match' ? 'what it matches in a file' : field)).join(', ')}`;
    rule.hidesPrivateFields = !consent(source, { what: `variables ${shown.digest}`, summary });
  }
  if (digest) return consent(source, { what: `rule ${digest}`, summary: describePowers(rule) });
  if (rule.repository === undefined) return true;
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

export function describePowers(rule: Rule): string {
  const { name, events, action, check, replace } = rule;
  const keys = {
    tool_matcher: [describeTools(rule.tools)],
    command: rule.command,
    pattern: rule.pattern?.map(({ text }) => text),
    paths: rule.paths?.map(({ text }) => text),
    adds: rule.adds?.map(({ text }) => text),
    removes: rule.removes?.map(({ text }) => text),
    in: rule.region && [rule.region],
    conditions: rule.conditions?.map(describeCondition),
    any: rule.any?.map(describeCondition),
    unless: rule.unless?.map(describeCondition),
  };
  const matched = Object.entries(keys)
    .flatMap(([key, values]) =>
      values?.some(Boolean) ? `${key} ${values.map((each) => JSON.stringify(each)).join(', ')}` : [],
    )
    .join('; ');
  const powers = [
    check && `runs: ${check.command}`,
    rule.show && `runs, and shows Claude the output of: ${rule.show.command}`,
    rule.judge &&
      `sends the change or command (at a stop, the turn's changes and the last reply) and your last prompt to a model, with the reply before it, at your cost, to ask: ${rule.judge.question}`,
    action === 'allow' && `approves without asking: ${matched || 'everything'}`,
    action === 'rewrite' && `rewrites ${matched} to: ${replace}`,
  ];
  return `${name} (on ${events.join(', ')}) ${powers.filter(Boolean).join('\nand ')}`;
}
