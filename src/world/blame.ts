// Whose work a change is. The user, another session or a background job may save a file while a call is under way.

import { dirname } from 'node:path';
import type { Blame, Change } from '../engine/changes/change.ts';
import { inside } from '../engine/paths.ts';
import type { Facts } from '../engine/world.ts';
import { readObjects, readTree } from '../util/ask-git.ts';
import { isSameText } from '../util/file-text.ts';
import { statsOf } from '../util/files.ts';

/** What is known of a call that has ended. */
export interface Circumstances {
  /** When the files were looked at before it. Absent if they were not, or the watch does not say. */
  watchedAt?: number;
  /** The earliest that the command can have begun. Absent if the host does not say how long it took. */
  beganAt?: number;
  /** How many commits the line makes. */
  commits: number;
  /** Another call, or git, may have changed the same files. */
  isShared: boolean;
  facts: Facts;
}

/** How long a hook may take to start after the command's end. */
export const HOOK_START_MS = 2000;

/** `isNamed`: the line names this very file as one that it writes. */
export function blameFor(change: Change, isNamed: boolean, circumstances: Circumstances): Blame {
  const { watchedAt = 0, beganAt, isShared } = circumstances;
  if (!isNamed || changedBefore(beganAt, change.path)) return 'unsure';
  // During a permission prompt or a long command, the user may have saved the same file.
  const tookLong = Date.now() - watchedAt > HOOK_START_MS;
  return isShared || tookLong || heldOtherWork(change, circumstances) ? 'mixed' : 'own';
}

/** Whether a file has been as it is, and where it is, since before a time. For a missing file, its folder tells. */
export function changedBefore(time: number | undefined, path: string): boolean {
  if (time === undefined) return false;
  let isNearest = true;
  for (let each = path; dirname(each) !== each; each = dirname(each)) {
    const stats = statsOf(each);
    if (!stats) continue;
    // Some file systems keep times in whole seconds, and FAT in steps of two.
    const latest = stats.ctimeMs + (stats.ctimeMs % 1000 === 0 ? 2000 : 0);
    // Moving a folder changes its own ctime, and neither its mtime nor the times of its files.
    if (latest >= time && (isNearest || stats.ctimeMs > stats.mtimeMs)) return false;
    isNearest = false;
  }
  return true;
}

/** Whether the file differed from the last commit before the call, or is older than the call that seems to have made it. */
function heldOtherWork(
  { path, kind, texts, predicted }: Change,
  { commits, watchedAt = 0, facts }: Circumstances,
): boolean {
  if (kind === 'create') return predicted === 'unseen' && (statsOf(path)?.birthtimeMs ?? 0) < watchedAt;
  const real = facts.realPath(path);
  const top = facts.checkout(real)?.top;
  if (top === undefined) return true;
  const stored = [...new Set([0, commits])].flatMap((back) => [
    ...readTree(top, `HEAD~${back}`, [inside(top, real) ?? '']).values(),
  ]);
  return ![
    ...readObjects(
      top,
      stored.map(({ oid }) => oid),
    ).values(),
  ].some((text) => isSameText(text, texts()?.before));
}
