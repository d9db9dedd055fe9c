// The changes between two trees, worked out without `git diff`, which would run the repository's filters.

import { type Change, type ChangeSet, kindOf } from '../../engine/changes/change.ts';
import { inside } from '../../engine/paths.ts';
import { filteredAmong, LINK_MODE, readObjects } from '../../util/ask-git.ts';
import { untimed } from '../../util/cpu-limit.ts';
import { fileText } from '../../util/file-text.ts';
import { once, remembering } from '../../util/once.ts';
import { withoutKnownLines } from '../brought-by-git.ts';
import { withRenamesFollowed } from './renames.ts';
import { differing, isSameFile, type Tree } from './trees.ts';

/** `merged` is the other branch of a merge, whose changes are left out. */
export interface Trees {
  base: Tree;
  target: Tree;
  merged?: Tree;
}

/** No text is read until one is asked for, or a file may have been renamed. */
export function diffTrees(top: string, { base, target, merged }: Trees): ChangeSet {
  const names = differing(top, base, target)
    .filter((name) => !merged || !isSameFile(`${top}/${name}`, merged.get(name), target.get(name)))
    .sort();
  const oidsOf = (name: string): string[] => [base, target, merged].flatMap((tree) => tree?.get(name)?.oid ?? []);
  const isOnDisk = (name: string): boolean => target.has(name) && !target.get(name)?.oid;
  const read = untimed(() => ({
    objects: readObjects(top, names.flatMap(oidsOf)),
    filtered: new Set(filteredAmong(top, names.filter(isOnDisk))),
  }));
  const textIn = (tree: Tree, name: string): string | undefined => {
    const { mode, oid, written } = tree.get(name) ?? {};
    if (mode === undefined || mode === LINK_MODE) return mode === undefined ? '' : undefined;
    if (oid) return read().objects.get(oid);
    if (read().filtered.has(name)) return undefined;
    const texts = written?.texts();
    return texts && !texts.isPart ? texts.after : fileText(written?.origin ?? `${top}/${name}`);
  };

  const changes = names.map((name): Change => {
    const texts = once(() => {
      const [before, after] = [textIn(base, name), textIn(target, name)];
      const theirs = merged?.has(name) ? textIn(merged, name) : undefined;
      if (before === undefined || after === undefined) return undefined;
      return theirs === undefined ? { before, after } : withoutKnownLines({ before, after }, [theirs]);
    });
    return { path: `${top}/${name}`, kind: kindOf(base.has(name), target.has(name)), text: 'exact', texts };
  });
  const unchanged = remembering((oid) => untimed(() => readObjects(top, [oid]).get(oid)));
  return {
    changes: withRenamesFollowed(changes),
    files: once(() => [...target.keys()].map((name) => `${top}/${name}`)),
    text(path) {
      const { oid } = target.get(inside(top, path) ?? '') ?? {};
      return oid ? unchanged(oid)() : fileText(path);
    },
  };
}
