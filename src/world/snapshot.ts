// The files of a checkout before a line runs, and what has become of them after it.

import { existsSync, type Stats } from 'node:fs';
import { type Change, kindOf } from '../engine/changes/change.ts';
import { isUntouched, listFiles, readIndex, readObjects, SUBMODULE_MODE, untrackedFiles } from '../util/ask-git.ts';
import { fileText, isSameText } from '../util/file-text.ts';
import { statsOf } from '../util/files.ts';
import { own } from '../util/json.ts';

/** For each file, by its name from the top: its stamp, and its object if it is as git last saw it. */
export interface Snapshot {
  top: string;
  files: Record<string, [stamp: string, oid?: string]>;
  /** The texts that git has no copy of, as far as a rule may need them. */
  texts: Record<string, string>;
  untracked: string[];
}

const MOST_KEPT_CHARACTERS = 20_000_000;

/** Of a checkout and its submodules. */
export function takeSnapshots(top: string, needsText: (path: string) => boolean): Snapshot[] {
  const index = readIndex(top);
  if (!index) return [];
  const snapshot: Snapshot = {
    top,
    files: Object.create(null),
    texts: Object.create(null),
    untracked: untrackedFiles(top),
  };
  const inner: Snapshot[] = [];
  let room = MOST_KEPT_CHARACTERS;
  for (const name of [...index.keys(), ...snapshot.untracked]) {
    const [path, entry] = [`${top}/${name}`, index.get(name)];
    const stats = statsOf(path);
    if (entry?.mode === SUBMODULE_MODE && existsSync(`${path}/.git`)) inner.push(...takeSnapshots(path, needsText));
    if (!stats || stats.isDirectory()) continue;
    const isClean = entry !== undefined && isUntouched(entry, stats);
    snapshot.files[name] = isClean ? [stampOf(stats), entry.oid] : [stampOf(stats)];
    const text = !isClean && room > 0 && needsText(path) ? fileText(path) : undefined;
    if (text === undefined) continue;
    snapshot.texts[name] = text;
    room -= text.length;
  }
  return [snapshot, ...inner];
}

/** Git's operations and an editor's saves look the same here, so the caller says which files can be the line's doing. */
export function changesSince({ top, files, texts, untracked }: Snapshot, counts: (path: string) => boolean): Change[] {
  const now = [...(listFiles(top, []) ?? []), ...untrackedFiles(top)];
  const touched = [...new Set([...Object.keys(files), ...now])].flatMap((name) => {
    const stats = statsOf(`${top}/${name}`);
    const [stamp, oid] = own(files, name) ?? [];
    const isSame = stats?.isDirectory() || stamp === (stats && stampOf(stats));
    return isSame || !counts(`${top}/${name}`)
      ? []
      : { name, existed: stamp !== undefined, exists: stats !== undefined, oid };
  });
  const objects = readObjects(
    top,
    touched.flatMap(({ oid }) => oid ?? []),
  );
  const wasUntracked = new Set(untracked);
  return touched.flatMap(({ name, existed, exists, oid }): Change[] => {
    const path = `${top}/${name}`;
    const stored = oid === undefined ? own(texts, name) : objects.get(oid);
    const [before, after] = [existed ? stored : '', exists ? fileText(path) : ''];
    if (exists ? existed && isSameText(before, after) : wasUntracked.has(name)) return [];
    const both = before !== undefined && after !== undefined ? { before, after } : undefined;
    return [{ path, kind: kindOf(existed, exists), text: both ? 'exact' : 'none', texts: () => both }];
  });
}

export function stampOf({ size, mtimeMs }: Stats): string {
  return `${size} ${mtimeMs}`;
}
