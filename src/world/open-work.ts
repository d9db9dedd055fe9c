// `Facts.work` for this machine. Git is asked at the first question, and off the rules' clock.

import { type Blame, type Change, type ChangeSet, filesAt, kindOf } from '../engine/changes/change.ts';
import { digestOfText } from '../engine/changes/undo.ts';
import { inside } from '../engine/paths.ts';
import type { SimpleCommand } from '../engine/shell/shell-line.ts';
import type { Facts, Work } from '../engine/world.ts';
import type { Turn } from '../store/turn.ts';
import { ignoredAmong, readIndex, readTree } from '../util/ask-git.ts';
import { untimed } from '../util/cpu-limit.ts';
import { fileText } from '../util/file-text.ts';
import { statsOf } from '../util/files.ts';
import { once, remembering } from '../util/once.ts';
import { diffTrees } from './diff/diff-trees.ts';
import { mergedTree, nextCommit, stateBefore } from './diff/play-line.ts';
import { differing, workTree } from './diff/trees.ts';

export function openWork(facts: () => Facts, turn?: Turn): Work {
  const edits = untimed(() => (turn ? turnEdits(turn) : []));
  const sinceTurn = remembering((dir) =>
    untimed((): ChangeSet => {
      const index = facts().checkout(dir) && readIndex(dir);
      if (!index) return { changes: edits(), files: once(() => filesAt(dir, facts().disk)), text: fileText };
      const base = readTree(dir, turn?.baseOf(dir) ?? 'HEAD');
      return diffTrees(dir, { base, target: workTree(dir, index), merged: mergedTree(dir) });
    }),
  );
  const [commits, dirt] = [perCommand<ChangeSet>(), perCommand<boolean | undefined>()];
  const ignored = remembering((path) =>
    untimed(() => {
      const top = facts().checkout(path)?.top;
      return top !== undefined && ignoredAmong(top, [inside(top, path) ?? '']).length > 0;
    }),
  );
  return {
    edits,
    sinceTurn: (dir) => sinceTurn(facts().checkout(dir)?.top ?? dir)(),
    commit: (event, command) => commits(command, () => nextCommit(command, { event, facts: facts() })),
    isDirty(dir, event, command) {
      const top = facts().checkout(dir)?.top;
      if (top === undefined) return undefined;
      return dirt(command ?? top, () => {
        const state = stateBefore(top, { event, facts: facts() }, command);
        return state && [state.index, state.work()].some((tree) => differing(top, state.head, tree).length > 0);
      });
    },
    isIgnored: (path) => ignored(path)(),
  };
}

/** Works a value out once for each command of a line, or for each checkout. */
function perCommand<T>(): (key: SimpleCommand | string, make: () => T) => T {
  const known = new Map<SimpleCommand | string, () => T>();
  return (key, make) => {
    const get = known.get(key) ?? untimed(make);
    known.set(key, get);
    return get();
  };
}

function turnEdits(turn: Turn): Change[] {
  return turn.files().flatMap(({ id: path, existed, digest, before, isUnsure }): Change[] => {
    const exists = statsOf(path) !== undefined;
    const after = exists ? fileText(path) : '';
    const isAsBefore = existed === exists && (!exists || (after !== undefined && digestOfText(after) === digest));
    if (isAsBefore) return [];
    const texts = before === undefined || after === undefined ? undefined : { before, after };
    const blame = (): Blame => (isUnsure ? 'unsure' : 'mixed');
    return [
      {
        path,
        kind: kindOf(existed, exists),
        text: digest ? 'exact' : 'none',
        predicted: 'exact',
        texts: () => texts,
        blame,
      },
    ];
  });
}
