// What a rule does that needs trust.

import type { Action, Condition, RuleBody } from '../../engine/rule.ts';
import { describeCondition } from '../../engine/test-condition.ts';
import { keysOf } from './read-rule.ts';

const HARMLESS_ACTIONS: Action[] = ['warn', 'context', 'ask', 'block', 'halt', 'redact'];
/** The description names these in its own words. */
const DESCRIBED_APART = ['event', 'when', 'run', 'judge'];

export function needsTrust(rule: RuleBody): boolean {
  return !HARMLESS_ACTIONS.includes(rule.action) || keysOf(rule).some((key) => key.needsTrust);
}

export function describePowers(rule: RuleBody): string {
  const { name, events, action, check, replace } = rule;
  const matched = keysOf(rule)
    .filter((key) => (key.role === 'matches' || key.role === 'narrows') && !DESCRIBED_APART.includes(key.name))
    .map((key) => `${key.name} ${key.property === 'ignoreCase' ? false : describeValues(rule[key.property])}`)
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

function describeValues(values: unknown): string {
  const texts = [values].flat().map((value) => {
    if (typeof value !== 'object' || value === null) return value;
    return 'text' in value ? value.text : describeCondition(value as Condition);
  });
  return texts.map((text) => JSON.stringify(text)).join(', ');
}
