// Around a call that may change files: keeping what it takes to tell afterwards what the call did.

import { identity } from '../engine/allowance.ts';
import { mayConcern, mayWrite } from '../engine/changes/may-touch.ts';
import { judgesChanges, readsFile, readsText } from '../engine/changes/text-needs.ts';
import { undoKeys } from '../engine/changes/undo.ts';
import { editedFile, hasManyFiles } from '../engine/event.ts';
import { readsHistory } from '../engine/fields.ts';
import { pathMatches } from '../engine/find-targets.ts';
import { contextFor } from '../engine/match-context.ts';
import type { Rule } from '../engine/rule.ts';
import { refuses } from '../engine/rule.ts';
import type { Verdict } from '../engine/verdict.ts';
import { decisionOf } from '../engine/verdict.ts';
import { fingerprint } from '../util/fingerprint.ts';
import type { HookRun } from '../world/live-world.ts';
import { callId } from '../world/live-world.ts';
import { loadEffects } from '../world/machine-facts.ts';

/** Tells the calls that are being watched that this one runs beside them. */
export function noteOverlap({ event, watches }: HookRun): void {
  if (event.stage && (hasManyFiles(event) || event.subjects.file))
    watches.overlap(callId(event), editedFile(event) ?? '');
}

export function watchCall({ event: asked, facts, journal, watches }: HookRun, rules: Rule[], verdict: Verdict): void {
  journal.note(verdict.firings.flatMap(({ toUndo = [] }) => toUndo.flatMap(undoKeys)));
  if (asked.stage !== 'before' || refuses(decisionOf(verdict))) return;
  const event = verdict.event ?? asked;
  const hasMany = hasManyFiles(event);
  if (hasMany ? !mayWrite(event) : !event.subjects.file) return;

  const onFiles = rules.filter((rule) =>
    hasMany ? judgesChanges(rule) && mayConcern(rule, event) : readsFile(rule) && rule.when.join() !== 'before',
  );
  if (onFiles.length === 0 && !(hasMany && rules.some(readsHistory))) return;
  const { changes, open } = facts.effects(event);
  if (changes.length === 0 && !open) return;

  // After the fact any rule needs the earlier text, to know it when it is restored.
  const readers = onFiles.filter((rule) => open || rule.check || readsText(rule));
  const needsText = (path: string): boolean =>
    readers.some((rule) => !rule.paths || pathMatches(path, contextFor(rule, event, facts)));
  const fired = verdict.firings.map(({ rule }) => fingerprint(identity(rule)));
  watches.keep(callId(event), { ...loadEffects().makeWatch(event, facts, needsText), fired });
}
