// `file` and `read` rules on a shell line, a commit or a turn: each file is judged by itself, and the rule fires once.

import { fingerprint } from '../../util/fingerprint.ts';
import type { Event } from '../event.ts';
import { findTargets } from '../find-targets.ts';
import { isEdit } from '../history-fields.ts';
import { contextFor } from '../match-context.ts';
import { type MatchResult, matchRule, miss, type RuleHit } from '../match-rule.ts';
import { describeNoTarget } from '../prefilter.ts';
import { identity } from '../repeat-limits.ts';
import { noFiles, type SelectedRule } from '../select-rules.ts';
import { toolMatches, wrongTool } from '../tool-matches.ts';
import { commitsIn } from '../work/work.ts';
import type { Facts } from '../world.ts';
import type { Change, FileRead } from './change.ts';
import { changeView, readView } from './file-views.ts';
import { mayRead, mayWrite } from './may-touch.ts';
import { findsInRoughText, isSettledBefore, namesPlaces, readsRemoved, readsText } from './text-needs.ts';

/** Past this many files, a rule's check stops, and the others are only counted, for a limited time. */
export const MOST_FILES = 20;
const COUNTING_MS = 200;

export function matchFiles(selected: SelectedRule, event: Event, facts: Facts): MatchResult {
  const { rule, views = [] } = selected;
  let missed = miss(noFiles(views));
  const deadline = Date.now() + COUNTING_MS;
  let isCut = false;
  const hits: RuleHit[] = [];
  const seen = new Set<string>();
  for (const view of viewsOf(selected, event, facts)) {
    const { path } = view.view as FileRead;
    if (seen.has(path)) continue;
    isCut = hits.length > MOST_FILES && Date.now() > deadline;
    if (isCut) break;
    const result = view.change
      ? matchChange(selected, view, facts)
      : matchRule({ rule, main: 'file_path' }, view, facts);
    if (result.kind !== 'hit') missed = missed.kind === 'miss' && missed.code === 'known-later' ? missed : result;
    else if (seen.add(path)) hits.push(result);
  }
  const [first] = hits;
  const isOpen = event.stage === 'before' && views.includes('file') && mayWrite(event) && facts.effects(event).open;
  if (!first && isOpen) return miss('what the line changes is known only after the call');
  return first ? { ...first, isCut, files: hits.map(({ context }) => context.event) } : missed;
}

function* viewsOf({ rule, views = [], isAfterTheFact }: SelectedRule, event: Event, facts: Facts): Generator<Event> {
  if (views.includes('file') && mayWrite(event)) {
    const { changes, fired } = facts.effects(event);
    const isDue = ({ predicted = 'exact' }: Change): boolean =>
      !isAfterTheFact || (!isSettledBefore(rule, predicted) && !fired?.includes(fingerprint(identity(rule))));
    for (const change of changes.filter(isDue)) if (!change.isIdle) yield changeView(event, change);
  }
  if (views.includes('read') && mayRead(event)) for (const read of facts.reads(event)) yield readView(event, read);
  for (const change of views.includes('stop') ? facts.work.edits() : []) yield changeView(event, change);
  for (const command of views.includes('commit') ? commitsIn(event, facts) : []) {
    const set = facts.work.commit(event, command);
    for (const change of set.changes) yield changeView({ ...event, set }, { ...change, command });
  }
}

export function matchChange({ rule }: Pick<SelectedRule, 'rule'>, view: Event, facts: Facts): MatchResult {
  const change = view.change as Change;
  const match = (event: Event): MatchResult => matchRule({ rule, main: 'new_text' }, event, facts);
  if (rule.paths && findTargets(contextFor(rule, view, facts)).length === 0) return miss(describeNoTarget(rule));
  if (!toolMatches(contextFor(rule, view, facts))) return miss(wrongTool(rule));
  if (change.isOutput && !namesPlaces(rule) && !isEdit(change, facts))
    return miss("the file only receives a program's output");
  const isGone = change.kind === 'delete';
  if (rule.check && isGone) return miss('the file is gone, so its check is not run');
  const isRoughlyKnown = change.text === 'rough' && findsInRoughText(rule);
  if (!change.predicted && !isSettledBefore(rule, change.text) && !isRoughlyKnown)
    return miss('it needs the text, which is known only after the call', 'known-later');
  if (!readsText(rule)) return match(view);

  const texts = isGone && !readsRemoved(rule) ? undefined : change.texts();
  if (!texts) return miss('the change has no text');
  const result = match(view);
  // A rule on missing text must also find it missing from the whole written text, and not only from the new lines.
  const hasMore = result.kind === 'hit' && change.written !== undefined && texts.before !== '';
  const whole = hasMore ? match(changeView(view, change, change.written)) : result;
  return whole.kind === 'hit' ? result : whole;
}
