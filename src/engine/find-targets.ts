// `command` and `paths`: which command of a shell line, or which file, a rule is about.

import { lineOf } from './event.ts';
import type { MatchContext } from './match-context.ts';
import { globsMatch, inside, locate, normalizePath } from './paths.ts';
import { search } from './regex.ts';
import { targetsOf } from './shell/command-files.ts';
import { commandMatches, guessCommands } from './shell/command-matches.ts';
import { operandPath, workingDir } from './shell/normalize-path.ts';
import { mayRun } from './shell/prefilter.ts';
import { seenBy } from './shell/runners.ts';
import { changesDir, type SimpleCommand } from './shell/shell-line.ts';

export interface MatchTarget {
  /** What to show as the match. */
  text: string;
  command?: SimpleCommand;
  /** The line does not parse, and only its words suggest the command. */
  guessed?: boolean;
}

const LONGEST_PATH = 4096;

/** What the rule's `command` and `paths` pick out of the event. Empty if they do not hold. */
export function findTargets(context: MatchContext): MatchTarget[] {
  const { rule, event } = context;
  if (rule.command || event.shell) {
    const [line] = event.field('command') ?? [];
    return line === undefined ? [] : commandsIn(line, context);
  }
  return (event.field('file_path') ?? []).filter((file) => pathMatches(file, context)).map((text) => ({ text }));
}

function commandsIn(line: string, context: MatchContext): MatchTarget[] {
  const { rule, facts } = context;
  const patterns = rule.command?.filter((pattern) => mayRun(pattern, line));
  if (patterns?.length === 0) return [];
  const reading = { ...context, ignoreCase: rule.ignoreCase };
  const picks = (command: SimpleCommand): boolean =>
    runsUnderFolder(command, context) &&
    (!patterns || patterns.some((pattern) => commandMatches(pattern, command, reading))) &&
    (!rule.paths || targetsOf(command).some((file) => operandMatches(file, command, context)));

  const { commands, parsed } = facts.parseShell(line, context.event.shell);
  const found = seenBy(context, commands)
    .filter(picks)
    .map((command) => ({ text: command.text || line, command }));
  if (found.length > 0 || parsed) return found;
  const guess = guessCommands(line).find(picks);
  return guess ? [{ text: guess.text, command: guess, guessed: true }] : [];
}

/** The files of a command that the rule's `paths` take in. */
export function matchingOperands(command: SimpleCommand, context: MatchContext): string[] {
  return targetsOf(command)
    .filter((text) => operandMatches(text, command, context))
    .map((text) => operandPath(text, command, context) ?? `/$unknown/${text}`);
}

function operandMatches(text: string, command: SimpleCommand, context: MatchContext): boolean {
  if (text === '' || text.length > LONGEST_PATH || text.includes('://')) return false;
  // Under an unknown variable, only the file's name can still match.
  return pathMatches(operandPath(text, command, context) ?? `/$unknown/${text}`, context);
}

/** Whether a rule that was brought in may judge the event: its file is under the rule's folder, or a command runs there. */
export function isUnderFolder(context: MatchContext): boolean {
  const { rule, event, facts } = context;
  if (rule.within === undefined) return true;
  if (!event.shell) return (event.field('file_path') ?? []).some((file) => isWithinFolder(file, context));
  const { commands } = facts.parseShell(lineOf(event), event.shell);
  const working = commands.filter((command) => !changesDir(command));
  const under = working.filter((command) => runsUnderFolder(command, context));
  if (!rule.pattern || under.length === working.length) return under.length > 0;
  return under.length > 0 && search(rule.pattern, under.map(({ text }) => text).join('\n')) !== undefined;
}

function runsUnderFolder(command: SimpleCommand, context: MatchContext): boolean {
  if (context.rule.within === undefined) return true;
  const dir = workingDir(command.runner ?? command, context);
  return dir !== undefined && isWithinFolder(dir, context);
}

function isWithinFolder(file: string, context: MatchContext): boolean {
  const folder = normalizePath(context.rule.within ?? '');
  return locate(file, context).some(({ path }) => inside(folder, path) !== undefined);
}

export function pathMatches(file: string, context: MatchContext): boolean {
  return locate(file, context).some((location) => globsMatch(context.rule.paths ?? [], location));
}
