import { newestFirst } from '../../util/chain.ts';
import { composed } from '../../util/text.ts';
import { expandGlob } from '../changes/name-files.ts';
import { inside, isAbsolute, normalizePath, type PathContext } from '../paths.ts';
import { findProgram } from '../programs/programs.ts';
import { fitsPath, hasAssignments, hasFlag, spells, spellsWithNext } from '../shell/command-matches.ts';
import { operandForms, operandPath, spellOperand } from '../shell/normalize-path.ts';
import { type Choice, type CommandPattern, GAP, parsePattern } from '../shell/parse-pattern.ts';
import { isGit, programName } from '../shell/read-arguments.ts';
import { type FileRedirect, type Flag, type Operand, owningFlag, type SimpleCommand } from '../shell/shell-line.ts';
import { mayExpand, wildcardMatch } from '../wildcard.ts';

/** `hint` says how the pattern would have to change, where it comes close. */
export type Coverage = { covered: boolean; hint?: string };

type Placed = { command: SimpleCommand; where: PathContext };

const NOT_COVERED: Coverage = { covered: false };
/** A program may take `"-e w file"` for a flag, though it reads like a sentence. */
const FLAG_WITH_SPACE = /^-.*\s/;

/** `-XGET` is a flag with its value, and no cluster. */
const GLUED_VALUE = /^-\w*[A-Z]{3}/;

/** Whether a pattern names all that a command does: its program, variables, redirects, flags and operands. */
export function patternCovers(text: string, command: SimpleCommand, where: PathContext): Coverage {
  const pattern = parsePattern(text);
  if (/[/\\]/.test(command.path))
    return { covered: false, hint: 'it never approves a program with a folder before it' };
  const isProgram = pattern.barePrograms.some((name) => wildcardMatch(name, command.path));
  const isCovered =
    isProgram &&
    command.path !== '' &&
    coversAssignments(pattern, command) &&
    coversRedirects(pattern, command, where) &&
    pattern.flags.every((choice) => choice.some((flag) => hasFlag(flag, command))) &&
    !pattern.absentFlags.some((flag) => hasFlag(flag, command)) &&
    keepsValues(pattern, command, where) &&
    !command.operands.some(({ text }) => FLAG_WITH_SPACE.test(text) || isExcepted(text, pattern, { command, where }));
  const coverage = isCovered ? coversOperands(pattern, command, where) : NOT_COVERED;
  const unnamed = coverage.covered ? unnamedFlag(pattern, command) : undefined;
  return unnamed ? { covered: false, hint: `its pattern lacks the flag ${unnamed.text}` } : coverage;
}

function coversAssignments(pattern: CommandPattern, command: SimpleCommand): boolean {
  const named = pattern.assignments.flatMap(({ values }) => values);
  return hasAssignments(pattern, command) && [...newestFirst(command.assignments)].every((each) => fits(named, [each]));
}

function coversRedirects({ redirects }: CommandPattern, command: SimpleCommand, where: PathContext): boolean {
  const names = (wanted: (typeof redirects)[number], { mode, file }: FileRedirect): boolean =>
    mode === wanted.mode && surelyNames(wanted.files, file, { command, where });
  return (
    redirects.every((wanted) => command.redirects.some((each) => names(wanted, each))) &&
    command.redirects.every((each) => each.file === '/dev/null' || redirects.some((wanted) => names(wanted, each)))
  );
}

/** `-n dev` in the pattern does not let `-n prod` by, wherever else `dev` may stand. */
function keepsValues({ givenValues }: CommandPattern, command: SimpleCommand, where: PathContext): boolean {
  return command.flags.every(({ text, next }) => {
    const values = [...givenValues].flatMap(([flag, value]) => (flag.some((each) => spells(each, text)) ? value : []));
    return (
      !next || values.length === 0 || fits(values, [next.text]) || surelyNames(values, next.text, { command, where })
    );
  });
}

function unnamedFlag(pattern: CommandPattern, command: SimpleCommand): Flag | undefined {
  const named = pattern.flags.flat();
  const withValue = [...pattern.givenValues.keys()].flat();
  const isLetterNamed = (letter: string): boolean =>
    named.some((flag) => /^-\w+$/.test(flag) && !GLUED_VALUE.test(flag) && flag.includes(letter.slice(1)));
  const isNamed = (flag: Flag): boolean => {
    const { text, letters } = flag;
    // `--context prod` in the pattern does not let `--context=dev` by.
    if (text.includes('=') && withValue.some((each) => spells(each, text))) return false;
    if (named.some((each) => spells(each, text) || spellsWithNext(each, flag))) return true;
    return letters.length === text.length - 1 && letters.every(isLetterNamed);
  };
  return command.flags.find((flag) => !isNamed(flag));
}

/** `!operand` holds for any spelling of the operand, with or without its links resolved. */
function isExcepted(text: string, { setAside }: CommandPattern, { command, where }: Placed): boolean {
  if (setAside.length === 0) return false;
  if (mayExpand(text)) return true;
  const path = operandPath(text, command, where);
  const texts = path === undefined ? [text] : [text, where.facts.realPath(path)];
  // A link to a network share leads where no exception can be compared.
  if (texts[1]?.startsWith('//')) return true;
  return fits(setAside, [text, ...texts.flatMap((each) => operandForms(each, command, where))]);
}

function coversOperands(pattern: CommandPattern, command: SimpleCommand, where: PathContext): Coverage {
  const operands = operandsToName(pattern, command);
  const words = pattern.operands;
  const names = (word: Choice, { text }: Operand): boolean => surelyNames(word, text, { command, where });
  if (words.includes(GAP)) return { covered: namesAll(words, operands, names) };

  const head = operands.slice(0, words.length);
  const isVerbatim = (word: Choice, { text }: Operand): boolean => fits(word, [text]);
  if (namesAll(words, head, isVerbatim) && stopsAtSubcommand(command, head)) return { covered: true };
  if (!namesAll(words, head, names)) return NOT_COVERED;
  const extra = operands.slice(words.length).find((operand) => !names(words.at(-1) as Choice, operand));
  if (!extra) return { covered: true };
  const hint = `"${head.at(-1)?.text}" is a target, so "${extra.text}" is not approved with it. To take any operands, end the pattern with ...`;
  return { covered: false, hint };
}

/** All operands, but for the values of those flags that the pattern names with no value, or as `--flag=value`. */
function operandsToName(pattern: CommandPattern, command: SimpleCommand): Operand[] {
  const named = pattern.flags.flat();
  const withValue = [...pattern.givenValues.keys()].flat();
  const joined = command.flags
    .filter((flag) => named.some((each) => spellsWithNext(each, flag)))
    .map(({ next }) => next);
  return command.operands.filter((operand) => {
    const flag = owningFlag(operand);
    return !joined.includes(operand) && (flag === undefined || withValue.includes(flag));
  });
}

/** Whether the words name the operands from the first to the last. A last word may name several, as in `rm build/*`. */
function namesAll(
  words: CommandPattern['operands'],
  operands: Operand[],
  names: (word: Choice, operand: Operand) => boolean,
): boolean {
  // `reached[n]`: the words so far can name the first n operands.
  let reached = [true, ...operands.map(() => false)];
  for (const [i, word] of words.entries()) {
    const next = [word === GAP && reached[0] === true];
    for (const [n, operand] of operands.entries()) {
      const mayTake = reached[n] || (i === words.length - 1 && next[n]);
      next.push(Boolean(word === GAP ? reached[n + 1] || next[n] : mayTake && names(word, operand)));
    }
    reached = next;
  }
  return reached.at(-1) === true;
}

/** The value of an option may stand before the subcommand, as in `npm --prefix web test`, but is never one itself. */
function stopsAtSubcommand({ program, row }: SimpleCommand, head: Operand[]): boolean {
  const isValue = ({ flag }: Operand): boolean => flag !== undefined && flag !== row.runs?.after;
  const words = head.filter((operand) => !isValue(operand)).flatMap(({ text, flag }) => (flag ? [flag, text] : text));
  return !head.slice(-1).some(isValue) && isSubcommand(program, words);
}

/** Whether these words, after the program, name a subcommand of it and nothing more. */
function isSubcommand(program: string, words: string[]): boolean {
  const [first, ...rest] = words;
  const row = findProgram(program);
  if (first === undefined || !row) return first === undefined;
  const names = (subcommand: string): boolean => {
    const parts = subcommand.split(' ');
    return parts.length === words.length && parts.every((part, i) => fits(part.split('|'), [words[i] ?? '']));
  };
  const isLauncher = row.runs?.launches && (row.runs.after ?? first) === first;
  const isFollowed = findProgram(first, row)?.runs?.launches || (isLauncher && row.runs?.after);
  const [launched, ...operands] = isFollowed ? rest : words;
  const launches =
    Boolean(isFollowed || isLauncher) && launched !== undefined && isSubcommand(programName(launched), operands);
  return launches || (row.subcommands ?? []).some(names);
}

/** Whether a word names the operand wherever it leads: through a link, and for a shell glob, to each of its files. */
function surelyNames(choice: Choice, text: string, placed: Placed): boolean {
  const { command, where } = placed;
  const words = isGit(command, 'push', 'fetch', 'pull')
    ? choice.filter((word) => refspecShape(word) === refspecShape(text))
    : choice;
  const { written, linked } = spellOperand(text, command, where);
  const isNamed = (forms: string[]): boolean => fitsPath(words, certain(forms, placed), where);
  if (!isNamed(linked ?? written) || mayClimbFromLink(text, placed)) return false;
  if (!mayExpand(text) || text.includes('://')) return true;

  const path = operandPath(text, command, where);
  const { paths = [], isComplete = false } = path === undefined ? {} : expandGlob(path, where.facts.disk);
  const staysNamed = (file: string): boolean => {
    const { linked } = spellOperand(text.endsWith('/') ? `${file}/` : file, command, where);
    return !linked || isNamed(linked);
  };
  return isComplete && paths.every(staysNamed);
}

/** A path is tidied as text, but after a link, `..` leads to the parent of the link's target. */
function mayClimbFromLink(text: string, { command, where }: Placed): boolean {
  const [, before] = /^(.*\/|)\.\.(?:\/|$)/s.exec(text) ?? [];
  if (before === undefined) return false;
  const names = before.split('/');
  const isPlain = (way: string): boolean => {
    const dir = operandPath(way || '.', command, where);
    return dir !== undefined && where.facts.realPath(dir) === dir;
  };
  return mayExpand(before) || !names.every((_, i) => isPlain(names.slice(0, i).join('/')));
}

/** `+` forces a push and `:` names another branch to write, so no wildcard may stand for either. */
function refspecShape(text: string): string {
  return text.replace(/(?!^\+)[^:]/gs, '');
}

/** Outside the root, `build` is not the `build` that the rule means. */
function certain(forms: string[], { command, where }: Placed): string[] {
  const dir = operandPath('.', command, where);
  const isAtHome = dir !== undefined && inside(normalizePath(where.root), where.facts.settledPath(dir)) !== undefined;
  const isAnchored = (form: string): boolean =>
    isAbsolute(form) || form.startsWith('~') || form.startsWith('$TMPDIR') || form.includes('://');
  return isAtHome ? forms : forms.filter(isAnchored);
}

function fits(choice: Choice, forms: string[]): boolean {
  return forms.some((form) => choice.some((word) => wildcardMatch(composed(word), composed(form))));
}
