// Checks a diff against the rules on text and size. Nothing is run.

import type { Change } from '../engine/changes/change.ts';
import { changedLines } from '../engine/changes/changed-lines.ts';
import { changeView } from '../engine/changes/file-views.ts';
import { onlyIn } from '../engine/changes/languages.ts';
import { matchChange } from '../engine/changes/match-files.ts';
import { surplus } from '../engine/changes/match-text.ts';
import { judgesChanges, readsText } from '../engine/changes/text-needs.ts';
import type { Event } from '../engine/event.ts';
import type { Need } from '../engine/fields.ts';
import { fillMessage } from '../engine/fill-message.ts';
import { inside } from '../engine/paths.ts';
import { findField, needOf } from '../engine/read-field.ts';
import { matchesOf } from '../engine/regex.ts';
import { type Action, allConditions, type Condition, type Rule } from '../engine/rule.ts';
import type { Facts } from '../engine/world.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { commonEnds } from '../util/common-ends.ts';
import { lineAt } from '../util/text.ts';
import { openBudget } from '../world/budget.ts';
import { machineFacts } from '../world/machine-facts.ts';
import type { Diff } from './read-diff.ts';

export interface Violation {
  file: string;
  line: number;
  rule: string;
  action: Action;
  message: string;
}

const REPORTED: Action[] = ['warn', 'ask', 'block', 'halt'];
const IN_DIFF: Need[] = ['change', 'disk', 'env', 'branch', 'git'];
const IGNORE_MARK = /hookify-ignore[: ]+([^\r\n]*)/;

/** A rule on paths alone is about who edits, and a diff has no session. */
export function judgesDiffs(rule: Rule): boolean {
  const isKnown = ({ field }: Condition): boolean => IN_DIFF.includes(needOf(field)) || !!findField(field)?.judges;
  const isAboutFiles =
    judgesChanges(rule) && (rule.events.includes('file') || !rule.pattern || rule.paths !== undefined);
  return (
    isAboutFiles &&
    readsText(rule) &&
    REPORTED.includes(rule.action) &&
    !(rule.check ?? rule.judge ?? rule.threshold) &&
    allConditions(rule).every(isKnown)
  );
}

/** `undecided` is told of a rule that ran out of time on a file. */
export function checkDiff(
  rules: Rule[],
  { changes, inBase }: Diff,
  { top, undecided }: { top: string; undecided: (rule: Rule, file: string) => void },
): Violation[] {
  const machine = machineFacts(top);
  const facts = machineFacts(top, { disk: { ...machine.disk, isCommitted: (path) => inBase.has(path) } });
  return changes.flatMap((change) => {
    const file = inside(top, change.path) ?? change.path;
    const call = {
      hook_event_name: 'PreToolUse',
      tool_name: change.kind === 'create' ? 'Write' : 'Edit',
      tool_input: {},
    };
    const event = toEvent(call, top) as Event;
    const tried = rules.map((rule) => ({ rule }));
    const results = openBudget()(tried, ({ rule }) =>
      violationsOf(rule, changeView(event, excused(change, rule)), facts),
    );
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
  const found = placesOf(rule, change);
  const places = found.size > 0 ? found : new Map([[firstChangedLine(change), result.match]]);
  return [...places].map(([line, match]) => {
    const message = fillMessage(result.context, match, (text) => text);
    return { line, rule: rule.name, action: rule.action, message };
  });
}

/** The new lines on which the rule finds something, each with what it finds. */
function placesOf(rule: Rule, { path, texts }: Change): Map<number, string> {
  const { before = '', after = '' } = texts() ?? {};
  const [earlier = '', now = ''] = [before, after].map((text) => onlyIn(rule.region, text, path));
  const regexes = [...(rule.conditions ?? []), ...(rule.any ?? [])].flatMap((each) =>
    each.operator === 'regex_match' && !each.negated && each.field === 'new_text' ? each.regexes : [],
  );
  const lines = now.split('\n');
  const isNew = new Set(
    changedLines(after, before).flatMap(({ line, text }) => text.split('\n').map((_, i) => line + i)),
  );
  const matches = rule.adds
    ? surplus(rule.adds, now, earlier)
    : [...(rule.pattern ?? []), ...regexes].flatMap((regex) => matchesOf(regex, now));

  const places = new Map<number, string>();
  let [line, end] = [0, 0];
  for (const { text, index } of matches.filter((match) => match.text).sort((a, b) => a.index - b.index)) {
    const start = index + text.length - text.trimStart().length;
    while (end <= start && line < lines.length) end += (lines[line++] ?? '').length + 1;
    if (isNew.has(line) && !places.has(line)) places.set(line, text);
  }
  const literals = (rule.conditions ?? []).flatMap((each) =>
    each.operator === 'contains' && !each.negated && each.field === 'new_text' ? each.texts : [],
  );
  for (const number of places.size === 0 ? isNew : []) {
    const text = literals.find((each) => lines[number - 1]?.includes(each));
    if (text) places.set(number, text);
  }
  return places;
}

function firstChangedLine({ texts }: Change): number {
  const { before = '', after = '' } = texts() ?? {};
  return lineAt(after, commonEnds(before, after).head);
}

/** Lines that excuse themselves are emptied. A rule that points at no line is excused by a mark anywhere in the file. */
function excused(change: Change, rule: Rule): Change {
  const { before = '', after = '' } = change.texts() ?? {};
  const isMarked = (line: string): boolean =>
    IGNORE_MARK.exec(line)?.[1]
      ?.split(/[\s,]+/)
      .includes(rule.name) === true;
  if (!after.includes('hookify-ignore') || !after.split('\n').some(isMarked)) return change;
  if (placesOf(rule, change).size === 0) return { ...change, texts: () => undefined };
  const emptied = (text: string): string =>
    text
      .split('\n')
      .map((line) => (isMarked(line) ? '' : line))
      .join('\n');
  const texts = { before: emptied(before), after: emptied(after) };
  return { ...change, texts: () => texts };
}
