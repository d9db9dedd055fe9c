import { own } from '../../util/json.ts';
import { baseName } from '../paths.ts';
import { cmdletOf, takesValue } from './cmdlets.ts';
import { fullGitOption, withoutUndone } from './git-flags.ts';
import { FIND_ACTION, listed, SWITCH, VALUE_FLAGS, WORD_OPTIONS } from './options.ts';
import type { Dialect, Flag, Operand, SimpleCommand } from './shell-line.ts';

/** Sorts a command's words into its program, flags and operands. */
export function readArguments(
  [path = '', ...words]: string[],
  dialect: Dialect = 'bash',
): Pick<SimpleCommand, 'path' | 'program' | 'cmdlet' | 'words' | 'flags' | 'operands'> {
  const program = programName(path);
  const cmdlet = cmdletOf(path, dialect === 'powershell');
  const clusters = !WORD_OPTIONS.test(program) && !cmdlet;
  const flags: Flag[] = [];
  // With no folder named, `find` searches the one that it runs in.
  const operands: Operand[] = program === 'find' && /^-[a-z]{2}/.test(words[0] ?? '') ? [{ text: '.' }] : [];
  let valueFlags = own(VALUE_FLAGS, program);
  let subcommand: string | undefined;
  let role: Omit<Operand, 'text'> = {};
  let flagsEnded = false;

  for (let text of words) {
    if (flagsEnded || role.flag !== undefined || !isFlag(text, valueFlags)) {
      const operand = { text, ...role };
      operands.push(operand);
      const flag = flags.at(-1);
      if (flag && (role.flag !== undefined || role.mayBeValue)) flag.next = operand;
      if (program === 'find' && (text === ';' || text === '+')) flagsEnded = false;
      if (program === 'git' && subcommand === undefined && role.flag === undefined) {
        valueFlags = own(VALUE_FLAGS, `git ${text}`);
        subcommand = text;
      }
      role = {};
      continue;
    }
    if (subcommand && text.startsWith('--')) text = fullGitOption(subcommand, text);
    const { letters, glued } = clusters ? splitCluster(text, valueFlags) : { letters: [], glued: '' };
    const last = letters.at(-1) ?? text;
    flags.push({ text, letters });
    flagsEnded = text === '--' || (program === 'find' && FIND_ACTION.test(text));
    if (glued) operands.push({ text: glued, flag: last });
    if (glued || flagsEnded || text.includes('=')) role = {};
    else if (cmdlet ? takesValue(text) : listed(valueFlags, last)) role = { flag: last };
    else role = { mayBeValue: valueFlags === undefined && !SWITCH.test(text) };
  }
  const mayBeUndone = subcommand !== undefined && flags.some(({ text }) => text.startsWith('--no-'));
  return { path, program, cmdlet, words, flags: mayBeUndone ? withoutUndone(flags) : flags, operands };
}

export function programName(path: string): string {
  const name = baseName(path).toLowerCase();
  return ['.exe', '.cmd', '.bat'].includes(name.slice(-4)) ? name.slice(0, -4) : name;
}

/** `"-f is bad"` is a sentence, but `-m"a message"` and `--title="a b"` are flags. */
function isFlag(text: string, valueFlags: string | undefined): boolean {
  if (text.length < 2 || !text.startsWith('-')) return false;
  return !/^[^=]*\s/.test(text) || splitCluster(text, valueFlags).glued !== '';
}

/** `-am"text"` is `-a`, `-m` and a value. */
export function splitCluster(text: string, valueFlags: string | undefined): { letters: string[]; glued: string } {
  const letters: string[] = [];
  for (const letter of /^-([A-Za-z0-9]+)/.exec(text)?.[1] ?? '') {
    letters.push(`-${letter}`);
    if (listed(valueFlags, `-${letter}`)) return { letters, glued: text.slice(letters.length + 1) };
  }
  return { letters: text[letters.length + 1] === '-' ? [] : letters, glued: '' };
}
