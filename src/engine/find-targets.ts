// `command` and `paths`: which command of a shell line, or which file, a rule is about.

import type { MatchContext } from './match-context.ts';
import { globsMatch, locate } from './paths.ts';
import { commandMatches, guessCommands } from './shell/command-matches.ts';
import { operandPath } from './shell/normalize-path.ts';
import { PATTERN_FIRST } from './shell/options.ts';
import { GAP, parsePattern } from './shell/parse-pattern.ts';
import { mayRun } from './shell/prefilter.ts';
import type { SimpleCommand } from './shell/shell-line.ts';

export interface MatchTarget {
  /** What to show as the match. */
  text: string;
  command?: SimpleCommand;
  /** The line does not parse, and only its words suggest the command. */
  guessed?: boolean;
}

const LONGEST_PATH = 4096;
/** With one of these, `grep` and its like take their pattern from the flag, and their first operand is a file. */
const PATTERN_FLAG = /^(?:-[a-zA-Z]*[ef]$|-[ef]|--(?:regexp|file|expression|from-file))/;
const EMBEDDED_FILE = /^(?!--exclude|--ignore)(?:(?:--?[\w-]+|[io]f)=@?|(?:\w+=)?@)(.+)/;

/** What the rule's `command` and `paths` pick out of the event. Empty if they do not hold. */
export function findTargets(context: MatchContext): MatchTarget[] {
  const { rule, event } = context;
  if (rule.command || event.shell) {
    const [line] = event.field('command') ?? [];
    if (line === undefined) return [];
    return rule.action === 'allow' ? wholeLine(line, context) : commandsIn(line, context);
  }
  const files = event.field('file_path') ?? [];
  const matching = files.filter((file) => pathMatches(file, context));
  return rule.action === 'allow' && matching.length < files.length ? [] : matching.map((text) => ({ text }));
}

function commandsIn(line: string, context: MatchContext): MatchTarget[] {
  const { rule, facts } = context;
  const patterns = rule.command?.filter((pattern) => mayRun(pattern, line));
  if (patterns?.length === 0) return [];
  const reading = { ...context, ignoreCase: rule.ignoreCase };
  const picks = (command: SimpleCommand): boolean =>
    (!patterns || patterns.some((pattern) => commandMatches(pattern, command, reading))) &&
    (!rule.paths || filesOf(command).some((file) => operandMatches(file, command, context)));

  const { commands, parsed } = facts.parseShell(line);
  const found = commands.filter(picks).map((command) => ({ text: command.text || line, command }));
  if (found.length > 0 || parsed) return found;
  const guess = guessCommands(line).find(picks);
  return guess ? [{ text: guess.text, command: guess, guessed: true }] : [];
}

function wholeLine(line: string, context: MatchContext): MatchTarget[] {
  const { rule, event, facts } = context;
  const patterns = rule.command?.filter((pattern) => mayRun(pattern, line)) ?? [];
  if (patterns.length === 0 || event.shell === 'powershell') return [];
  const { commands, plain } = facts.parseShell(line);
  const covers = (pattern: string, command: SimpleCommand): boolean => {
    if (!commandMatches(pattern, command, { ...context, exact: true })) return false;
    const named = parsePattern(pattern).operands.flatMap((word) => (word === GAP ? [] : word));
    const isListed = (file: string): boolean =>
      (named.includes(file) && !file.includes('*')) || operandMatches(file, command, context);
    return !rule.paths || filesOf(command).every(isListed);
  };
  const covered = commands.every((command) => patterns.some((pattern) => covers(pattern, command)));
  return plain && covered && commands.length > 0 ? [{ text: line }] : [];
}

/** Whatever in a command may name a file: operands, redirects, and the `x` of `--file=x`, `if=x` and `@x`. */
function filesOf({ program, operands, flags, redirects }: SimpleCommand): string[] {
  const startsWithPattern = PATTERN_FIRST.test(program) && !flags.some(({ text }) => PATTERN_FLAG.test(text));
  const words = operands
    .slice(Number(startsWithPattern))
    .flatMap(({ text, flag }) => (flag === '-m' || flag === '--message' ? [] : text));
  const values = [...words, ...flags.map(({ text }) => text)].flatMap((word) => EMBEDDED_FILE.exec(word)?.[1] ?? []);
  return [...words, ...redirects, ...values];
}

function operandMatches(text: string, command: SimpleCommand, context: MatchContext): boolean {
  if (text === '' || text.length > LONGEST_PATH || text.includes('://')) return false;
  // Under an unknown variable, only the file's name can still match.
  return pathMatches(operandPath(text, command, context) ?? `/${text}`, context);
}

function pathMatches(file: string, context: MatchContext): boolean {
  const { paths = [], action } = context.rule;
  return locate(file, context, action === 'allow').some((location) => globsMatch(paths, location));
}
