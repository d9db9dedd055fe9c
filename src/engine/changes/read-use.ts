import { own } from '../../util/json.ts';
import { gitOptions } from '../shell/git-options.ts';
import { innerCommands } from '../shell/inner-commands.ts';
import { each, listed, WRAPPERS } from '../shell/options.ts';
import type { ReadOptions } from '../shell/read-options.ts';
import { hasOption, readOptions, valuesOf } from '../shell/read-options.ts';
import type { Printed, ShellLine, SimpleCommand } from '../shell/shell-line.ts';
import { changesDir } from '../shell/shell-line.ts';
import type { Program, Role } from './programs.ts';
import { PROGRAMS, tableName } from './programs.ts';

/** One command, read by its row in the table of programs. */
export interface ProgramUse {
  does: Role;
  /** The files that it is given. For a copy, move or link, `target` is where they go. */
  files: string[];
  target?: string;
  /** The target is known to be a folder to put them in, or known not to be. */
  isInto?: boolean;
  /** What it writes, and the suffix of the copy that it keeps. */
  printed?: Printed;
  backup?: string;
  append?: boolean;
  keepsExisting?: boolean;
  /** For `dd`, what it reads as well. */
  input?: string;
}

const NOTHING: ProgramUse = { does: 'nothing', files: [] };
const HAS_TARGET: Role[] = ['copies', 'moves', 'renames', 'links'];
const PARAMETERS: Record<string, string> = {
  ...each('path literalpath filepath', 'path'),
  ...each('destination newname', 'destination'),
  ...each('value inputobject', 'value'),
  ...each('itemtype type', 'type'),
  name: 'name',
  pattern: 'pattern',
  ...each('encoding filter include exclude erroraction ea totalcount tail head first last context width', 'other'),
};

/** Undefined for a program that the table does not know. */
export function readUse(command: SimpleCommand, line: ShellLine): ProgramUse | undefined {
  const git = command.program === 'git' ? gitOptions(command) : undefined;
  const name = git ? `git ${git.subcommand}` : (command.cmdlet ?? tableName(command.program));
  const program = own(PROGRAMS, name);
  if (!program) return name === '' || changesDir(command) || runsOthers(command) ? NOTHING : undefined;
  if (program.positions) return readCmdlet(program, command, line);
  if (name === 'dd') return readDd(command);
  if (name === 'find' && command.words.includes('-delete')) return { does: 'removes', files: [] };

  const words = (git?.words ?? command.words).filter(
    (_, i, all) => ![1, 2].some((back) => listed(program.pairs, all[i - back] ?? '-')),
  );
  const options = readOptions(words, program.values, program.glued);
  if (hasOption(options, program.inert)) return program.does === 'interprets' ? undefined : NOTHING;
  if (hasOption(options, '--help --version')) return NOTHING;
  if (program.script) return readScripted(program, options, command);
  const append = hasOption(options, program.append);
  const use = { does: program.does, files: options.operands, printed: command.stdin, append };
  return HAS_TARGET.includes(program.does) ? { ...use, ...readTarget(program, options) } : use;
}

/** The commands that a wrapper or a shell runs are in the line too, and speak for themselves. */
function runsOthers({ program, words, stdin }: SimpleCommand): boolean {
  return own(WRAPPERS, program) !== undefined || innerCommands([program, ...words], stdin?.text).length > 0;
}

function readScripted(program: Program, options: ReadOptions, command: SimpleCommand): ProgramUse | undefined {
  const hasScript = hasOption(options, program.script);
  const operands = [...options.operands];
  const [suffix] = valuesOf(options, program.inPlace);
  // BSD's sed takes the suffix as a word of its own, and yq a subcommand before the expression.
  if (suffix === '' && /^(?:\.\w+|eval|e|)$/.test(operands[0] ?? '-') && operands.length > (hasScript ? 1 : 2))
    operands.shift();
  const files = operands.slice(hasScript ? 0 : 1);
  if (suffix !== undefined) return { does: 'edits', files, backup: program.glued && suffix };
  if (program.does !== 'interprets') return { does: program.does, files };
  const isFed = (operands[0] ?? '-') === '-' && command.stdin !== undefined;
  return hasScript || isFed ? { does: 'interprets', files: [] } : undefined;
}

function readTarget(program: Program, options: ReadOptions): Partial<ProgramUse> {
  const { operands } = options;
  const keepsExisting = hasOption(options, program.keeps);
  const [into] = valuesOf(options, program.into);
  if (into !== undefined) return { target: into, isInto: true, keepsExisting };
  if (program.does === 'links' && operands.length === 1) return { target: '.', isInto: true };
  const isItself = hasOption(options, '-T --no-target-directory') || (program.does === 'links' && keepsLink(options));
  return { files: operands.slice(0, -1), target: operands.at(-1), isInto: isItself ? false : undefined, keepsExisting };
}

function keepsLink(options: ReadOptions): boolean {
  return hasOption(options, '-n --no-dereference') && !options.operands.at(-1)?.endsWith('/');
}

function readDd({ words, stdin }: SimpleCommand): ProgramUse {
  const named = (key: string): string[] =>
    words.flatMap((word) => (word.startsWith(key) ? word.slice(key.length) : []));
  const [input] = named('if=');
  const isPlain = words.every((word) => /^(?:of|status)=/.test(word));
  return { does: 'writes', files: named('of='), input, printed: isPlain ? stdin : undefined };
}

function readCmdlet({ does, positions = [], append }: Program, command: SimpleCommand, line: ShellLine): ProgramUse {
  const options = readParameters(command.words, positions);
  const values = valuesOf(options, 'value');
  const [name] = valuesOf(options, 'name');
  const paths = valuesOf(options, 'path');
  const files = name === undefined ? paths : [`${paths[0] ?? '.'}/${name}`];
  if (hasOption(options, 'whatif')) return NOTHING;
  if (valuesOf(options, 'type').some((type) => /^d/i.test(type))) return { does: 'makes-folders', files };
  const isExact = !values.some((value) => line.unresolved.has(value));
  const printed = values.length === 0 ? command.stdin : { text: `${values.join('\n')}\n`, isExact };
  const [target] = valuesOf(options, 'destination');
  return { does: values.length === 0 ? does : 'writes', files, target, printed, append: hasOption(options, append) };
}

/** A parameter may be cut short. Bare words fill the places that no name has taken, and the last place takes the rest. */
function readParameters(words: string[], positions: string[]): ReadOptions {
  const flags = new Map<string, string[]>();
  const add = (name: string, value: string): unknown => flags.set(name, [...(flags.get(name) ?? []), value]);
  const bare: string[] = [];
  const queue = words.toReversed();
  for (let word = queue.pop(); word !== undefined; word = queue.pop()) {
    const [, written, glued] = /^-([a-z]+)(?::(.*))?$/is.exec(word) ?? [];
    const typed = written?.toLowerCase() ?? '';
    const name = Object.keys(PARAMETERS).find((each) => typed.length > 1 && each.startsWith(typed));
    if (written === undefined) bare.push(word);
    else if (name) add(PARAMETERS[name] ?? name, glued ?? queue.pop() ?? '');
    else add(typed, '');
  }
  const open = positions.filter((name) => !flags.has(name));
  for (const [i, word] of bare.entries()) add(open[i] ?? positions.at(-1) ?? 'path', word);
  return { flags, operands: [] };
}
