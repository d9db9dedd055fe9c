// What each git command of a line does to HEAD, the index and the work tree. Only copies in memory are changed.

import { NO_TEXT } from '../../engine/changes/change.ts';
import { baseName, normalizePath } from '../../engine/paths.ts';
import { hasOption, operandsOf, valuesOf } from '../../engine/shell/read-arguments.ts';
import type { SimpleCommand } from '../../engine/shell/shell-line.ts';
import { listFiles, readTree, resolveCommits } from '../../util/ask-git.ts';
import { isDirectory, statsOf } from '../../util/files.ts';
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
  /** The folders that the line has made, and the work tree from before its last `git stash`. */
  folders: string[];
  stashed?: Tree;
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
  checkout,
  stash,
  'update-index': addEverything,
  apply: (state, { command }) => hasOption(command, '--cached --index -3 --3way') && addEverything(state),
};

/** Makes `to` hold what `from` holds, for the names that are selected. */
export function copy(from: Tree, to: Tree, selects: (name: string) => boolean): void {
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
    // It stages removals all the same.
    copy(work, index, (name) => !work.has(name) && selectsName(specs, name));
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
    state.folders.includes(goal) ||
    isDirectory(`${state.top}/${goal}`) ||
    sources.length > 1 ||
    step.command.words.at(-1)?.endsWith('/');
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
  return {
    ...file,
    written: file.written ?? { path: '', origin: path, kind: 'create', ...NO_TEXT },
  };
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

function restore({ top, head, index, work }: CheckoutState, step: GitStep): void {
  const { command } = step;
  const specs = step.specs();
  if (!specs?.length || hasOption(command, CHOSEN_BY_HAND)) return;
  const [isStaged, [named]] = [
    hasOption(command, '-S --staged'),
    resolveCommits(top, valuesOf(command, '-s --source')),
  ];
  const usual = isStaged ? head : index;
  const source = named ? readTree(top, named) : usual;
  if (!isStaged || hasOption(command, '-W --worktree'))
    copy(source, work(), (name) => (index.has(name) || source.has(name)) && selectsName(specs, name));
  if (isStaged) copy(source, index, (name) => selectsName(specs, name));
}

/** A checkout of files. A change of branch leaves the uncommitted changes as they are. */
function checkout({ top, index, work }: CheckoutState, step: GitStep): void {
  const [first = '', ...rest] = operandsOf(step.command);
  const [revision] = resolveCommits(top, [first]);
  const specs = hasOption(step.command, `${CHOSEN_BY_HAND} -b -B --orphan`)
    ? []
    : step.specs(revision ? rest : undefined);
  if (!specs?.length) return;
  const source = revision ? readTree(top, revision) : index;
  for (const tree of [work(), index]) copy(source, tree, (name) => source.has(name) && selectsName(specs, name));
}

/** Only a stash that the line itself has made is followed back. */
function stash(state: CheckoutState, step: GitStep): void {
  const { head, index, work, stashed } = state;
  const { command } = step;
  const [verb = 'push', ...paths] = operandsOf(command);
  if (stashed && (verb === 'pop' || verb === 'apply')) copy(stashed, work(), () => true);
  const specs = step.specs(verb === 'save' ? [] : paths);
  if (!specs || !['push', 'save'].includes(verb) || hasOption(command, `${CHOSEN_BY_HAND} -S --staged`)) return;
  state.stashed = new Map(work());

  const kept = hasOption(command, '-k --keep-index') ? index : head;
  const takesAll = hasOption(command, '-u --include-untracked -a --all');
  copy(kept, work(), (name) => (takesAll || index.has(name) || kept.has(name)) && selectsName(specs, name));
  copy(kept, index, (name) => selectsName(specs, name));
}
