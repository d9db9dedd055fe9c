import type { PathContext } from '../paths.ts';
import { wildcardMatch } from '../wildcard.ts';
import { operandForms } from './normalize-path.ts';
import { CMDLET, WORD_OPTIONS } from './options.ts';
import { type Choice, type CommandPattern, GAP, parsePattern } from './parse-pattern.ts';
import { readArguments } from './read-arguments.ts';
import type { Flag, Operand, SimpleCommand } from './shell-line.ts';

export interface MatchOptions extends PathContext {
  ignoreCase?: boolean;
  /** For `allow`: no flag that the pattern lacks, no folder before the program, and no guess at options' values. */
  exact?: boolean;
}

export function commandMatches(text: string, command: SimpleCommand, reading: MatchOptions): boolean {
  const pattern = parsePattern(text);
  const program = reading.exact ? command.path : command.program;
  if (program === '' || (reading.exact && /[/\\]/.test(program))) return false;
  if (!pattern.program.some((name) => wildcardMatch(name, program))) return false;
  const has = (wanted: string): boolean => hasFlag(wanted, command);
  if (!pattern.flags.every((choice) => choice.some(has)) || pattern.absentFlags.some(has)) return false;
  if (reading.exact && !command.flags.every((flag) => isListed(flag, pattern.flags.flat()))) return false;
  // A program may take `"-e w file"` for a flag, though it reads like a sentence.
  if (reading.exact && command.operands.some(({ text }) => /^-.*\s/.test(text))) return false;
  return operandsMatch(pattern, command, reading);
}

/** The commands that a line which does not parse might hold, going by its words alone. */
export function guessCommands(line: string): SimpleCommand[] {
  const words = line.split(/[\s;|&(){}<>`'"]+/).filter((word) => word !== '' && word !== '$');
  return words.map((_, i) => {
    const rest = words.slice(i, i + 32);
    return { ...readArguments(rest), text: rest.join(' '), redirects: [], dir: '.', after: [] };
  });
}

function hasFlag(wanted: string, { flags, program }: SimpleCommand): boolean {
  if (CMDLET.test(program)) return flags.some(({ text }) => holds(wanted.toLowerCase(), text.toLowerCase()));
  if (flags.some(({ text }) => holds(wanted, text))) return true;
  if (WORD_OPTIONS.test(program) || !/^-[A-Za-z0-9]+$/.test(wanted)) return false;
  return [...wanted.slice(1)].every((letter) => flags.some(({ letters }) => letters.includes(`-${letter}`)));
}

/** `--force=x` holds `--force`. */
function holds(wanted: string, flag: string): boolean {
  return wildcardMatch(wanted, flag) || wildcardMatch(wanted, flag.split('=', 1)[0] ?? '');
}

function isListed({ text, letters }: Flag, wanted: Choice): boolean {
  if (wanted.some((flag) => holds(flag, text))) return true;
  const known = (letter: string): boolean =>
    wanted.some((flag) => /^-\w+$/.test(flag) && flag.includes(letter[1] ?? ''));
  return letters.length === text.length - 1 && letters.every(known);
}

function operandsMatch(pattern: CommandPattern, command: SimpleCommand, reading: MatchOptions): boolean {
  if (pattern.operands.length === 0) return true;
  const cased = (text: string): string => (reading.ignoreCase ? text.toLowerCase() : text);
  const fits = (choice: Choice, operand: Operand): boolean =>
    formsOf(operand, command, reading).some((form) => choice.some((word) => wildcardMatch(cased(word), cased(form))));
  const namedFlags = pattern.flags.flat();
  const skippable = (operand: Operand): boolean =>
    operand.flag !== undefined || (operand.mayBeValue === true && !reading.exact);

  // How many of the pattern's words the operands so far can have used up.
  let positions = new Set([0]);
  const isDone = (): boolean => {
    for (const at of positions) if (pattern.operands[at] === GAP) positions.add(at + 1);
    return positions.has(pattern.operands.length);
  };
  for (const operand of command.operands) {
    if (isDone() && !reading.exact) return true;
    if (pattern.setAside.length > 0 && fits(pattern.setAside, operand)) {
      if (reading.exact) return false;
      continue;
    }
    const next = new Set<number>();
    for (const at of positions) {
      const word = pattern.operands[at];
      if (word === undefined || word === GAP || skippable(operand)) next.add(at);
      const eligible = operand.flag === undefined || namedFlags.includes(operand.flag);
      if (word !== undefined && word !== GAP && eligible && fits(word, operand)) next.add(at + 1);
    }
    if (next.size === 0) return false;
    positions = next;
  }
  return isDone();
}

const normalized = new WeakMap<Operand, { root: string; cwd: string; forms: string[] }>();

function formsOf(operand: Operand, command: SimpleCommand, where: PathContext): string[] {
  const known = normalized.get(operand);
  if (known?.root === where.root && known.cwd === where.cwd) return known.forms;
  const forms = operandForms(operand.text, command, where);
  normalized.set(operand, { root: where.root, cwd: where.cwd, forms });
  return forms;
}
