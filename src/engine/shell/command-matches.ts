import { newestFirst } from '../../util/chain.ts';
import { composed } from '../../util/text.ts';
import { byWayOf, fixedStart, type PathContext, resolve } from '../paths.ts';
import { cmdletNames, findProgram } from '../programs/programs.ts';
import { wildcardMatch } from '../wildcard.ts';
import { hasParameter } from './cmdlets.ts';
import { operandForms } from './normalize-path.ts';
import { type Choice, type CommandPattern, GAP, parsePattern, withNormalizedPath } from './parse-pattern.ts';
import { readArguments, valuesOf } from './read-arguments.ts';
import { type Flag, type Operand, owningFlag, type SimpleCommand } from './shell-line.ts';

export interface MatchOptions extends PathContext {
  ignoreCase?: boolean;
}

/** Whether a command may be one that the pattern means. A doubt counts as a match; `patternCovers` is the opposite. */
export function commandMatches(text: string, command: SimpleCommand, options: MatchOptions): boolean {
  const pattern = parsePattern(text);
  if (fitsPattern(pattern, command, options)) return true;
  const script = scriptRunBy(command);
  return script !== undefined && fitsPattern(pattern, script, options);
}

/** `bash deploy.sh --prod` as the command `deploy.sh --prod`. */
function scriptRunBy(command: SimpleCommand): SimpleCommand | undefined {
  const { row, operands, words, start } = command;
  if (!row.runsFile) return undefined;
  const isShell = row.runs?.as === 'shell' || row.does === 'reads';
  const isOption = ({ at, flag }: Operand): boolean =>
    flag !== undefined || (isShell && /^[-+]\w*o$/i.test(words[at - 1] ?? ''));
  const script = operands.find((operand) => operand.at >= start && !isOption(operand));
  if (!script || !(isShell || /\w\.\w+$/.test(script.text))) return undefined;
  const idle = isShell ? '-c -n -s' : `${row.script} ${row.inert}`;
  if (valuesOf({ ...command, end: script.at }, idle).length > 0) return undefined;
  return { ...command, ...readArguments(words.slice(script.at)) };
}

function hasProgram({ program, programPaths }: CommandPattern, command: SimpleCommand, options: MatchOptions): boolean {
  if (program.length + programPaths.length === 0) return true;
  const names = (command.cmdlet && cmdletNames(command.cmdlet)) || [command.program];
  if (command.program !== '' && program.some((name) => names.some((each) => wildcardMatch(name, each)))) return true;
  // A program without a folder is looked up on the PATH, unless a shell runs it as a script.
  const hasPlace = programPaths.length > 0 && /[/\\.]/.test(command.path);
  return hasPlace && fitsPath(programPaths, operandForms(command.path, command, options), options);
}

function fitsPattern(pattern: CommandPattern, command: SimpleCommand, options: MatchOptions): boolean {
  if (!hasProgram(pattern, command, options)) return false;

  if (showsHelp(command) && !pattern.flags.flat().some((flag) => flag === '--help' || flag === '-h')) return false;
  if (pattern.absentFlags.some((flag) => isSwitchedOn(flag, command))) return false;
  if (!hasAssignments(pattern, command) || !hasRedirects(pattern, command, options)) return false;
  const argumentsMatch = (wanted: CommandPattern): boolean =>
    wanted.flags.every((choice) =>
      choice.some((flag) => hasFlag(flag, command) || hasPathValue(flag, command, options)),
    ) && operandsNamed(wanted, command, options) !== undefined;
  const mayJoin = pattern.givenValues.size > 0 && pattern.setAside.length === 0;
  return argumentsMatch(pattern) || (mayJoin && argumentsMatch(withValuesJoined(pattern)));
}

/** `git push --help` pushes nothing. */
function showsHelp({ program, flags, words }: SimpleCommand): boolean {
  return (
    program === 'git' && (flags.some(({ text }) => text === '--help') || (words.length === 2 && words[1] === '-h'))
  );
}

/** The commands that a line which does not parse might hold, going by its words alone. */
export function guessCommands(line: string): SimpleCommand[] {
  const words = line.split(/[\s;|&(){}<>`'"]+/).filter((word) => word !== '' && word !== '$');
  return words.map((_, i) => {
    const rest = words.slice(i, i + 32);
    const surroundings = { redirects: [], assignments: undefined, dir: '.', after: undefined };
    return { ...readArguments(rest), text: rest.join(' '), ...surroundings };
  });
}

/** `--path ./crates/cli/` spells `--path=crates/cli`. */
function hasPathValue(wanted: string, command: SimpleCommand, options: MatchOptions): boolean {
  const [name, value] = wanted.split(/=(.*)/s);
  if (!value) return false;
  const given = command.flags.flatMap((flag) => (flag.name === name && (flag.values[0] ?? flag.next?.text)) || []);
  return given.some((text) => fitsPath(withNormalizedPath(value), operandForms(text, command, options), options));
}

export function hasFlag(wanted: string, { flags, name, cmdlet }: SimpleCommand): boolean {
  if (cmdlet) return hasParameter(wanted, flags);
  if (flags.some((flag) => spells(wanted, flag.text) || spellsWithNext(wanted, flag))) return true;
  if (findProgram(name)?.wordOptions || !/^-[A-Za-z0-9]+$/.test(wanted)) return false;
  return [...wanted.slice(1)].every((letter) => flags.some(({ letters }) => letters.includes(`-${letter}`)));
}

/** `--draft=false` and `--dry-run=none` are there, but switch nothing on. Of several, the last counts. */
function isSwitchedOn(wanted: string, command: SimpleCommand): boolean {
  const last = command.flags.findLast(({ text }) => spells(wanted, text));
  const isOff = last !== undefined && !wanted.includes('=') && /=(?:false|none|no|0)$/i.test(last.text);
  return !isOff && hasFlag(wanted, command);
}

/** `--force=x` spells `--force`, and `-XPOST` spells `-X=POST`. */
export function spells(wanted: string, flag: string): boolean {
  if (wanted[2] === '=' && flag[2] !== '=' && flag.length > 2)
    return wildcardMatch(wanted, `${flag.slice(0, 2)}=${flag.slice(2)}`);
  return wildcardMatch(wanted, flag) || wildcardMatch(wanted, flag.split('=', 1)[0] ?? '');
}

/** `--context prod` spells `--context=prod`. */
export function spellsWithNext(wanted: string, { text, next }: Flag): boolean {
  return next !== undefined && wanted.includes('=') && wildcardMatch(wanted, `${text}=${next.text}`);
}

/** Of two assignments to one variable, the later counts. */
export function hasAssignments({ assignments }: CommandPattern, command: SimpleCommand): boolean {
  return assignments.every(({ name, values }) => {
    for (const assignment of newestFirst(command.assignments)) {
      if (assignment.startsWith(`${name}=`)) return values.some((value) => wildcardMatch(value, assignment));
    }
    return false;
  });
}

/** In a pattern, `>` stands for `>>` too. */
function hasRedirects({ redirects }: CommandPattern, command: SimpleCommand, options: MatchOptions): boolean {
  return redirects.every((wanted) =>
    command.redirects.some(({ mode, file }) => {
      const hasMode = mode === wanted.mode || (mode === 'append' && wanted.mode === 'write');
      return hasMode && fitsPath(wanted.files, operandForms(file, command, options), options);
    }),
  );
}

/** The pattern with `--context prod` read as `--context=prod`, which may stand anywhere in the command. */
function withValuesJoined(pattern: CommandPattern): CommandPattern {
  const joined = new Map([...pattern.givenValues].filter(([flag]) => flag.some((each) => each.startsWith('--'))));
  const values: unknown[] = [...joined.values()];
  return {
    ...pattern,
    flags: pattern.flags.map(
      (flag) => joined.get(flag)?.flatMap((value) => flag.map((each) => `${each}=${value}`)) ?? flag,
    ),
    operands: pattern.operands.filter((word) => !values.includes(word)),
  };
}

/** How many of the command's operands the pattern's words take up. Undefined if they do not match. */
export function operandsNamed(
  pattern: CommandPattern,
  command: SimpleCommand,
  options: MatchOptions,
): number | undefined {
  if (pattern.operands.length === 0) return 0;
  const namedFlags = pattern.flags.flat();

  // How many of the pattern's words the operands so far can have used up.
  let positions = new Set([0]);
  const isDone = (): boolean => {
    for (const at of positions) if (pattern.operands[at] === GAP) positions.add(at + 1);
    return positions.has(pattern.operands.length);
  };
  for (const [i, operand] of command.operands.entries()) {
    if (isDone()) return i;
    const forms = formsOf(operand, command, options);
    if (fitsPath(pattern.setAside, forms, options)) continue;
    const flag = owningFlag(operand);
    const mayBeSkipped = flag !== undefined || operand.mayBeValue;
    const mayBeNamed = flag === undefined || namedFlags.includes(flag);
    const next = new Set<number>();
    for (const at of positions) {
      const word = pattern.operands[at] ?? GAP;
      if (word === GAP || mayBeSkipped) next.add(at);
      if (word !== GAP && mayBeNamed && fitsPath(word, forms, options)) next.add(at + 1);
    }
    if (next.size === 0) return undefined;
    positions = next;
  }
  return isDone() ? command.operands.length : undefined;
}

export function fitsPath(choice: Choice, forms: string[], { ignoreCase, facts }: MatchOptions): boolean {
  const cased = (text: string): string => composed(ignoreCase ? text.toLowerCase() : text);
  const paths = forms.flatMap((form) => (/^[/~]/.test(form) ? resolve('/', form, facts.home) : []));
  const formsFor = (word: string): string[] =>
    paths.length > 0 && /^[/~]/.test(word)
      ? [...forms, ...paths.flatMap((path) => byWayOf(fixedStart(word), path, facts) ?? [])]
      : forms;
  return choice.some((word) => {
    const wanted = cased(word);
    return formsFor(word).some((form) => wildcardMatch(wanted, cased(form)));
  });
}

const normalized = new WeakMap<Operand, { root: string; cwd: string; forms: string[] }>();

function formsOf(operand: Operand, command: SimpleCommand, where: PathContext): string[] {
  const known = normalized.get(operand);
  if (known?.root === where.root && known.cwd === where.cwd) return known.forms;
  const forms = operandForms(operand.text, command, where);
  normalized.set(operand, { root: where.root, cwd: where.cwd, forms });
  return forms;
}
