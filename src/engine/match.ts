import { describeCondition, testCondition } from './conditions.ts';
import { type Event, OUTPUT_PARTS } from './event.ts';
import { FACT_FIELDS, fieldValues } from './fields.ts';
import { type Listener, toolNames } from './listen.ts';
import type { Condition } from './rule.ts';
import { findTargets, type Target } from './targets.ts';
import type { Trial } from './trial.ts';
import { wildcardMatch } from './wildcard.ts';
import type { Facts } from './world.ts';

export type Outcome =
  | { kind: 'hit'; match: string; trial: Trial; target?: Target }
  | { kind: 'miss'; why: string }
  | { kind: 'unsure'; why: string };

/** Tries a rule's matching keys on an event, the cheap ones first. */
export function matchRule({ rule, main }: Listener, event: Event, facts: Facts): Outcome {
  const trial: Trial = { rule, event, facts, cwd: event.cwd, root: rule.root };
  if (rule.tools && !toolMatches(rule.tools, trial)) return miss(`the tool is not ${rule.tools.join('|')}`);

  let match: string | undefined;
  if (rule.pattern) {
    const field = rule.action === 'redact' ? OUTPUT_PARTS : main;
    match = testCondition({ field, operator: 'regex_match', regexes: rule.pattern }, trial);
    if (match === undefined) return miss(`pattern ${rule.pattern.map(({ text }) => text).join(', ')} does not match`);
  }
  if (!rule.command && !rule.paths && !(rule.action === 'allow' && event.shell)) return matchConditions(trial, match);

  let outcome = miss(describeTargets(trial));
  for (const target of findTargets(trial)) {
    outcome = matchConditions({ ...trial, command: target.command }, match ?? target.text);
    if (outcome.kind !== 'hit') continue;
    return target.guessed
      ? { kind: 'unsure', why: 'the line does not parse, and holds its words' }
      : { ...outcome, target };
  }
  return outcome;
}

function matchConditions(trial: Trial, matchSoFar: string | undefined): Outcome {
  const { conditions = [], any = [], unless = [] } = trial.rule;
  let match = matchSoFar;
  for (const costly of [false, true]) {
    const isDue = ({ field }: Condition): boolean => FACT_FIELDS.includes(field) === costly;
    for (const condition of conditions.filter(isDue)) {
      const found = testCondition(condition, trial);
      if (found === undefined) return miss(whyNot(condition, trial));
      // Of a path and a text, the text is what `{{match}}` should show.
      if (found && !costly && (!match || (!matchSoFar && condition.field !== 'file_path'))) match = found;
    }
    const exception = unless.find((condition) => isDue(condition) && testCondition(condition, trial) !== undefined);
    if (exception) return miss(`unless: ${describeCondition(exception)}`);
    if (any.length === 0 || any.some(({ field }) => FACT_FIELDS.includes(field)) !== costly) continue;
    const found = firstFound(any, trial);
    if (found === undefined) return miss('no condition under "any" holds');
    match ||= found;
  }
  return { kind: 'hit', match: match ?? '', trial };
}

function firstFound(conditions: Condition[], trial: Trial): string | undefined {
  for (const condition of conditions) {
    const found = testCondition(condition, trial);
    if (found !== undefined) return found;
  }
  return undefined;
}

function toolMatches(tools: string[], { event, rule }: Trial): boolean {
  if (event.tool === undefined) return tools.includes('*');
  const cased = (text: string): string => (rule.ignoreCase ? text.toLowerCase() : text);
  return toolNames(event.tool).some((name) => tools.some((tool) => wildcardMatch(cased(tool), cased(name))));
}

function whyNot(condition: Condition, trial: Trial): string {
  const { field } = condition;
  const missing = !FACT_FIELDS.includes(field) && fieldValues(field, trial) === undefined;
  return missing ? `the event has no field ${field}` : `this does not hold: ${describeCondition(condition)}`;
}

function describeTargets({ rule }: Trial): string {
  if (rule.action === 'allow' && !rule.paths) return 'the line holds more than the rule allows';
  const keys = [rule.command && 'command', rule.paths && 'paths'].filter(Boolean).join(' and ');
  return `nothing matches its ${keys}`;
}

function miss(why: string): Outcome {
  return { kind: 'miss', why };
}
