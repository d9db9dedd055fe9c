// The changes between a commit and the work tree or the index.

import type { ChangeSet } from '../engine/changes/change.ts';
import { gitLine, readIndex, readTree } from '../util/ask-git.ts';
import { diffTrees } from '../world/diff/diff-trees.ts';
import { mergedTree } from '../world/diff/play-line.ts';
import { indexTree, type Tree, workTree } from '../world/diff/trees.ts';

export interface DiffOptions {
  staged?: boolean;
  /** Compare with where this ref and HEAD parted. */
  since?: string;
}

/** `base` holds the files that the commit has. */
export interface Diff extends ChangeSet {
  base: Tree;
}

export function readDiff(top: string, { staged, since }: DiffOptions): Diff {
  const index = readIndex(top);
  if (!index) throw new Error(`git cannot read the repository at ${top}.`);
  const base = readTree(top, since === undefined ? 'HEAD' : forkPoint(top, since));
  const target = staged ? indexTree(index) : workTree(top, index);
  return { ...diffTrees(top, { base, target, merged: mergedTree(top) }), base };
}

function forkPoint(top: string, ref: string): string {
  const commit = gitLine(top, ['rev-parse', '-q', '--verify', '--end-of-options', `${ref}^{commit}`]);
  if (!commit) throw new Error(`git knows no commit "${ref}". In CI, fetch it first.`);
  return gitLine(top, ['merge-base', commit, 'HEAD']) ?? commit;
}
