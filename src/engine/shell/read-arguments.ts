// The one reader of a command's options. It goes by the program's row in `PROGRAMS`.

import { baseName } from '../paths.ts';
import { listed, type Program, type ProgramOptions } from '../programs/program.ts';
import { findProgram, tableName } from '../programs/programs.ts';
import { cmdletOf, takesValue } from './cmdlets.ts';
import { type Arguments, type Dialect, type Flag, isAssignment } from './shell-line.ts';

const UNKNOWN: Program = {};
/** Flags that take no value in any common program. */
const SWITCH = /^--(?:no-.*|force|verbose|quiet|silent|global|yes|all|recursive|dry-run)$/;
const SHORT_FORMS: Record<string, string> = { '-f': '--force', '-n': '--dry-run' };

/** The flags of `find` that start another command. */
export const FIND_ACTION = /^-(?:exec|ok)(?:dir)?$/;

/** Sorts a command's words into its program, subcommand, flags and operands. */
export function readArguments([path = '', ...words]: string[], dialect: Dialect = 'bash'): Arguments {
  const program = programName(path);
  const cmdlet = cmdletOf(path, dialect === 'powershell');
  const name = cmdlet ?? tableName(program);
  const row = findProgram(name) ?? UNKNOWN;
  const read: Arguments = {
    path,
    program,
    name,
    cmdlet,
    row,
    subcommand: '',
    words,
    flags: [],
    operands: [],
    start: 0,
    end: words.length,
  };
  // With no folder named, `find` searches the one that it runs in.
  if (name === 'find' && /^-[a-z]{2}/.test(words[0] ?? '')) read.operands.push({ text: '.', at: 0 });

  let options: ProgramOptions = cmdlet ? { wordOptions: true } : row;
  let flagsEnded = false;
  /** The last flag, while the next word may be its value. */
  let open: Flag | undefined;
  for (const [at, text] of words.entries()) {
    const isValue = open !== undefined && open.values.length < valueCount(open, options, cmdlet);
    const isSure = isValue && (options.isComplete || cmdlet !== undefined);
    if (!isSure && !flagsEnded && isFlag(text, options)) {
      const flag = readFlag(text, at, options);
      const [glued] = flag.letters.length > 0 ? flag.values : [];
      read.flags.push(flag);
      if (glued && options.isComplete) read.operands.push({ text: glued, at, flag: flag.name });
      flagsEnded = text === '--' || (name === 'find' && FIND_ACTION.test(text));
      open = flagsEnded || flag.values.length > 0 ? undefined : flag;
      continue;
    }
    const mayBeValue = open !== undefined && !isSure && !options.isComplete && !SWITCH.test(open.text);
    const operand = { text, at, flag: isValue ? open?.name : undefined, mayBeValue };
    read.operands.push(operand);
    if (open && (isValue || mayBeValue)) open.next ??= operand;
    if (isValue) open?.values.push(text);
    if (!isValue || operand.flag === read.row.runs?.after) options = afterOperand(read, options);
    if (!isValue || !listed(options.pairs, operand.flag ?? '') || open?.values.length === 2) open = undefined;
    if (name === 'find' && (text === ';' || text === '+')) flagsEnded = false;
  }
  if (name === 'git' && read.flags.some(({ text }) => text.startsWith('--no-'))) read.flags = withoutUndone(read.flags);
  return read;
}

/** The newest operand may be a subcommand, or the start of a command that is run. Returns the options that hold after it. */
function afterOperand(read: Arguments, options: ProgramOptions): ProgramOptions {
  const { row, words, start, end } = read;
  if (!(row.commands ?? row.runs) || end < words.length) return options;
  const { text = '', at = 0 } = read.operands.at(-1) ?? {};
  const earlier = operandsOf(read).filter((word) => word !== '-' && !isAssignment(word)).length - 1;
  const child = earlier === 0 ? findProgram(text, row) : undefined;
  if (child || !row.runs) {
    Object.assign(read, {
      row: child ?? UNKNOWN,
      subcommand: start > 0 ? `${read.subcommand} ${text}` : text,
      start: at + 1,
    });
    if (options.isComplete) return read.row;
    return { wordOptions: options.wordOptions, ...child, values: `${options.values ?? ''} ${child?.values ?? ''}` };
  }
  const isOwn = row.runs.as === 'wrapper' && (text === '-' || isAssignment(text));
  if (isOwn || (row.runs.operands && earlier < row.runs.operands)) return options;
  read.end = at;
  return UNKNOWN;
}

function valueCount({ name }: Flag, { values, pairs, switches }: ProgramOptions, cmdlet: string | undefined): number {
  if (cmdlet) return Number(takesValue(name));
  if (listed(pairs, name)) return 2;
  const isNoSwitch = switches !== undefined && name.startsWith('--') && !listed(switches, name) && !SWITCH.test(name);
  return Number(isNoSwitch || listed(values, name));
}

function readFlag(written: string, at: number, options: ProgramOptions): Flag {
  const text = options.abbreviates && written.startsWith('--') ? spelledOut(written, options.abbreviates) : written;
  const { letters, glued } = splitCluster(text, options);
  const equals = text.indexOf('=');
  const name = letters.at(-1) ?? (equals < 0 ? text : text.slice(0, equals));
  const value = glued || (equals < 0 ? undefined : text.slice(equals + 1));
  return { text, at, name, letters, values: value === undefined ? [] : [value] };
}

/** `"-f is bad"` is a sentence, but `-m"a message"` and `--title="a b"` are flags. */
function isFlag(text: string, options: ProgramOptions): boolean {
  if (text.length < 2 || !text.startsWith('-')) return false;
  return !/^[^=]*\s/.test(text) || splitCluster(text, options).glued !== '';
}

/** `-am"text"` is `-a`, `-m` and a value. */
function splitCluster(
  text: string,
  { values, glued, wordOptions }: ProgramOptions,
): { letters: string[]; glued: string } {
  const letters: string[] = [];
  for (const letter of (!wordOptions && /^-([A-Za-z0-9]+)/.exec(text)?.[1]) || '') {
    letters.push(`-${letter}`);
    if (listed(values, `-${letter}`) || listed(glued, `-${letter}`))
      return { letters, glued: text.slice(letters.length + 1) };
  }
  return { letters: text[letters.length + 1] === '-' ? [] : letters, glued: '' };
}

/** `--har` is `--hard`, if no other option starts like that. */
function spelledOut(flag: string, longOptions: string): string {
  const [, start = '', value = ''] = /^--([\w-]+)(=.*)?$/s.exec(flag) ?? [];
  const [only, other] =
    !start || listed(longOptions, start) ? [] : longOptions.split(' ').filter((name) => name.startsWith(start));
  return only && !other ? `--${only}${value}` : flag;
}

/** In git, `--no-x` and `--x` undo each other. */
function withoutUndone(flags: Flag[]): Flag[] {
  const lastAt = new Map(flags.map(({ text }, i) => [text, i]));
  const opposite = (text: string): string => {
    const long = SHORT_FORMS[text] ?? text;
    return long.startsWith('--no-') ? `--${long.slice('--no-'.length)}` : `--no-${long.slice(2)}`;
  };
  return flags.filter(({ text }, i) => (lastAt.get(opposite(text)) ?? -1) < i);
}

export function programName(path: string): string {
  const name = baseName(path).toLowerCase();
  return ['.exe', '.cmd', '.bat'].includes(name.slice(-4)) ? name.slice(0, -4) : name;
}

/** The operands of the program itself: neither its subcommand, nor the values of its flags, nor a command that it runs. */
export function operandsOf({ operands, start, end }: Arguments): string[] {
  return operands.flatMap(({ text, at, flag }) => (flag === undefined && at >= start && at < end ? text : []));
}

/** The values of the listed flags, in order. A flag that takes none has ''. Flags before a subcommand are left out. */
export function valuesOf(
  { flags, start, end }: Pick<Arguments, 'flags' | 'start' | 'end'>,
  list: string | undefined,
): string[] {
  return flags.flatMap(({ at, name, letters, values }) => {
    if (at < start || at >= end) return [];
    if (listed(list, name)) return values.at(-1) ?? '';
    return letters.some((letter) => listed(list, letter)) ? '' : [];
  });
}

/** The same for the flags before the subcommand, such as git's `-C`. */
export function leadingValuesOf({ flags, start }: Arguments, list: string): string[] {
  return valuesOf({ flags, start: 0, end: start }, list);
}

export function hasOption(command: Arguments, list: string | undefined): boolean {
  return valuesOf(command, list).length > 0;
}

export function isGit({ name, subcommand }: Arguments, ...subcommands: string[]): boolean {
  return name === 'git' && subcommands.includes(subcommand);
}
