import { describeCondition, testCondition } from './conditions.ts';
import { type Event, OUTPUT_PARTS } from './event.ts';
import { FACT_FIELDS, fieldValues, isLateField, isPathField } from './fields.ts';
import { type Listener, toolNames } from './listen.ts';
import { mayMatch } from './regex.ts';
import type { Condition } from './rule.ts';
import { mayRun } from './shell/glance.ts';
import { findTargets, type Target } from './targets.ts';
import type { Trial } from './trial.ts';
import { wildcardMatch } from './wildcard.ts';
import type { Facts } from './world.ts';

export type Outcome =
  | { kind: 'hit'; match: string; trial: Trial; target?: Target }
  | { kind: 'miss'; why: string }
  | { kind: 'unsure'; why: string };

const PATTERN_MISSES = 'its pattern does not match';
/** Past this, even looking for plain texts needs the time budget. */
const LONGEST_GLANCE = 100_000;

/** Why the rule cannot match, if a glance at the text shows that. It takes no regex and no parse, so it needs no budget. */
export function ruleOut({ rule, main }: Listener, event: Event): string | undefined {
  const { pattern, command, action } = rule;
  const text = pattern && action !== 'redact' && !isPathField(main) ? soleText(event.field(main)) : undefined;
  if (text !== undefined && !pattern?.some((regex) => mayMatch(regex, text))) return PATTERN_MISSES;
  const line = command && soleText(event.field('command'));
  return line !== undefined && !command?.some((each) => mayRun(each, line)) ? 'nothing matches its command' : undefined;
}

function soleText(values: string[] | undefined): string | undefined {
  const text = values?.length === 1 ? values[0] : undefined;
  return text !== undefined && text.length <= LONGEST_GLANCE ? text : undefined;
}

/** Tries a rule's matching keys on an event, the cheap ones first. */
export function matchRule({ rule, main }: Listener, event: Event, facts: Facts): Outcome {
  const trial: Trial = { rule, event, facts, cwd: event.cwd, root: rule.root };
  if (rule.tools && !toolMatches(rule.tools, trial)) return miss(`the tool is not ${rule.tools.join('|')}`);

  const field = rule.action === 'redact' ? OUTPUT_PARTS : main;
  const match = rule.pattern && testCondition({ field, operator: 'regex_match', regexes: rule.pattern }, trial);
  if (rule.pattern && match === undefined) return miss(PATTERN_MISSES);
  const early = matchConditions(trial, false);
  if (early.kind !== 'hit') return early;

  const hasTargets = rule.command || rule.paths || (rule.action === 'allow' && event.shell);
  let outcome: Outcome | undefined;
  for (const target of hasTargets ? findTargets(trial) : [undefined]) {
    outcome = matchConditions({ ...trial, command: target?.command }, true);
    if (outcome.kind !== 'hit') continue;
    if (target?.guessed) return { kind: 'unsure', why: 'the line does not parse, and holds its words' };
    return { ...outcome, target, match: match || target?.text || early.match || outcome.match };
  }
  return outcome ?? miss(describeTargets(trial));
}

/** Tries either the conditions on late fields or the others. */
function matchConditions(trial: Trial, late: boolean): Outcome {
  const { conditions = [], any = [], unless = [] } = trial.rule;
  const isDue = ({ field }: Condition): boolean => isLateField(field) === late;
  let match = '';
  for (const condition of conditions.filter(isDue)) {
    const found = testCondition(condition, trial);
    if (found === undefined) return miss(whyNot(condition, trial));
    // Of a path and a text, the text is what `{{match}}` should show.
    if (found && (!match || condition.field !== 'file_path')) match = found;
  }
  const exception = unless.find((condition) => isDue(condition) && testCondition(condition, trial) !== undefined);
  if (exception) return miss(`unless: ${describeCondition(exception)}`);
  const found = any.length > 0 && any.some(({ field }) => isLateField(field)) === late ? firstFound(any, trial) : '';
  return found === undefined ? miss('no condition under "any" holds') : { kind: 'hit', match: match || found, trial };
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
