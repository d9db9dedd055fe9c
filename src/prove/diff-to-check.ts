// The changes between a commit and the work tree or the index, or all tracked files as if they were new.

import type { Change, ChangeSet, Texts } from '../engine/changes/change.ts';
import type { IndexEntry } from '../util/ask-git.ts';
import { gitLine, listFiles, objectSizes, readIndex, readObjects, readTree, resolveCommits } from '../util/ask-git.ts';
import { fileText, LARGEST_TEXT_BYTES } from '../util/file-text.ts';
import { once } from '../util/once.ts';
import { listOfFiles } from '../util/text.ts';
import { diffTrees } from '../world/diff/diff-trees.ts';
import { mergedTree } from '../world/diff/play-line.ts';
import { differing, indexTree, type Tree, workTree } from '../world/diff/trees.ts';
import { statsOf } from '../world/snapshot.ts';

/** `base` holds the files that the commit has. `tooLarge` gives those that were passed over for their size. */
export interface Diff extends ChangeSet {
  base: Tree;
  tooLarge(): string[];
}

const UNFETCHED = 'This is a partial clone. Let git reach its remote, or clone without --filter.';

export function readDiff(top: string, { staged, commit = 'HEAD' }: { staged?: boolean; commit?: string }): Diff {
  const index = indexOf(top);
  const base = readTree(top, commit);
  if (
    base.size === 0 &&
    resolveCommits(top, [commit]).length > 0 &&
    gitLine(top, ['ls-tree', '-r', commit]) === undefined
  )
    throw new Error(`git cannot list the files of ${commit}. ${UNFETCHED}`);
  const target = staged ? indexTree(index) : workTree(top, index);
  const names = differing(top, base, target);
  const stored = names.flatMap((name) =>
    [base, target].flatMap((tree) => tree.get(name)?.oid ?? []).map((oid) => ({ name, oid })),
  );
  const sizes = storedSizes(top, stored);
  const isLarge = (name: string): boolean =>
    [base, target].some((tree) => {
      const { oid, mode } = tree.get(name) ?? {};
      return (oid ? (sizes.get(oid) ?? 0) : Number(mode && statsOf(`${top}/${name}`)?.size)) > LARGEST_TEXT_BYTES;
    });
  return { ...diffTrees(top, { base, target, merged: mergedTree(top) }), base, tooLarge: () => names.filter(isLarge) };
}

/** A text is read when it is asked for, and only the last is held in memory. */
export function readAll(top: string): Diff {
  const files = trackedFiles(top);
  const textless = new Map<string, string>();
  const absent = files.flatMap(({ name, oid, isSkipped }) => (isSkipped ? { name, oid } : []));
  const sizes = storedSizes(top, absent);
  const objects = readObjects(top, [...sizes.keys()]);
  let last: { name: string; texts?: Texts } | undefined;
  const changes = files.map(({ name, oid, isSkipped }): Change => {
    const path = `${top}/${name}`;
    const texts = (): Texts | undefined => {
      if (last?.name === name) return last.texts;
      const after = isSkipped ? objects.get(oid) : fileText(path);
      if (after === undefined) textless.set(name, oid);
      last = { name, texts: after === undefined ? undefined : { before: '', after } };
      return last.texts;
    };
    return { path, kind: 'create', text: 'exact', texts };
  });
  const isLarge = (name: string, oid: string): boolean =>
    (sizes.get(oid) ?? statsOf(`${top}/${name}`)?.size ?? 0) > LARGEST_TEXT_BYTES;
  return {
    changes,
    base: new Map(),
    files: once(() => changes.map(({ path }) => path)),
    text: fileText,
    tooLarge: () => [...textless].flatMap(([name, oid]) => (isLarge(name, oid) ? name : [])),
  };
}

/** Without links and submodules. This listing lacks the times and sizes, and is far quicker than the whole index. */
function trackedFiles(top: string): { name: string; oid: string; isSkipped: boolean }[] {
  const rows = listFiles(top, ['-t', '--stage']);
  if (!rows) throw new Error(`git cannot read the repository at ${top}.`);
  return rows
    .filter((row) => row.startsWith('100', 2))
    .map((row) => {
      const tab = row.indexOf('\t');
      return { name: row.slice(tab + 1), oid: row.slice('H 100644 '.length, tab - 2), isSkipped: row[0] === 'S' };
    })
    .filter(({ name }, i, all) => name !== all[i - 1]?.name);
}

function indexOf(top: string): Map<string, IndexEntry> {
  const index = readIndex(top);
  if (!index) throw new Error(`git cannot read the repository at ${top}.`);
  return index;
}

function storedSizes(top: string, files: { name: string; oid: string }[]): Map<string, number> {
  const sizes = objectSizes(
    top,
    files.map(({ oid }) => oid),
  );
  const missing = files.filter(({ oid }) => !sizes.has(oid)).map(({ name }) => name);
  if (missing.length > 0) throw new Error(`git cannot read ${listOfFiles([...new Set(missing)])}. ${UNFETCHED}`);
  return sizes;
}
