// `git.*`: the checkout that a file is in or a command runs in, as the line so far has left it.

import { newestFirst } from '../util/chain.ts';
import { fileOf } from './file-fields.ts';
import { isScratch } from './is-scratch.ts';
import { commandsBefore } from './line-fields.ts';
import type { FieldReader, MatchContext } from './match-context.ts';
import { baseName, inside, type PathContext } from './paths.ts';
import { atWorkingDir, operandPath, workingDir } from './shell/normalize-path.ts';
import { hasOption, leadingValuesOf, operandsOf, valuesOf } from './shell/read-arguments.ts';
import type { SimpleCommand } from './shell/shell-line.ts';
import type { GitState } from './world.ts';

const NEW_BRANCH = '-b -B -c -C --create --force-create --orphan --initial-branch';

/** Makes the reader of a field that is absent outside git. */
export function ofGit(read: (git: GitState) => string | boolean): FieldReader {
  return (context) => {
    const git = gitStateOf(context);
    return git && [String(read(git))];
  };
}

export function runsIn(context: MatchContext): string[] {
  const { command, facts, cwd } = context;
  if (command?.isElsewhere) return ['remote'];
  const dir = command ? repositoryDir(command, context) : cwd;
  if (dir !== undefined && facts.inProject(dir)) return ['project'];
  return [dir !== undefined && isScratch(dir, facts) ? 'temp' : 'outside'];
}

export function isDirty(context: MatchContext): string[] | undefined {
  const { event, facts, command } = context;
  const dir = fileOf(context) ?? (command && workingDir(command, context)) ?? event.cwd;
  const found = facts.work.isDirty(dir, event.whole ?? event, event.stage === 'before' ? command : undefined);
  return found === undefined ? undefined : [String(found)];
}

function gitStateOf(context: MatchContext): GitState | undefined {
  const { event, facts, command } = context;
  const dir = fileOf(context) ?? (command && repositoryDir(command, context)) ?? event.cwd;
  const stored = facts.git(dir);
  if (!command || (event.stage ?? 'before') !== 'before') return stored;

  const earlier = commandsBefore(context).filter(({ program }) => program === 'git');
  const states = [stored];
  for (const each of earlier) {
    const next = stateAfter(each, { dir, states }, context);
    if (next) states.push(next);
  }
  return states.at(-1);
}

function repositoryDir(command: SimpleCommand, where: PathContext): string | undefined {
  if (command.program !== 'git') return workingDir(command, where);
  const assigned = [...newestFirst(command.assignments)].find((each) => each.startsWith('GIT_DIR='));
  const gitDir = leadingValuesOf(command, '--git-dir').at(-1) ?? assigned?.slice('GIT_DIR='.length);
  return operandPath(gitDir ?? '.', atWorkingDir(command), where);
}

/** The state of the checkout at `dir` after a git command, if that changes it. `states` are its earlier states. */
function stateAfter(
  command: SimpleCommand,
  { dir, states }: { dir: string; states: (GitState | undefined)[] },
  where: PathContext,
): GitState | undefined {
  const { subcommand, words } = command;
  const [first, second, third] = operandsOf(command);
  const [named] = valuesOf(command, NEW_BRANCH);
  const current = states.at(-1);
  const pathOf = (word: string): string => operandPath(word, atWorkingDir(command), where) ?? '';
  const holdsDir = (word: string): boolean => inside(pathOf(word), dir) !== undefined && pathOf(word) !== '';

  if (subcommand === 'worktree' && first === 'add' && second && holdsDir(second))
    return { ...assumedGit(named ?? third ?? baseName(second)), isLinked: true };
  if (subcommand === 'init' && holdsDir(first ?? '.') && !where.facts.disk.kind(pathOf(`${first ?? '.'}/.git`)))
    return { ...assumedGit(named ?? 'main'), hasCommits: () => false };

  const topOf = (path = ''): string | undefined => where.facts.checkout(path)?.top;
  if (!current || topOf(repositoryDir(command, where)) !== topOf(dir)) return undefined;
  if (subcommand !== 'switch' && subcommand !== 'checkout') return undefined;
  if (named !== undefined) return { ...current, branch: named };
  if (hasOption(command, '-d --detach')) return { ...current, branch: 'HEAD' };
  if (first === '-') return { ...current, branch: states.at(-2)?.branch ?? current.previousBranch() ?? 'HEAD' };
  const namesFiles = (): boolean =>
    second !== undefined ||
    words.includes('--') ||
    (!current.isDefault(first ?? '') &&
      !current.hasBranch(first ?? '') &&
      !!where.facts.disk.kind(pathOf(first ?? '')));
  if (first === undefined || (subcommand === 'checkout' && namesFiles())) return undefined;
  return { ...current, branch: hasOption(command, '-t --track') ? first.slice(first.indexOf('/') + 1) : first };
}

/** A checkout of which only the branch is known. */
export function assumedGit(branch: string): GitState {
  return {
    branch,
    isDefault: isUsualDefault,
    isLinked: false,
    hasCommits: () => true,
    hasBranch: (name) => name === branch,
    previousBranch: () => undefined,
  };
}

export function isUsualDefault(branch: string): boolean {
  return branch === 'main' || branch === 'master';
}
