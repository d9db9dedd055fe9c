// The changes between a commit and the work tree or the index, worked out without `git diff`.

import type { Change, ChangeKind } from '../engine/changes/change.ts';
import { linesOf } from '../engine/changes/changed-lines.ts';
import {
  gitLine,
  isUntouched,
  readIndex,
  readObjects,
  readTree,
  SUBMODULE_MODE,
  untrackedFiles,
} from '../util/ask-git.ts';
import { fileText, isSameText } from '../util/file-text.ts';
import { remembering } from '../util/once.ts';
import { kindOf, statsOf } from '../world/snapshot.ts';

export interface DiffOptions {
  staged?: boolean;
  /** Compare with where this ref and HEAD parted. */
  since?: string;
}

/** `inBase` holds the files that the commit has. */
export interface Diff {
  changes: Change[];
  inBase: Set<string>;
}

interface DiffFile {
  name: string;
  before?: string;
  after?: string;
  kind: ChangeKind;
}

/** As for git, a file is renamed if half of it is found under a new name. */
const LEAST_SIMILARITY = 0.5;
const MOST_RENAME_PAIRS = 250_000;

export function readDiff(top: string, { staged, since }: DiffOptions): Diff {
  const index = readIndex(top);
  if (!index) throw new Error(`git cannot read the repository at ${top}.`);
  const base = readTree(top, since === undefined ? 'HEAD' : forkPoint(top, since));
  const names = new Set([...base.keys(), ...index.keys(), ...(staged ? [] : untrackedFiles(top))]);

  const differing = [...names].flatMap((name) => {
    const entry = index.get(name);
    const stats = staged ? undefined : statsOf(`${top}/${name}`);
    if (entry?.mode === SUBMODULE_MODE || stats?.isSymbolicLink()) return [];
    const isInIndex = entry !== undefined && (staged || entry.isSkipped || (stats && isUntouched(entry, stats)));
    const [from, to] = [base.get(name), isInIndex ? entry.oid : undefined];
    const exists = isInIndex || stats?.isFile() === true;
    return (to ? to === from : !exists && !from) ? [] : [{ name, from, to, exists }];
  });
  const objects = readObjects(
    top,
    differing.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()),
  );
  const files = differing.flatMap(({ name, from, to, exists }): DiffFile[] => {
    const before = from ? objects.get(from) : '';
    const onDisk = (): string | undefined => (exists ? fileText(`${top}/${name}`) : '');
    const after = to ? objects.get(to) : onDisk();
    const kind = kindOf(from !== undefined, exists);
    return kind === 'modify' && isSameText(before, after) ? [] : [{ name, before, after, kind }];
  });

  const changes = withRenamesFollowed(files).flatMap(({ name, before, after, kind }): Change[] =>
    before === undefined || after === undefined
      ? []
      : [{ path: `${top}/${name}`, kind, text: 'exact', texts: () => ({ before, after }) }],
  );
  return { changes, inBase: new Set([...base.keys()].map((name) => `${top}/${name}`)) };
}

function forkPoint(top: string, ref: string): string {
  const commit = gitLine(top, ['rev-parse', '-q', '--verify', '--end-of-options', `${ref}^{commit}`]);
  if (!commit) throw new Error(`git knows no commit "${ref}". In CI, fetch it first.`);
  return gitLine(top, ['merge-base', commit, 'HEAD']) ?? commit;
}

function withRenamesFollowed(files: DiffFile[]): DiffFile[] {
  const gone = files.filter(({ kind, before }) => kind === 'delete' && before);
  const made = files.filter(({ kind, after }) => kind === 'create' && after);
  const byText = new Map(gone.map((file) => [file.before, file]));
  const linesIn = remembering((text) => new Set(linesOf(text).map((line) => line.trim())));
  const similarity = (a = '', b = ''): number =>
    [...linesIn(a)].filter((line) => linesIn(b).has(line)).length / Math.max(linesIn(a).size, linesIn(b).size);
  const closest = ({ after }: DiffFile): DiffFile | undefined =>
    (gone.length * made.length > MOST_RENAME_PAIRS ? [] : gone)
      .map((file) => ({ file, score: similarity(after, file.before) }))
      .filter(({ score }) => score >= LEAST_SIMILARITY)
      .sort((a, b) => b.score - a.score)[0]?.file;

  const origins = new Map(made.map((file) => [file, byText.get(file.after) ?? closest(file)]));
  const moved = new Set(origins.values());
  return files.flatMap((file): DiffFile[] => {
    const origin = origins.get(file);
    if (moved.has(file) || (origin && origin.before === file.after)) return [];
    return [origin ? { ...file, before: origin.before, kind: 'modify' } : file];
  });
}
