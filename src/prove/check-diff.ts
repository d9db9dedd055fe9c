// Checks a diff against the rules on text and size. Nothing is run.

import type { Change } from '../engine/changes/change.ts';
import { changedLineTest, headOf, startOf } from '../engine/changes/changed-matches.ts';
import { changeView } from '../engine/changes/file-views.ts';
import { matchChange } from '../engine/changes/match-files.ts';
import { regionOf } from '../engine/changes/regions.ts';
import { judgesChanges, readsText } from '../engine/changes/text-needs.ts';
import type { Event } from '../engine/event.ts';
import type { Need } from '../engine/fields.ts';
import { fillMessage } from '../engine/fill-message.ts';
import type { ChangedMatch } from '../engine/match-context.ts';
import type { RuleHit } from '../engine/match-rule.ts';
import { inside } from '../engine/paths.ts';
import { findField, needOf, ruleNeeds } from '../engine/read-field.ts';
import { matchesOf } from '../engine/regex.ts';
import { type Action, allConditions, type Condition, type Regex, type Rule } from '../engine/rule.ts';
import type { Facts } from '../engine/world.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { commonEnds } from '../util/common-ends.ts';
import { groupBy } from '../util/group-by.ts';
import { lineAt, lineFinder, literalSource } from '../util/text.ts';
import { openBudget } from '../world/budget.ts';
import { machineFacts } from '../world/machine-facts.ts';
import type { Diff } from './diff-to-check.ts';

export interface Violation {
  file: string;
  line: number;
  rule: string;
  action: Action;
  message: string;
}

const REPORTED: Action[] = ['warn', 'ask', 'block', 'halt'];
const IN_DIFF: Need[] = ['change', 'disk', 'env', 'branch', 'git', 'work'];
const IGNORE_MARK = /hookify-ignore[: ]+([^\r\n]*)/;

/** A rule on paths alone is about who edits, and a diff has no session. */
export function judgesDiffs(rule: Rule): boolean {
  const isKnown = ({ field }: Condition): boolean => IN_DIFF.includes(needOf(field)) || !!findField(field)?.judges;
  const isAboutFiles =
    judgesChanges(rule) && (rule.events.includes('file') || !rule.pattern || rule.paths !== undefined);
  return (
    isAboutFiles &&
    (readsText(rule) || ruleNeeds(rule, 'work')) &&
    REPORTED.includes(rule.action) &&
    !(rule.check ?? rule.judge ?? rule.threshold) &&
    allConditions(rule).every(isKnown)
  );
}

/** `undecided` is told of a rule that ran out of time on a file. */
export function checkDiff(
  rules: Rule[],
  set: Diff,
  { top, undecided }: { top: string; undecided: (rule: Rule, file: string) => void },
): Violation[] {
  const machine = machineFacts(top);
  const facts = machineFacts(top, {
    disk: { ...machine.disk, isCommitted: (path) => set.base.has(inside(top, path) ?? '') },
  });
  return set.changes.flatMap((change) => {
    const file = inside(top, change.path) ?? change.path;
    const call = {
      hook_event_name: 'PreToolUse',
      tool_name: change.kind === 'create' ? 'Write' : 'Edit',
      tool_input: {},
    };
    const event = { ...(toEvent(call, top) as Event), set };
    const tried = rules.map((rule) => ({ rule }));
    const results = openBudget()(tried, ({ rule }) => violationsOf(rule, changeView(event, change), facts));
    return results.flatMap((found, i) => {
      if (!found) undecided(rules[i] as Rule, file);
      return found?.map((each) => ({ file, ...each })) ?? [];
    });
  });
}

function violationsOf(rule: Rule, view: Event, facts: Facts): Omit<Violation, 'file'>[] {
  const result = matchChange({ rule }, view, facts);
  if (result.kind !== 'hit') return [];
  const change = view.change as Change;
  const found = placesOf(result);
  const marked = markedLines(change, rule);
  if (found.size === 0 && marked.length > 0) return [];
  const places = found.size > 0 ? [...found] : [[firstChangedLine(change), undefined] as const];
  return places.flatMap(([line, match]) => {
    if (marked.includes(line)) return [];
    const message = fillMessage(
      { ...result.context, found: match },
      match ? headOf(match) : result.match,
      (text) => text,
    );
    return { line, rule: rule.name, action: rule.action, message };
  });
}

/** The lines on which the rule finds something new, each with what it finds. */
function placesOf({ context, found }: RuleHit): Map<number, ChangedMatch> {
  const { path, texts } = context.event.change as Change;
  const { before = '', after = '' } = texts() ?? {};
  const inNewText = (): ChangedMatch[] =>
    regexesOnText(context.rule)
      .flatMap((regex) => matchesOf(regex, regionOf(after, path, context)))
      .filter(changedLineTest(after, before))
      .flatMap((match) => (match.text ? { ...match, side: 'after' as const } : []));
  const matches = found?.[0]?.side === 'after' ? found : inNewText().sort((a, b) => a.index - b.index);
  const lineOf = lineFinder(after);
  const byLine = groupBy(matches, (match) => lineOf(startOf(match)));
  return new Map([...byLine].map(([line, [first]]) => [line, first as ChangedMatch]));
}

function regexesOnText({ pattern = [], conditions = [], any = [] }: Rule): Regex[] {
  const ofConditions = [...conditions, ...any].flatMap((each): Regex[] => {
    if (each.negated || each.field !== 'new_text') return [];
    if (each.operator === 'regex_match') return each.regexes;
    const flags = each.ignoreCase ? 'i' : '';
    return each.operator === 'contains' ? each.texts.map((text) => ({ text, source: literalSource(text), flags })) : [];
  });
  return [...pattern, ...ofConditions];
}

function firstChangedLine({ texts }: Change): number {
  const { before = '', after = '' } = texts() ?? {};
  return lineAt(after, commonEnds(before, after).head);
}

/** A mark excuses its line. A rule that points at no line is excused by a mark anywhere in the file. */
function markedLines({ texts }: Change, { name }: Rule): number[] {
  const { after = '' } = texts() ?? {};
  const isMarked = (line: string): boolean => (IGNORE_MARK.exec(line)?.[1] ?? '').split(/[\s,]+/).includes(name);
  return after.includes('hookify-ignore') ? after.split('\n').flatMap((line, i) => (isMarked(line) ? i + 1 : [])) : [];
}
