import { own } from '../../util/json.ts';
import { FIND_ACTION, listed, WRAPPERS, type Wrapper } from './options.ts';
import { programName, splitCluster } from './read-arguments.ts';
import { readOptions, valuesOf } from './read-options.ts';
import type { Dialect } from './shell-line.ts';
import { isAssignment } from './shell-line.ts';
import { windowsScript } from './windows-shells.ts';

/** Something that a command runs in its turn. `decides`: the outer command succeeds only if it does. */
export type Inner =
  | { kind: 'command'; words: string[]; decides: boolean; assignments?: string[]; dir?: string; isFed?: boolean }
  | { kind: 'script'; text: string; decides: boolean; options: string[]; dialect?: Dialect };

const SHELL_VALUE_FLAG = /^(?:[-+][a-zA-Z]*[oO]|--rcfile|--init-file)$/;
const SHELL = /^(?:sh|bash|zsh|dash|ksh|ash|fish|su)$/;

/** What a wrapper, shell, `eval` or `find` goes on to run. `stdin` is its input, where the line spells that out. */
export function innerCommands([path = '', ...words]: string[], stdin: string | undefined): Inner[] {
  const program = programName(path);
  if (program === 'eval') return [script(words.join(' '))];
  // PowerShell's `$x = command` happens to parse as bash.
  if (path.startsWith('$') && words[0] === '=') return [{ kind: 'command', words: words.slice(1), decides: false }];
  const forWindows = windowsScript(program, words);
  if (forWindows) return [{ kind: 'script', text: forWindows, decides: true, options: [], dialect: 'powershell' }];
  if (program === 'trap') return [{ ...script(words[0] ?? ''), decides: false }];
  if (program === 'find') return findActions(words);
  if (program === 'git') return inSubmodules(words);
  if (SHELL.test(program)) return shellScript(words, stdin);
  if (program === 'env' && words[0] === '-S') return [script(words.slice(1).join(' '))];
  const wrapper = own(WRAPPERS, program);
  const wrapped = wrapper ? unwrap(wrapper, words) : [];
  const fed = program === 'xargs' && stdin ? stdin.trim().split(/\s+/) : [];
  if (wrapped.length === 0) return [];
  const ownWords = words.slice(0, -wrapped.length);
  const assignments = ownWords.filter(isAssignment);
  const dir = valuesOf(readOptions(ownWords, wrapper?.values), wrapper?.chdir).at(-1);
  const isFed = program === 'xargs';
  return [{ kind: 'command', words: [...wrapped, ...fed], decides: !wrapper?.detached, assignments, dir, isFed }];
}

function script(text: string, options: string[] = []): Inner {
  return { kind: 'script', text, decides: true, options };
}

function unwrap({ values, operands = 0, inert }: Wrapper, words: string[]): string[] {
  let at = 0;
  for (let word = words[at]; word !== undefined && /^(?:-|\w+=)/.test(word); word = words[at]) {
    const { letters, glued } = splitCluster(word, values);
    if ([word, ...letters].some((flag) => listed(inert, flag))) return [];
    at += !glued && listed(values, letters.at(-1) ?? word) ? 2 : 1;
    if (word === '--') break;
  }
  return words.slice(at + operands);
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

function inSubmodules(words: string[]): Inner[] {
  const at = words.indexOf('foreach');
  if (at < 0 || !words.slice(0, at).includes('submodule')) return [];
  return [script(unwrap({}, words.slice(at + 1)).join(' '))];
}

function findActions(words: string[]): Inner[] {
  return words.flatMap((word, start): Inner[] => {
    if (!FIND_ACTION.test(word)) return [];
    const end = words.findIndex((other, i) => i > start && (other === ';' || other === '+'));
    return [{ kind: 'command', words: words.slice(start + 1, end < 0 ? undefined : end), decides: false, isFed: true }];
  });
}
