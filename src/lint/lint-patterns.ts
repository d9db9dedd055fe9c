// Globs, regexes and command patterns that can never match what their author had in mind.

import { isPathField } from '../engine/read-field.ts';
import { patternsOf, type Test } from '../engine/rule.ts';
import { GAP, parsePattern } from '../engine/shell/parse-pattern.ts';
import { withSlotWords } from '../engine/slots.ts';
import { wildcardMatch } from '../engine/wildcard.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { type ReadRule, strayBars, testsOf } from '../rules/read/read-rule.ts';
import { regexTokens } from '../rules/read/regex-tokens.ts';
import { excerpt } from '../util/text.ts';

/** In capitals, since a route may be named `$id.tsx`. */
const VARIABLE = /(?<!\\)\$(?:\{[A-Za-z_]\w*[^}]*\}|[A-Z][A-Z_\d]+\b)/;
const HOME = /^!?\$(?:HOME|\{HOME\})\//;
const PLACEHOLDER = /\{\{\s*(?:(?:env|git|file|match)\.\w+|match|cwd|root|home|project\w*|file_path)\s*\}\}/i;
/** A line may spell other variables just as the pattern does. These are gone from it, or never were in it. */
const PATH_VARIABLE = /\$\{?(?:CLAUDE_PROJECT_DIR|PWD)\b\}?|\$\{(?:HOME|TMPDIR)\}/;
const UNREAD_REDIRECT = /(?:^| )(?:\d?[<>]&\S*|<<\S*)/;

export function* lintPatterns(read: ReadRule): Iterable<Diagnostic> {
  const { rule, keys } = read;
  const strays = strayBars(rule);
  for (const test of testsOf(read)) {
    for (const text of patternsOf(test)) yield* lintUnfilled(test.slots ? withSlotWords(text) : text, test, test.line);
    for (const { text } of test.operator === 'regex_match'
      ? test.regexes.filter((each) => strays.includes(each))
      : []) {
      const message = `"${excerpt(text, 80)}" has a "|" with nothing on one side, so it matches every text.`;
      const fix =
        'Remove the bar, or write "\\|" for a real one. Until then the rule does not judge what shell lines change.';
      yield at(test.line).urgent('invalid-regex', message, fix);
    }
  }
  if (rule.action !== 'allow') for (const text of rule.command ?? []) yield* lintSetAside(text, keys.line('command'));
}

function lintUnfilled(text: string, test: Test, line: number): Diagnostic[] {
  const redirect = test.operator === 'runs' ? UNREAD_REDIRECT.exec(text)?.[0].trim() : undefined;
  if (redirect)
    return [dead(line, `a command pattern cannot match "${redirect}".`, 'Leave it out, or use "pattern" for a regex.')];
  const found = PLACEHOLDER.exec(text)?.[0] ?? variableIn(text, test);
  if (!found) return [];
  const fix =
    test.operator === 'regex_match'
      ? 'Write the value itself. For those very characters, put a backslash before "$" or "{".'
      : 'Write the value itself. A path starts at the root of the project, or with "~/".';
  return [dead(line, `${found} is not filled in, so "${excerpt(text, 80)}" does not match its value.`, fix)];
}

function variableIn(text: string, test: Test & { field?: string }): string | undefined {
  if (test.operator === 'runs') return PATH_VARIABLE.exec(text)?.[0];
  if (test.operator === 'glob_match') return VARIABLE.exec(text.replace(HOME, ''))?.[0];
  if (test.operator !== 'regex_match') return isPathField(test.field ?? '') ? VARIABLE.exec(text)?.[0] : undefined;
  // In a regex, `$` is the end of the text, and nothing can follow that.
  const outsideClasses = regexTokens(text).map((token) => (token.length > 1 ? ' ' : token));
  return /\$\{?[A-Za-z_]\w*\}?/.exec(outsideClasses.join(''))?.[0];
}

/** `!operand` only keeps an operand from standing for a word of the pattern. It is no exception for the command. */
function lintSetAside(text: string, line: number): Diagnostic[] {
  if (text.startsWith('!'))
    return [
      dead(
        line,
        `"${excerpt(text, 80)}" starts with "!", which no program does.`,
        'To make an exception, use "unless" with the field this_command.',
      ),
    ];
  const { operands, setAside } = parsePattern(text);
  if (setAside.length === 0) return [];
  const words = operands.flatMap((word) => (word === GAP ? [] : word));
  const lastWord = text.split(' ').findLast((word) => word !== GAP && !/^!?-./.test(word)) ?? '';
  const mayMeet = (aside: string): boolean =>
    aside.includes('/') || words.some((word) => word.includes('*') || wildcardMatch(aside, word));
  if (!lastWord.startsWith('!') || (words.length > 0 && setAside.some(mayMeet))) return [];
  const fix = `To need an operand other than that, write "* ${lastWord}". To make an exception, use "unless".`;
  const message = `"${lastWord}" has no effect in "${excerpt(text, 80)}", because no other word could match that operand.`;
  return [dead(line, message, fix)];
}

function dead(line: number, message: string, fix: string): Diagnostic {
  return at(line).urgent('never-matches', message, fix);
}
