import { FIND_ACTION, hasOption, valuesOf } from './read-arguments.ts';
import { type Dialect, isAssignment, type SimpleCommand } from './shell-line.ts';
import { windowsScript } from './windows-shells.ts';

/** Something that a command runs in its turn. `decides`: the outer command succeeds only if it does. */
export type Inner =
  | { kind: 'command'; words: string[]; decides: boolean; assignments?: string[]; dir?: string; isFed?: boolean }
  | { kind: 'script'; text: string; decides: boolean; options: string[]; dialect?: Dialect };

const SHELL_VALUE_FLAG = /^(?:[-+][a-zA-Z]*[oO]|--rcfile|--init-file)$/;

/** What a wrapper, shell, `eval` or `find` goes on to run. */
export function innerCommands(command: SimpleCommand): Inner[] {
  const { path, program, name, row, words, end } = command;
  const stdin = command.stdin?.mayEscape ? command.stdin.text.replaceAll('\\n', '\n') : command.stdin?.text;
  if (name === 'eval') return [script(words.join(' '))];
  // PowerShell's `$x = command` happens to parse as bash.
  if (path.startsWith('$') && words[0] === '=') return [{ kind: 'command', words: words.slice(1), decides: false }];
  const forWindows = windowsScript(program, words);
  if (forWindows) return [{ kind: 'script', text: forWindows, decides: true, options: [], dialect: 'powershell' }];
  if (name === 'trap') return [{ ...script(words[0] ?? ''), decides: false }];
  if (name === 'find') return findActions(words);
  if (name === 'git') return inSubmodules(command);
  if (name === 'env' && words[0] === '-S') return [script(words.slice(1).join(' '))];
  if (row.runs?.as === 'shell') return shellScript(words, stdin);
  if (row.runs?.as !== 'wrapper' || end === words.length || hasOption(command, row.inert)) return [];

  const { feeds: isFed, detached, chdir } = row.runs;
  const fed = isFed && stdin ? stdin.trim().split(/\s+/) : [];
  const assignments = words.slice(0, end).filter(isAssignment);
  const dir = valuesOf(command, chdir).at(-1);
  return [{ kind: 'command', words: [...words.slice(end), ...fed], decides: !detached, assignments, dir, isFed }];
}

function script(text: string, options: string[] = []): Inner {
  return { kind: 'script', text, decides: true, options };
}

function shellScript(words: string[], stdin: string | undefined): Inner[] {
  const isOption = (word: string, i: number): boolean =>
    /^[-+]\S*$/.test(word) || SHELL_VALUE_FLAG.test(words[i - 1] ?? '');
  const has = (letter: string): number => words.findIndex((word) => /^-[a-zA-Z]+$/.test(word) && word.includes(letter));
  const options = words.filter(isOption);
  const text = has('c') >= 0 ? words.find((word, i) => i > has('c') && !isOption(word, i)) : undefined;
  if (text !== undefined) return [script(text, options)];
  const readsStdin = has('s') >= 0 || options.length === words.length;
  return stdin !== undefined && readsStdin && has('n') < 0 ? [script(stdin, options)] : [];
}

function inSubmodules({ subcommand, operands, words }: SimpleCommand): Inner[] {
  const at = subcommand === 'submodule' ? operands.findIndex(({ text }) => text === 'foreach') : -1;
  const first = at < 0 ? undefined : operands[at + 1];
  return first ? [script(words.slice(first.at).join(' '))] : [];
}

function findActions(words: string[]): Inner[] {
  return words.flatMap((word, start): Inner[] => {
    if (!FIND_ACTION.test(word)) return [];
    const end = words.findIndex((other, i) => i > start && (other === ';' || other === '+'));
    return [{ kind: 'command', words: words.slice(start + 1, end < 0 ? undefined : end), decides: false, isFed: true }];
  });
}
