import { changedMatches, headOf } from './changes/changed-matches.ts';
import { matchInRegion, shownMatch } from './changes/match-text.ts';
import { isUndo } from './changes/undo.ts';
import { eachSubject } from './each-match.ts';
import { type Event, OUTPUT_PARTS } from './event.ts';
import { findTargets, isUnderFolder, type MatchTarget } from './find-targets.ts';
import { type ChangedMatch, contextFor, type MatchContext } from './match-context.ts';
import { describeNoTarget, PATTERN_MISSES } from './prefilter.ts';
import { fieldValues, findField, needOf } from './read-field.ts';
import { allConditions, type Condition, type Rule } from './rule.ts';
import { filledIn } from './slots.ts';
import { describeCondition, testCondition } from './test-condition.ts';
import { toolMatches, wrongTool } from './tool-matches.ts';
import type { Miss } from './verdict.ts';
import type { Facts } from './world.ts';

export interface RuleHit {
  kind: 'hit';
  match: string;
  context: MatchContext;
  target?: MatchTarget;
  /** The files of a shell line that the rule holds for, each as an event. */
  files?: Event[];
  /** It may hold for more files than those. */
  isCut?: boolean;
  /** Each added or removed match that it holds for. */
  found?: ChangedMatch[];
  /** For a rule with `threshold`: how many commands of the line it holds for. */
  times?: number;
}

export type MatchResult = RuleHit | ({ kind: 'miss' | 'unsure' } & Miss);

/** Tries a rule's matching keys on an event, the cheap ones first. */
export function matchRule({ rule, main }: { rule: Rule; main: string }, event: Event, facts: Facts): MatchResult {
  const context = contextFor(rule, event, facts);
  if (!toolMatches(context)) return miss(wrongTool(rule));
  if (!isUnderFolder(context)) return miss(`it judges only what is under ${rule.within}`);

  const field = rule.action === 'redact' ? OUTPUT_PARTS : main;
  const match = rule.pattern && testCondition({ field, operator: 'regex_match', regexes: rule.pattern }, context);
  if (rule.pattern && match === undefined) return { kind: 'miss', ...PATTERN_MISSES };
  const early = matchConditions(context, false);
  if (early.kind !== 'hit') return early;

  const hits: RuleHit[] = [];
  let missed: MatchResult | undefined;
  for (const target of rule.command || rule.paths ? findTargets(context) : [undefined]) {
    const inText = matchFileText(context);
    if (inText.kind !== 'hit') return inText;
    const result = matchSubjects(
      { ...inText.context, command: target?.command ?? context.command },
      inText.found,
      main,
    );
    if (result.kind !== 'hit') {
      missed = result;
      continue;
    }
    if (target?.guessed) return { kind: 'unsure', why: 'the line does not parse, and holds its words' };
    const mayUndo = !rule.isBuiltIn && !event.set;
    if (mayUndo && isUndo(event, facts)) return miss('the change undoes one that Claude was told to undo');
    const { found } = result.context;
    const named = allConditions(rule).some(({ field }) => findField(field)?.isMatch) ? result.match : '';
    const own = found && found !== inText.context.found ? shownMatch(headOf(found), context) : inText.match;
    hits.push({ ...result, target, match: own || match || named || target?.text || early.match || result.match });
    if (!rule.threshold) break;
  }
  const [first] = hits;
  return first ? { ...first, times: countCommands(hits) } : (missed ?? miss(describeNoTarget(rule)));
}

/** A wrapper and the command behind it are one. */
function countCommands(hits: RuleHit[]): number {
  const commands = new Set(hits.map(({ target }) => target?.command?.runner ?? target?.command));
  return [...commands].filter((command) => !(command?.wrapper && commands.has(command.wrapper))).length;
}

/** The costly conditions. The rule holds if they do for any one match. */
function matchSubjects(context: MatchContext, found: ChangedMatch[] | undefined, main: string): MatchResult {
  const results = eachSubject(context, found, main).map((each) => matchConditions(each, true));
  const hits = results.filter((result) => result.kind === 'hit');
  if (!hits[0]) return results[0] ?? miss('it finds no match or file to try its conditions on');
  return { ...hits[0], found: found && (results.length > 1 ? hits.flatMap((hit) => hit.context.found ?? []) : found) };
}

/** The keys that may need the file to be read. */
function matchFileText(context: MatchContext): MatchResult {
  const { pattern, regions, adds, removes, addsCode, removesCode } = context.rule;
  const inRegion = pattern && regions && context.event.subjects.file ? matchInRegion(context) : '';
  if (inRegion === undefined) return miss(`its pattern does not match in the ${regions?.join(' or ')}`);
  const found = changedMatches(context);
  const [first] = found ?? [];
  const match = shownMatch((first && headOf(first)) || inRegion, context);
  if (!found || first) return { kind: 'hit', match, context: { ...context, found: first }, found };
  const verbs = [(adds ?? addsCode) && 'adds', (removes ?? removesCode) && 'removes'].filter(Boolean);
  return miss(`the change ${verbs.join(' or ')} nothing that it looks for`);
}

/** A costly condition waits until the cheap keys hold and a command of the line has been picked. */
function isCostly({ field, slots }: Condition): boolean {
  return slots !== undefined || (needOf(field) !== 'call' && needOf(field) !== 'env');
}

/** Tries either the costly conditions or the others. */
function matchConditions(context: MatchContext, costly: boolean): MatchResult {
  const { conditions = [], any = [], unless = [] } = context.rule;
  const isDue = (condition: Condition): boolean => isCostly(condition) === costly;
  let match = '';
  for (const condition of conditions.filter(isDue)) {
    const found = testCondition(condition, context);
    if (found === undefined) return miss(whyNot(condition, context));
    // Of a path and a text, the text is what `{{match}}` should show.
    if (found && (!match || condition.field !== 'file_path')) match = found;
  }

  const exception = unless.find((condition) => isDue(condition) && testCondition(condition, context) !== undefined);
  if (exception) return miss(`unless: ${describeCondition(exception)}`);
  const found = any.length > 0 && any.some(isCostly) === costly ? firstFound(any, context) : '';
  return found === undefined ? miss('no condition under "any" holds') : { kind: 'hit', match: match || found, context };
}

function firstFound(conditions: Condition[], context: MatchContext): string | undefined {
  for (const condition of conditions) {
    const found = testCondition(condition, context);
    if (found !== undefined) return found;
  }
  return undefined;
}

function whyNot(condition: Condition, context: MatchContext): string {
  const { read, on } = findField(condition.field) ?? {};
  const isOnEveryEvent = read && !on;
  const filled = filledIn(condition, context);
  if (!filled) return `${condition.slots?.join(' or ')} has no value here`;
  const missing = !isOnEveryEvent && fieldValues(filled, context) === undefined;
  if (missing && filled.of) return `no file has the field ${filled.field} under ${filled.of.map(({ text }) => text)}`;
  return missing
    ? `the event has no field ${condition.written ?? condition.field}`
    : `this does not hold: ${describeCondition(condition)}`;
}

export function miss(why: string, code?: Miss['code']): MatchResult {
  return { kind: 'miss', why, code };
}
