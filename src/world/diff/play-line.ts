// Follows a shell line up to one of its commands, to tell what the checkout will hold by then.

import type { Change, ChangeSet } from '../../engine/changes/change.ts';
import { mayWrite } from '../../engine/changes/may-touch.ts';
import { changesByCommand } from '../../engine/changes/predict-changes.ts';
import type { Event } from '../../engine/event.ts';
import { parsedLine } from '../../engine/line-fields.ts';
import { baseName, inside, normalizePath } from '../../engine/paths.ts';
import { atWorkingDir, operandPath, workingDir } from '../../engine/shell/normalize-path.ts';
import { hasOption, isGit, operandsOf } from '../../engine/shell/read-arguments.ts';
import { changesDir, type SimpleCommand } from '../../engine/shell/shell-line.ts';
import { NO_CHANGES } from '../../engine/work/work.ts';
import type { Facts } from '../../engine/world.ts';
import { ignoredAmong, readIndex, readTree, resolveCommits } from '../../util/ask-git.ts';
import { newestFirst } from '../../util/chain.ts';
import { statsOf } from '../../util/files.ts';
import { findCheckout } from '../../util/git.ts';
import { own } from '../../util/json.ts';
import { once } from '../../util/once.ts';
import { diffTrees } from './diff-trees.ts';
import { type CheckoutState, commit, copy, GIT_STEPS, type GitStep } from './git-steps.ts';
import { type Pathspec, readPathspec, selectsName } from './pathspecs.ts';
import { FILE_MODE, indexTree, isSameFile, type Tree, workTree } from './trees.ts';

/** The checkout just before `until` starts, or as it is now. Undefined if git cannot read it. */
export function stateBefore(
  top: string,
  { event, facts }: JudgedLine,
  until?: SimpleCommand,
): CheckoutState | undefined {
  const entries = readIndex(top);
  if (!entries) return undefined;
  const state: CheckoutState = {
    top,
    head: readTree(top, 'HEAD'),
    parent: () => readTree(top, 'HEAD^'),
    merged: mergedTree(top),
    index: indexTree(entries),
    folders: [],
    work: once(() => workTree(top, entries)),
  };
  const commands = until ? parsedLine({ event, facts }).commands : [];
  const writes = until && mayWrite(event) ? changesByCommand(event, facts) : undefined;
  for (const command of commands.slice(0, Math.max(commands.indexOf(until as SimpleCommand), 0))) {
    const play = command.name === 'git' ? own(GIT_STEPS, command.subcommand) : undefined;
    const step = stepOf(command, state, { event, facts });
    const changes = writes?.get(command) ?? [];
    const { does } = command.row;
    const hasEffect = play !== undefined || changes.length > 0 || does === 'removes';
    const putBack = hasEffect && !hasRunBy(command, until) ? keepChanges(state) : undefined;

    if (!play) write(state, changes, facts);
    else if (topOf(command, { event, facts }) === top) play(state, step);
    // Neither a folder nor the loss of an untracked file is a Change.
    const specs = !play && (does === 'removes' || does === 'makes-folders') ? (step.specs() ?? []) : [];
    if (does === 'makes-folders') state.folders.push(...specs.flatMap(({ literal }) => literal ?? []));
    else
      for (const name of specs.length > 0 ? state.work().keys() : [])
        if (selectsName(specs, name)) state.work().delete(name);
    putBack?.();
  }
  return state;
}

interface JudgedLine {
  event: Event;
  facts: Facts;
}

/** What a `git commit` of the line will hold. */
export function nextCommit(command: SimpleCommand, line: JudgedLine): ChangeSet {
  const top = topOf(command, line);
  const state = top === undefined ? undefined : stateBefore(top, line, command);
  if (!state) return NO_CHANGES;
  if (hasOption(command, '--amend') && resolveCommits(state.top, ['HEAD^2']).length > 0)
    state.merged = readTree(state.top, 'HEAD^2');
  return diffTrees(state.top, commit(state, stepOf(command, state, line)));
}

/** The other branch, while a merge is being finished. */
export function mergedTree(top: string): Tree | undefined {
  return statsOf(`${findCheckout(top)?.gitDir}/MERGE_HEAD`) && readTree(top, 'MERGE_HEAD');
}

/** Whether a command has run by the time that a later one starts. */
function hasRunBy({ branches }: SimpleCommand, later: SimpleCommand | undefined): boolean {
  return !branches || [...newestFirst(later?.branches)].includes(branches.item);
}

/**
 * A command that may not run, as in `git add . || git reset`, can add a change to a commit and cannot take one out.
 * The function that is returned puts back the changes that have been undone since.
 */
function keepChanges(state: CheckoutState): () => void {
  const kept = [state.index, state.work()].map((tree) => ({ tree, earlier: new Map(tree) }));
  return () => {
    for (const { tree, earlier } of kept)
      copy(earlier, tree, (name) => isSameFile(`${state.top}/${name}`, tree.get(name), state.head.get(name)));
  };
}

function topOf(command: SimpleCommand, { event: { cwd }, facts }: JudgedLine): string | undefined {
  return facts.checkout(workingDir(command, { cwd, root: cwd, facts }) ?? cwd)?.top;
}

function write({ top, index, work }: CheckoutState, changes: Change[], facts: Facts): void {
  const named = changes.flatMap((change) => {
    const name = inside(top, inRealFolder(change.path, facts));
    return name === undefined ? [] : { name, change };
  });
  const ignored = ignoredAmong(
    top,
    named.flatMap(({ name }) => (index.has(name) ? [] : name)),
  );
  for (const { name, change } of named.filter((each) => !ignored.includes(each.name))) {
    if (change.kind === 'delete') work().delete(name);
    else work().set(name, { mode: work().get(name)?.mode ?? FILE_MODE, written: change });
  }
}

/** Git tracks a link itself, and not what it leads to. */
function inRealFolder(path: string, facts: Facts): string {
  return `${facts.realPath(normalizePath(`${path}/..`)).replace(/\/$/, '')}/${baseName(path)}`;
}

function stepOf(command: SimpleCommand, { top, work }: CheckoutState, { event, facts }: JudgedLine): GitStep {
  const { commands, unresolved, globs } = parsedLine({ event, facts });
  const resolve = (word: string): string | undefined => {
    const path = operandPath(word, atWorkingDir(command), { cwd: event.cwd, root: top, facts });
    return path && (facts.realPath(path) === top ? top : inRealFolder(path, facts));
  };
  const read = (word: string): Pathspec | undefined =>
    unresolved.has(word)
      ? undefined
      : readPathspec(word, { top, resolve, shellNames: globs.has(word) ? () => [...work().keys()] : undefined });
  return {
    command,
    isForeseen: commands
      .slice(0, commands.indexOf(command))
      .every((each) => changesDir(each) || isGit(each, 'add', 'rm', 'commit', 'status')),
    specs(operands = operandsOf(command)) {
      const specs = operands.map(read);
      return command.isFed || specs.includes(undefined) ? undefined : (specs as Pathspec[]);
    },
  };
}
