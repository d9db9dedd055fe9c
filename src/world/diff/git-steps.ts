// What each git command of a line does to HEAD, the index and the work tree. Only copies in memory are changed.

import type { Texts } from '../../engine/changes/change.ts';
import { baseName, normalizePath } from '../../engine/paths.ts';
import { hasOption, operandsOf } from '../../engine/shell/read-arguments.ts';
import type { SimpleCommand } from '../../engine/shell/shell-line.ts';
import { listFiles, readTree, resolveCommits } from '../../util/ask-git.ts';
import { fileText } from '../../util/file-text.ts';
import { isDirectory } from '../../util/files.ts';
import { statsOf } from '../snapshot.ts';
import type { Trees } from './diff-trees.ts';
import { type Pathspec, selectsName } from './pathspecs.ts';
import { FILE_MODE, type Stored, type Tree } from './trees.ts';

/** A checkout, part of the way through a line. */
export interface CheckoutState {
  top: string;
  head: Tree;
  /** The tree before `head`, and the other branch if a merge is being finished. */
  parent(): Tree;
  merged?: Tree;
  index: Tree;
  work(): Tree;
}

export interface GitStep {
  command: SimpleCommand;
  /** Reads operands as pathspecs. Undefined if the line does not show what they name. */
  specs(operands?: string[]): Pathspec[] | undefined;
  /** No program has run before it that might have made a file unseen. */
  isForeseen: boolean;
}

const CHOSEN_BY_HAND = '-p --patch --interactive -e --edit --pathspec-from-file';

export const GIT_STEPS: Record<string, (state: CheckoutState, step: GitStep) => unknown> = {
  add,
  stage: add,
  rm: remove,
  mv: move,
  commit,
  reset,
  restore,
  stash,
  'update-index': addEverything,
  apply: (state, { command }) => hasOption(command, '--cached --index -3 --3way') && addEverything(state),
};

/** Makes `to` hold what `from` holds, for the names that are selected. */
function copy(from: Tree, to: Tree, selects: (name: string) => boolean): void {
  for (const name of [...new Set([...from.keys(), ...to.keys()])].filter(selects)) {
    const file = from.get(name);
    if (file) to.set(name, file);
    else to.delete(name);
  }
}

function addEverything({ work, index }: CheckoutState): void {
  copy(work(), index, () => true);
}

/** Git does nothing at all if one operand names no file. */
function isRefused(specs: Pathspec[], trees: Tree[], { isForeseen }: GitStep): boolean {
  const names = trees.flatMap((tree) => [...tree.keys()]);
  return isForeseen && specs.some((spec) => !spec.excludes && !names.some(spec.matches));
}

function add(state: CheckoutState, step: GitStep): void {
  const { top, index } = state;
  const { command } = step;
  if (hasOption(command, '-n --dry-run')) return;
  const specs = hasOption(command, `${CHOSEN_BY_HAND} -i`) ? undefined : step.specs();
  if (!specs) {
    addEverything(state);
    return;
  }
  const [work, isUpdate] = [state.work(), hasOption(command, '-u --update')];
  if (specs.length === 0 && !isUpdate && !hasOption(command, '-A --all')) return;
  const ignored = hasOption(command, '-f --force')
    ? listFiles(top, ['--others', '--', ...specs.map(({ literal }) => literal ?? '.')])
    : [];
  for (const name of ignored ?? [])
    if (selectsName(specs, name) && !work.has(name)) work.set(name, { mode: FILE_MODE });
  const isMissing = ({ literal }: Pathspec): boolean => literal === undefined || !statsOf(`${top}/${literal}`);
  if (isRefused(specs.filter(isMissing), [work, index], step)) return;

  if (hasOption(command, '-N --intent-to-add')) {
    for (const [name, file] of work)
      if (!index.has(name) && selectsName(specs, name)) index.set(name, { ...file, isIntent: true });
    return;
  }
  const keepsRemoved = hasOption(command, '--no-all --ignore-removal');
  copy(
    work,
    index,
    (name) => selectsName(specs, name) && (!isUpdate || index.has(name)) && (!keepsRemoved || work.has(name)),
  );
}

function remove(state: CheckoutState, step: GitStep): void {
  const { command } = step;
  const specs = step.specs();
  if (!specs) {
    addEverything(state);
    return;
  }
  const mayMiss = hasOption(command, '--ignore-unmatch');
  if (specs.length === 0 || hasOption(command, '-n --dry-run') || (!mayMiss && isRefused(specs, [state.index], step)))
    return;
  for (const name of [...state.index.keys()].filter((each) => selectsName(specs, each))) {
    state.index.delete(name);
    if (!hasOption(command, '--cached')) state.work().delete(name);
  }
}

function move(state: CheckoutState, step: GitStep): void {
  const sources = step.specs();
  const goal = sources?.pop()?.literal;
  if (!sources || goal === undefined) {
    addEverything(state);
    return;
  }
  if (hasOption(step.command, '-n --dry-run')) return;
  const work = state.work();
  const isIntoFolder =
    isDirectory(`${state.top}/${goal}`) || sources.length > 1 || step.command.words.at(-1)?.endsWith('/');
  for (const { matches, literal } of sources) {
    for (const [name, file] of [...state.index].filter(([each]) => matches(each))) {
      const from = literal ?? name;
      const to = normalizePath((isIntoFolder ? `${goal}/${baseName(from)}` : goal) + name.slice(from.length));
      const edited = work.get(name)?.oid ? work.get(name) : unmoved(`${state.top}/${name}`, work.get(name));
      for (const tree of [state.index, work]) tree.delete(name);
      state.index.set(to, file.oid ? file : unmoved(`${state.top}/${name}`, file));
      work.set(to, edited ?? file);
    }
  }
}

/** A file whose text is still on the disk under its old name. */
function unmoved(path: string, file: Stored = { mode: FILE_MODE }): Stored {
  const texts = (): Texts => ({ before: '', after: fileText(path) ?? '' });
  return { ...file, written: file.written ?? { path, kind: 'create', text: 'exact', texts } };
}

/** Returns what the commit is compared with, and what it holds. */
export function commit(state: CheckoutState, step: GitStep): Trees {
  const { command } = step;
  const { head, index, merged } = state;
  const specs = hasOption(command, '-p --patch --interactive --pathspec-from-file') ? undefined : step.specs();
  const isOnly = specs && (specs.length > 0 ? !hasOption(command, '-i --include') : hasOption(command, '-o --only'));
  const isTracked = (name: string): boolean => index.has(name) || (isOnly === true && head.has(name));
  const isNamed = (name: string): boolean => isTracked(name) && (!specs || selectsName(specs, name));
  const takesFiles = !specs || specs.length > 0 || hasOption(command, '-a --all');

  const target = new Map(isOnly ? head : index);
  for (const tree of takesFiles ? [target, index] : []) copy(state.work(), tree, isNamed);
  for (const [name, { isIntent }] of target) if (isIntent) target.delete(name);
  const base = hasOption(command, '--amend') ? state.parent() : head;
  if (!hasOption(command, '--dry-run')) Object.assign(state, { head: target, parent: () => base, merged: undefined });
  return { base, target, merged };
}

function reset(state: CheckoutState, step: GitStep): void {
  const { top, index } = state;
  const { command } = step;
  const [first = '', ...rest] = operandsOf(command);
  const mayBeRevision = first !== '' && command.words[command.words.indexOf(first) - 1] !== '--';
  const [revision] = mayBeRevision ? resolveCommits(top, [first]) : [];
  const specs = step.specs(revision ? rest : undefined);
  if (!specs || hasOption(command, CHOSEN_BY_HAND)) return;
  const isElsewhere = revision !== undefined && first !== 'HEAD';
  const source = isElsewhere ? readTree(top, revision) : state.head;
  if (isElsewhere && specs.length === 0)
    Object.assign(state, { head: source, parent: () => readTree(top, `${revision}^`) });
  if (hasOption(command, '--hard')) copy(source, state.work(), (name) => index.has(name) || source.has(name));
  if (!hasOption(command, '--soft')) copy(source, index, (name) => selectsName(specs, name));
}

function restore({ head, index, work }: CheckoutState, step: GitStep): void {
  const { command } = step;
  const specs = step.specs();
  if (!specs?.length || hasOption(command, `${CHOSEN_BY_HAND} -s --source`)) return;
  const isStaged = hasOption(command, '-S --staged');
  if (!isStaged || hasOption(command, '-W --worktree'))
    copy(isStaged ? head : index, work(), (name) => index.has(name) && selectsName(specs, name));
  if (isStaged) copy(head, index, (name) => selectsName(specs, name));
}

/** What `pop` and `apply` bring back is not followed. */
function stash({ head, index, work }: CheckoutState, step: GitStep): void {
  const { command } = step;
  const [verb = 'push', ...paths] = operandsOf(command);
  const specs = step.specs(verb === 'save' ? [] : paths);
  if (!specs || !['push', 'save'].includes(verb) || hasOption(command, `${CHOSEN_BY_HAND} -S --staged`)) return;
  const kept = hasOption(command, '-k --keep-index') ? index : head;
  const takesAll = hasOption(command, '-u --include-untracked -a --all');
  copy(kept, work(), (name) => (takesAll || index.has(name) || kept.has(name)) && selectsName(specs, name));
  copy(kept, index, (name) => selectsName(specs, name));
}
