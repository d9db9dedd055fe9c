import { type Chain, extended } from '../../util/chain.ts';
import { isAbsolute } from '../paths.ts';
import type { SimpleCommand } from './shell-line.ts';

/** What commands can change for those that follow. A subshell works on a copy. */
export interface ShellState {
  dir: string;
  /** Where `cd -` and `popd` lead. */
  previousDir: string;
  pushedDirs: Chain<string>;
  variables: Map<string, string>;
  exported: Chain<string>;
  errexit: boolean;
  pipefail: boolean;
}

export function newShellState(): ShellState {
  const dirs = { dir: '.', previousDir: '.', pushedDirs: undefined };
  return { ...dirs, variables: new Map(), exported: undefined, errexit: false, pipefail: false };
}

/** Does to the state what a builtin does to its shell. */
export function applyBuiltin(shell: ShellState, { program, row, words, operands }: SimpleCommand): void {
  if (program === 'set') setOptions(shell, words);
  if (program === 'read' || program === 'unset') for (const { text } of operands) shell.variables.delete(text);
  const move = row.changesDir;
  if (!move) return;
  const { dir, previousDir, pushedDirs } = shell;
  const target = operands[0]?.text ?? '~';
  if (move === 'pop' || (move === 'push' && operands.length === 0)) {
    shell.dir = pushedDirs?.item ?? dir;
    shell.pushedDirs = pushedDirs?.earlier;
  } else {
    shell.dir = target === '-' ? previousDir : dirAfter(dir, target);
  }
  if (move === 'push') shell.pushedDirs = extended(shell.pushedDirs, [dir]);
  shell.previousDir = dir;
}

export function setOptions(shell: ShellState, words: string[]): void {
  for (const [i, word] of words.entries()) {
    if (word === 'pipefail' || word === 'errexit') shell[word] = words[i - 1]?.startsWith('-') ?? false;
    else if (/^[-+][a-z]*e[a-z]*$/.test(word)) shell.errexit = word.startsWith('-');
  }
}

/** Where a `cd` leads from a folder. Both are as the line spells them. */
export function dirAfter(dir: string, target: string): string {
  const restarts = isAbsolute(target) || /^(?:~|\$(?!PWD\b))/.test(target);
  return restarts ? target : `${dir}/${target.replace(/^\$PWD\b/, '.')}`;
}
