// Decides which of the rules that were read are in force.

import type { Rule, Scope } from '../engine/rule.ts';
import { describeCondition } from '../engine/test-condition.ts';
import { compareText } from '../util/text.ts';
import type { Consent } from './consent.ts';
import { isError } from './finding.ts';
import type { Config } from './merge-configs.ts';
import { packOf } from './packs.ts';
import type { Compiled, Source } from './source.ts';

export type Status = 'on' | 'off' | 'broken' | 'untrusted' | 'replaced';

export interface RuleEntry {
  rule: Rule;
  status: Status;
  source: Source;
  /** The config that lists it under `disable`. */
  disabledBy?: string;
}

const RANK: Record<Scope, number> = { local: 3, project: 2, user: 1, pack: 0 };

/** Takes over the compiled rule, as copying thousands of them would show. */
export function toEntry(
  source: Source,
  { rule: body, digest, envDigest, remarks }: Compiled,
  consent: Consent,
): RuleEntry {
  const rule = body as Rule;
  rule.scope = source.scope;
  rule.file = source.file;
  rule.root = source.place.root;
  if (!rule.enabled) return { rule, source, status: 'off' };
  if (remarks?.some(isError)) return { rule, source, status: 'broken' };
  if (envDigest) {
    const variables = rule.message.match(/(?<=\{\{env\.)[\w.]+/g)?.join(', ');
    rule.hidesEnv = !consent(source, `variables ${envDigest}`, `${rule.name} shows Claude the variables ${variables}`);
  }
  const isTrusted = !digest || consent(source, `rule ${digest}`, describePowers(rule));
  return { rule, source, status: isTrusted ? 'on' : 'untrusted' };
}

/** Applies `disable`, and lets a rule replace those of its name in lower scopes. */
export function applyOverrides(entries: RuleEntry[], config: Config, consent: Consent): void {
  const mayLoosen = (by: Source, { rule, source }: RuleEntry, verb: string): boolean => {
    const isUsers =
      rule.scope === 'pack' ? config.packs.get(packOf(source))?.byUser : rule.scope === 'user' && !rule.contextSlot;
    return !isUsers || consent(by, `loosen ${rule.name}`, `${verb} your rule ${rule.name}`);
  };
  const byName = new Map<string, RuleEntry[]>();
  for (const entry of entries) {
    const namesakes = byName.get(entry.rule.name);
    if (namesakes) namesakes.push(entry);
    else byName.set(entry.rule.name, [entry]);
  }

  for (const { name, source: by } of config.disable) {
    for (const entry of byName.get(name) ?? []) {
      if (entry.status === 'off' || !mayLoosen(by, entry, 'switches off')) continue;
      Object.assign(entry, { status: 'off', disabledBy: by.file });
    }
  }
  for (const namesakes of byName.values()) {
    for (const entry of namesakes.length > 1 ? namesakes : []) {
      if (entry.status === 'off' || entry.status === 'broken') continue;
      // A rule that waits for trust replaces nothing yet, but all that it would do is put to the user at once.
      const higher = namesakes.filter((other) => outranks(other, entry) && mayLoosen(other.source, entry, 'replaces'));
      if (higher.some(({ status }) => status !== 'untrusted')) entry.status = 'replaced';
    }
  }
}

/** The user's rules come first, so that a project cannot use up the time or the rule limit before them. */
export function inOrder(entries: RuleEntry[]): RuleEntry[] {
  const rank = ({ rule }: RuleEntry): number =>
    Number(rule.scope === 'local' || rule.scope === 'project') * 2 + Number(!!rule.gate);
  return entries.sort((a, b) => rank(a) - rank(b) || (a.rule.gate ? 0 : compareText(a.rule.name, b.rule.name)));
}

function outranks({ rule, status, disabledBy }: RuleEntry, lower: RuleEntry): boolean {
  const stands = status !== 'broken' && !disabledBy;
  const sameKind = !rule.gate && !lower.rule.gate && !rule.contextSlot === !lower.rule.contextSlot;
  return stands && sameKind && RANK[rule.scope] > RANK[lower.rule.scope];
}

function describePowers(rule: Rule): string {
  const {
    name,
    events,
    action,
    check,
    tools,
    command,
    pattern = [],
    paths = [],
    conditions = [],
    any = [],
    replace,
  } = rule;
  const texts = [...pattern, ...paths].map(({ text }) => text);
  const matched = [tools?.join('|') ?? [], command ?? [], texts, [...conditions, ...any].map(describeCondition)]
    .flat()
    .join(', ');
  const powers = [
    check && `runs: ${check.command}`,
    action === 'allow' && `approves without asking: ${matched || 'everything'}`,
    action === 'rewrite' && `rewrites ${matched} to: ${replace}`,
  ];
  return `${name} (on ${events.join(', ')}) ${powers.filter(Boolean).join('\nand ')}`;
}
