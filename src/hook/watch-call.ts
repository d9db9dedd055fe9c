// Around a call that may change files: keeping what it takes to tell afterwards what the call did.

import { mayChangeFiles } from '../engine/changes/may-touch.ts';
import { judgesChanges, mayConcern, readsFile, readsText } from '../engine/changes/text-needs.ts';
import { undoKeys } from '../engine/changes/undo.ts';
import { editedFile, hasManyFiles } from '../engine/event.ts';
import { pathMatches } from '../engine/find-targets.ts';
import { contextFor } from '../engine/match-context.ts';
import { readsHistory } from '../engine/read-field.ts';
import { identity } from '../engine/repeat-limits.ts';
import { type Moment, refuses } from '../engine/rule.ts';
import { decisionOf, type Verdict } from '../engine/verdict.ts';
import { fateOf } from '../hosts/claude/fate-of.ts';
import { transcriptOf, transcriptSize } from '../overrides/refusals.ts';
import type { RulesInForce } from '../overrides/rules-in-force.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { callId, type HookRun } from '../world/live-world.ts';
import { makeWatch } from '../world/make-watch.ts';
import { isWantedAtStop, tracksTurn } from './track-turn.ts';

/** Deletes the watches of calls that will never run, and tells the others that this call runs beside them. */
export function updateWatches(run: HookRun): void {
  const { event, watches } = run;
  const isAtRest = event.ending !== undefined || Boolean(event.subjects.prompt ?? event.subjects.interrupt);
  const isOnFiles = event.stage && (hasManyFiles(event) || event.subjects.file);
  // No hook runs when the user declines a call. The transcript shows it, and at the latest the turn's end does.
  watches.discard(({ id, agent = '', offset }) => {
    if (event.subjects['session-end']) return true;
    if (agent !== event.agent) return false;
    if (isAtRest || id === callId(event)) return isAtRest || event.subjects['permission-denied'] !== undefined;
    const fate = typeof id === 'string' ? fateOf(id, transcriptOf(run), Number(offset)) : undefined;
    return fate === 'declined' || fate === 'refused';
  });
  if (isOnFiles) watches.overlap(callId(event), editedFile(event) ?? '');
}

export function watchCall(run: HookRun, verdict: Verdict, { rules, granted }: RulesInForce): void {
  const { event: asked, facts, journal, watches } = run;
  journal.note(verdict.firings.flatMap(({ toUndo = [] }) => toUndo.flatMap(undoKeys)));
  if (asked.stage !== 'before' || refuses(decisionOf(verdict))) return;
  const event = verdict.event ?? asked;
  const hasMany = hasManyFiles(event);
  if (!mayChangeFiles(event)) return;

  const isDue = (moment: Moment): boolean =>
    moment === 'after' || moment === 'failure' || (hasMany && moment === 'before');
  const onFiles = rules.filter(
    (rule) => (hasMany ? judgesChanges(rule) && mayConcern(rule, event) : readsFile(rule)) && rule.when.some(isDue),
  );
  const isWatched = onFiles.length > 0 || (hasMany && rules.some(readsHistory));
  if (!isWatched && !tracksTurn(run)) return;
  const { changes, open } = facts.effects(event);
  if (!open && !changes.some(({ path }) => isWatched || isWantedAtStop(path, run))) return;

  // After the fact any rule needs the earlier text, to know it when it is restored.
  const readers = onFiles.filter((rule) => open || rule.check || readsText(rule));
  const needsText = (path: string): boolean =>
    isWantedAtStop(path, run) ||
    readers.some((rule) => !rule.paths || pathMatches(path, contextFor(rule, event, facts)));
  const fired = [...verdict.firings.map(({ rule }) => rule), ...granted].map((rule) => fingerprint(identity(rule)));
  const call = { id: callId(event), agent: event.agent, offset: transcriptSize(run) };
  watches.keep(call.id, { ...makeWatch(event, facts, needsText), fired, ...call });
}
