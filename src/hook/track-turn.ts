// Keeps what the rules on a whole turn will need at its stop. In a session without such a rule, nothing is written.

import type { Change } from '../engine/changes/change.ts';
import { mayChangeFiles } from '../engine/changes/may-touch.ts';
import { namesPlaces, readsText } from '../engine/changes/text-needs.ts';
import { digestOfText } from '../engine/changes/undo.ts';
import { editedFile } from '../engine/event.ts';
import { pathMatches } from '../engine/find-targets.ts';
import { isEdit } from '../engine/history-fields.ts';
import { contextFor } from '../engine/match-context.ts';
import { fieldsRead, ruleNeeds } from '../engine/read-field.ts';
import type { Rule } from '../engine/rule.ts';
import { sendsBack, type Verdict } from '../engine/verdict.ts';
import { resolveCommits } from '../util/ask-git.ts';
import type { HookRun } from '../world/live-world.ts';

/** Where a repository has no commit yet, its base is a name that no commit has. */
const NO_COMMIT = '0'.repeat(40);

export function trackTurn(run: HookRun): void {
  const { event, book, facts, turn } = run;
  const { subjects, stage } = event;
  if (subjects.prompt ?? subjects['session-end']) for (const kind of ['base', 'file'] as const) turn.forget(kind);
  const rules = subjects.prompt || stage ? book.rules.filter(followsTurn) : [];
  if (rules.length === 0 || !(subjects.prompt || mayChangeFiles(event))) return;

  const changes = event.result ? facts.effects(event).changes : [];
  const places = rules.some((rule) => ruleNeeds(rule, 'work')) ? [event.cwd, editedFile(event) ?? event.cwd] : [];
  for (const top of new Set(places.flatMap((place) => facts.checkout(place)?.top ?? [])))
    if (!turn.baseOf(top)) turn.keepBase(top, resolveCommits(top, ['HEAD'])[0] ?? NO_COMMIT);
  for (const change of changes) if (!change.isIdle) keepEarlier(change, run);
}

/** The files are forgotten once no rule has sent Claude back. */
export function endTurn({ event, turn }: HookRun, verdict: Verdict): void {
  const goesOn = sendsBack(verdict);
  if ((event.subjects.stop && !goesOn) || event.subjects['stop-failure']) turn.forget('file');
}

/** A rule on commits alone takes its changes from git. */
function followsTurn(rule: Rule): boolean {
  if (rule.when.includes('stop')) return true;
  const isOnCommits =
    rule.when.join() === 'commit' || rule.command?.every((pattern) => pattern.startsWith('git commit'));
  return !isOnCommits && ruleNeeds(rule, 'work');
}

/** The rules that will look at a file when the turn stops. Outside git, the turn's edits are all that `changes.*` has. */
function rulesOn(path: string, { book, event, facts }: HookRun): Rule[] {
  return book.rules.filter((rule) => {
    if (!followsTurn(rule)) return false;
    const isJudged = rule.when.includes('stop') && (!rule.paths || pathMatches(path, contextFor(rule, event, facts)));
    return isJudged || (ruleNeeds(rule, 'work') && !facts.checkout(path));
  });
}

/** Whether the file's text must be known from before a call, for the stop. */
export function isWantedAtStop(path: string, run: HookRun): boolean {
  return rulesOn(path, run).length > 0 && run.turn.fileAt(path)?.digest === undefined;
}

export function tracksTurn({ book }: HookRun): boolean {
  return book.rules.some(followsTurn);
}

function keepEarlier(change: Change, run: HookRun): void {
  const { path } = change;
  const rules = rulesOn(path, run).filter((rule) => namesPlaces(rule) || isEdit(change, run.facts));
  const known = run.turn.fileAt(path);
  if (rules.length === 0 || known?.digest !== undefined) return;
  const texts = change.texts();
  // What Claude has written into a file goes with it when it is moved.
  const moved = change.origin === undefined ? undefined : run.turn.fileAt(change.origin);
  const before = moved?.before ?? (texts?.isPart ? undefined : texts?.before);
  if (known && before === undefined) return;
  const needsText = rules.some((rule) => readsText(rule) || fieldsRead(rule).includes('changes.lines'));
  run.turn.keepFile({
    id: path,
    existed: known?.existed ?? change.kind !== 'create',
    digest: before === undefined ? undefined : digestOfText(before),
    before: needsText ? before : undefined,
    isUnsure: change.predicted === 'unseen' && change.blame?.() === 'unsure',
  });
}
