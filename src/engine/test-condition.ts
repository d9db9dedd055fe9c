import { composed } from '../util/text.ts';
import { shownMatch } from './changes/match-text.ts';
import { type PastCommand, pastCommands } from './history-fields.ts';
import type { MatchContext } from './match-context.ts';
import { globMatchesText, globsMatch, isAbsolute, locate, normalizePath, selects, spellings } from './paths.ts';
import { fieldValues, findField, isFromFile, isPathField, needOf } from './read-field.ts';
import { lookaheadHolds, mayMatch, search } from './regex.ts';
import { type Comparison, type Condition, type Glob, patternsOf, type Regex } from './rule.ts';
import { commandMatches } from './shell/command-matches.ts';
import { mayRun } from './shell/prefilter.ts';
import { seenBy } from './shell/runners.ts';
import type { SimpleCommand } from './shell/shell-line.ts';
import { filledIn } from './slots.ts';

const COMPARISONS: Record<Comparison, (value: string, text: string) => boolean> = {
  contains: (value, text) => value.includes(text),
  equals: (value, text) => value === text,
  starts_with: (value, text) => value.startsWith(text),
  ends_with: (value, text) => value.endsWith(text),
  greater_than: (value, text) => value.trim() !== '' && Number(value) > Number(text),
  less_than: (value, text) => value.trim() !== '' && Number(value) < Number(text),
};

/** If the condition holds, the text that it found; that is '' for a `not_` operator. */
export function testCondition(written: Condition, context: MatchContext): string | undefined {
  const condition = filledIn(written, context);
  if (!condition) return undefined;
  let found: string | undefined;
  if (condition.operator === 'runs' && findField(condition.field)?.type === 'commands') {
    found = findPastCommand(condition.texts, condition, context)?.command.text;
  } else {
    const values = fieldValues(condition, context);
    if (values === undefined) return undefined;
    found = findInValues(values, condition, context);
  }
  if (condition.negated) return found === undefined ? '' : undefined;
  // `{{match}}` must not become a way to read a variable without trust.
  if (found === undefined || needOf(condition.field) === 'env') return found && '';
  return condition.of || isFromFile(condition.field, context.event) ? shownMatch(found, context) : found;
}

export function describeCondition(condition: Condition): string {
  const patterns = patternsOf(condition).join(', ');
  const files = condition.of ? ` of ${condition.of.map(({ text }) => text).join(', ')}` : '';
  return `${condition.written ?? condition.field}${files} ${condition.negated ? 'not_' : ''}${condition.operator} ${patterns}`;
}

function findInValues(values: Iterable<string>, condition: Condition, context: MatchContext): string | undefined {
  for (const value of values) {
    const found = findInValue(value, condition, context);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function findInValue(value: string, condition: Condition, context: MatchContext): string | undefined {
  if (condition.operator === 'glob_match' && isPathField(condition.field)) {
    return locate(value, context).some((location) => globsMatch(condition.globs, location)) ? value : undefined;
  }
  const texts = textsOf(value, condition, context);
  const isOpen = (regex: Regex): boolean => texts.length === 1 || lookaheadHolds(regex, texts);
  const open =
    condition.operator === 'regex_match' ? { ...condition, regexes: condition.regexes.filter(isOpen) } : condition;
  for (const text of texts) {
    const found = findInText(text, open, context);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The spellings of one value: a path as given, absolute and from the root; for a regex, also a command without its quotes, and the strings in JSON. */
export function textsOf(value: string, { field, operator }: Condition, context: MatchContext): string[] {
  if (isPathField(field)) return [...new Set([value, ...spellings(locate(value, context))])];
  const { command } = context;
  if (field === 'this_command' && operator === 'regex_match' && command)
    return [...new Set([value, [command.path, ...command.words].join(' ')])];
  if (field === 'tool_name') return [value, ...context.event.toolAliases];
  return operator === 'regex_match' ? [value, ...context.event.decoded(field)] : [value];
}

export function findInText(value: string, condition: Condition, context: MatchContext): string | undefined {
  const { ignoreCase } = condition;
  switch (condition.operator) {
    case 'regex_match':
      return search(condition.regexes, value);
    case 'glob_match':
      return globsMatchText(condition, value, context) ? value : undefined;
    case 'runs': {
      // The picked command's text alone has lost the variables and the folder that its line gave it.
      const picked = condition.field === 'this_command' ? context.command : undefined;
      const patterns = condition.texts.filter((pattern) => picked || mayRun(pattern, value));
      if (patterns.length === 0) return undefined;
      const commands = picked ? [picked] : context.facts.parseShell(value, context.event.shell).commands;
      const reading = { ...context, ignoreCase };
      return seenBy(context, commands).find((command) =>
        patterns.some((pattern) => commandMatches(pattern, command, reading)),
      )?.text;
    }
    default: {
      const compare = COMPARISONS[condition.operator];
      const subject = ignoreCase ? value.toLowerCase() : value;
      return condition.texts.find((text) => compare(subject, ignoreCase ? text.toLowerCase() : text));
    }
  }
}

function globsMatchText({ field, globs }: Condition & { globs: Glob[] }, text: string, context: MatchContext): boolean {
  if (!findField(field)?.isFromRoot) return selects(globs, (glob) => globMatchesText(glob, text));
  // A commit may hold thousands of files, so most are ruled out by their text alone.
  const isRuledOut = (glob: Glob): boolean =>
    !glob.excludes && glob.anchor === 'root' && !mayMatch(glob, composed(text));
  if (globs.every(isRuledOut)) return false;
  const { facts } = context;
  const root = normalizePath(context.root);
  return globsMatch(globs, {
    path: normalizePath(isAbsolute(text) ? text : `${root}/${text}`),
    root,
    home: facts.home,
    facts,
  });
}

/** The newest command in a history field that one of the patterns means. */
export function findPastCommand(
  patterns: string[],
  { field, ignoreCase }: Pick<Condition, 'field' | 'ignoreCase'>,
  context: MatchContext,
): PastCommand | undefined {
  for (const past of pastCommands(field, context, (line) => patterns.some((each) => mayRun(each, line)))) {
    const reading = { ...past.where, ignoreCase };
    const isMeant = (each: SimpleCommand): boolean =>
      patterns.some((pattern) => commandMatches(pattern, each, reading));
    if (seenBy(context, [past.command]).some(isMeant)) return past;
  }
  return undefined;
}
