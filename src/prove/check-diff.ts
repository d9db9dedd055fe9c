// Tries the rules on files on each change of a diff or a commit.

import type { Change, ChangeSet } from '../engine/changes/change.ts';
import { changedLineTest, headOf, startOf } from '../engine/changes/changed-matches.ts';
import { changeView } from '../engine/changes/file-views.ts';
import { matchChange } from '../engine/changes/match-files.ts';
import { regionOf } from '../engine/changes/regions.ts';
import { judgesChanges } from '../engine/changes/text-needs.ts';
import type { Event } from '../engine/event.ts';
import { fillMessage } from '../engine/fill-message.ts';
import type { ChangedMatch } from '../engine/match-context.ts';
import type { RuleHit } from '../engine/match-rule.ts';
import { globsMatch, inside } from '../engine/paths.ts';
import { matchesOf, mayMatch } from '../engine/regex.ts';
import { type Action, type Regex, type Rule, wantedConditions } from '../engine/rule.ts';
import type { CheckResult, Facts } from '../engine/world.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import type { Config } from '../rules/merge-configs.ts';
import { openChecker } from '../run/open-checker.ts';
import { commonEnds } from '../util/common-ends.ts';
import { groupBy } from '../util/group-by.ts';
import { safeExcerpt } from '../util/scrub.ts';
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
  /** For a rule on `git commit`, which points at no file. */
  commit?: string;
}

/** `text` is the line of the file. */
type FoundInFile = Violation & { text: string; view: Event; checked?: Rule };

interface Judging {
  top: string;
  facts: Facts;
  /** It is told of a rule that ran out of time on a file. */
  undecided: (rule: Rule, file: string) => void;
}

export const REPORTED: Action[] = ['warn', 'ask', 'block', 'halt'];
const IGNORE_MARK = /hookify-ignore[: ]+([^\r\n]*)/;

export function isAboutFiles(rule: Rule): boolean {
  return judgesChanges(rule) && (rule.events.includes('file') || !rule.pattern || rule.paths !== undefined);
}

/** `isWanted` narrows the files that are judged. A rule with a check is broken only where that fails. */
export async function checkDiff(
  rules: Rule[],
  diff: Diff,
  {
    top,
    undecided,
    isWanted,
    env,
  }: Omit<Judging, 'facts'> & { isWanted: (path: string) => boolean; env: Config['env'] },
): Promise<Violation[]> {
  const isCommitted = (path: string): boolean => diff.base.has(inside(top, path) ?? '');
  const facts = machineFacts(top, { disk: { ...machineFacts(top).disk, isCommitted } });
  const rulesFor = (change: Change): Rule[] => {
    const { before = '', after = '' } = (isWanted(change.path) && change.texts()) || {};
    const text = before + after;
    const isInPaths = ({ paths, root }: Rule): boolean =>
      !paths || globsMatch(paths, { path: change.path, root: facts.realPath(root), home: facts.home, facts });
    return isWanted(change.path) ? rules.filter((rule) => mayFireOn(text, rule) && isInPaths(rule)) : [];
  };
  const violations: Violation[] = [];
  const results = new Map<string, CheckResult>();
  for (const { text: _, view, checked, ...violation } of judgeFiles(diff, rulesFor, { top, facts, undecided })) {
    const key = `${checked?.file}\0${violation.file}`;
    const result = checked && (results.get(key) ?? (await openChecker({ cwd: top }, env, facts)(checked, view)));
    if (result) results.set(key, result);
    if (result?.outcome !== 'passed')
      violations.push(result ? { ...violation, message: `${violation.message}\n${result.output}` } : violation);
  }
  return violations;
}

/** Most files lack the words that a rule looks for, and need no closer look. */
export function mayFireOn(text: string, { pattern, adds, removes }: Rule): boolean {
  const mayHold = (regexes: Regex[] | undefined): boolean => !regexes || regexes.some((regex) => mayMatch(regex, text));
  return mayHold(adds) && mayHold(pattern) && mayHold(removes);
}

export function judgeFiles(
  set: ChangeSet,
  rulesFor: (change: Change) => Rule[],
  { top, facts, undecided }: Judging,
): FoundInFile[] {
  return set.changes.flatMap((change) => {
    const rules = rulesFor(change);
    if (rules.length === 0) return [];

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

function violationsOf(rule: Rule, view: Event, facts: Facts): Omit<FoundInFile, 'file'>[] {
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
    const shown = match ?? result.found?.[0];
    const text = shown ? lineOfMatch(shown, change.texts()?.[shown.side] ?? '') : change.kind;
    return { line, rule: rule.name, action: rule.action, message, text, view, checked: rule.check && rule };
  });
}

function lineOfMatch(match: ChangedMatch, text: string): string {
  const start = startOf(match);
  const from = Math.max(start > 0 ? text.lastIndexOf('\n', start - 1) + 1 : 0, start - 80);
  const [line = ''] = text.slice(from, from + 2000).split('\n', 1);
  return (match.side === 'before' ? 'removes: ' : '') + safeExcerpt(line, 160);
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

export function regexesOnText(rule: Rule): Regex[] {
  const ofConditions = wantedConditions(rule).flatMap((each): Regex[] => {
    if (each.negated || each.field !== 'new_text') return [];
    if (each.operator === 'regex_match') return each.regexes;
    const flags = each.ignoreCase ? 'i' : '';
    return each.operator === 'contains' ? each.texts.map((text) => ({ text, source: literalSource(text), flags })) : [];
  });
  return [...(rule.pattern ?? []), ...ofConditions];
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
