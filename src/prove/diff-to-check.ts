// The changes between a commit and the work tree or the index, or all tracked files as if they were new.

import type { Change, ChangeSet, Texts } from '../engine/changes/change.ts';
import { inside } from '../engine/paths.ts';
import { gitLine, listFiles, objectSizes, readIndex, readObjects, readTree, resolveCommits } from '../util/ask-git.ts';
import { fileErrorText } from '../util/errors.ts';
import { asText, fileText, LARGEST_TEXT_BYTES } from '../util/file-text.ts';
import { readUpTo, statsOf, targetStats } from '../util/files.ts';
import { once } from '../util/once.ts';
import { listOfFiles } from '../util/text.ts';
import { diffTrees } from '../world/diff/diff-trees.ts';
import { mergedTree } from '../world/diff/play-line.ts';
import { indexTree, type Tree, workTree } from '../world/diff/trees.ts';

export interface Diff extends ChangeSet {
  /** The files that the commit has. */
  base: Tree;
  /** The names that have been passed over for their size. */
  tooLarge: Set<string>;
}

/** A file in git's object `oid`, or else on the disk. */
type Version = { name: string; oid?: string };

const UNFETCHED = 'This is a partial clone. Let git reach its remote, or clone without --filter.';

export function readDiff(top: string, { staged, commit = 'HEAD' }: { staged?: boolean; commit?: string }): Diff {
  const index = readIndex(top);
  if (!index) throw new Error(`git cannot read the repository at ${top}.`);
  const base = readTree(top, commit);
  const mayBeUnlisted = base.size === 0 && resolveCommits(top, [commit]).length > 0;
  if (mayBeUnlisted && gitLine(top, ['ls-tree', '-r', commit]) === undefined)
    throw new Error(`git cannot list the files of ${commit}. ${UNFETCHED}`);
  const target = staged ? indexTree(index) : workTree(top, index);
  const set = diffTrees(top, { base, target, merged: mergedTree(top) });
  const versions = set.changes.flatMap(({ path }) => {
    const name = inside(top, path) ?? '';
    return [base, target].flatMap((tree) => (tree.has(name) ? { name, oid: tree.get(name)?.oid } : []));
  });
  const sizes = storedSizes(top, versions);
  const large = versions.filter(
    ({ name, oid }) => Number(oid ? sizes.get(oid) : statsOf(`${top}/${name}`)?.size) > LARGEST_TEXT_BYTES,
  );
  return { ...set, base, tooLarge: new Set(large.map(({ name }) => name)) };
}

/** A text is read when it is asked for, and only the last is held in memory. */
export function readAll(top: string): Diff {
  const files = trackedFiles(top);
  const sizes = storedSizes(top, files);
  const objects = readObjects(top, [...sizes.keys()]);
  const tooLarge = new Set(
    files.flatMap(({ name, oid }) => (oid && Number(sizes.get(oid)) > LARGEST_TEXT_BYTES ? name : [])),
  );
  const fromDisk = (name: string): string | undefined => {
    const bytes = readTracked(`${top}/${name}`);
    if (bytes && bytes.length > LARGEST_TEXT_BYTES) tooLarge.add(name);
    return bytes && !tooLarge.has(name) ? asText(bytes) : undefined;
  };
  let last: { name: string; texts?: Texts } | undefined;
  const changes = files.map(({ name, oid }): Change => {
    const texts = (): Texts | undefined => {
      if (last?.name === name) return last.texts;
      const after = oid ? objects.get(oid) : fromDisk(name);
      last = { name, texts: after === undefined ? undefined : { before: '', after } };
      return last.texts;
    };
    return { path: `${top}/${name}`, kind: 'create', text: 'exact', texts };
  });
  return { changes, base: new Map(), files: once(() => changes.map(({ path }) => path)), text: fileText, tooLarge };
}

/** Undefined if the file has been deleted. One that cannot be read must not pass for want of looking. */
function readTracked(path: string): Buffer | undefined {
  try {
    return readUpTo(path, LARGEST_TEXT_BYTES + 1);
  } catch (error) {
    if (!targetStats(path)?.isFile() && (error as NodeJS.ErrnoException).code !== 'EACCES') return undefined;
    throw new Error(`${path} cannot be read (${fileErrorText(error)}), so it was not checked.`);
  }
}

/** Without links and submodules. Only a file that a sparse checkout leaves out has its object. */
function trackedFiles(top: string): Version[] {
  const rows = listFiles(top, ['-t', '--stage']);
  if (!rows) throw new Error(`git cannot read the repository at ${top}.`);
  return rows
    .filter((row) => row.startsWith('100', 2))
    .map((row) => ({ name: row.slice(row.indexOf('\t') + 1), oid: row[0] === 'S' ? row.split(' ')[2] : undefined }))
    .filter(({ name }, i, all) => name !== all[i - 1]?.name);
}

function storedSizes(top: string, versions: Version[]): Map<string, number> {
  const oids = versions.flatMap(({ oid }) => oid ?? []);
  const sizes = objectSizes(top, oids);
  const missing = versions.flatMap(({ name, oid }) => (oid && !sizes.has(oid) ? name : []));
  if (missing.length > 0) throw new Error(`git cannot read ${listOfFiles([...new Set(missing)])}. ${UNFETCHED}`);
  return sizes;
}
