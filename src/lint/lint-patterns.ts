// Globs, regexes and command patterns that can never match what their author had in mind.

import { isPathField } from '../engine/fields.ts';
import type { Test } from '../engine/rule.ts';
import { allConditions, patternsOf } from '../engine/rule.ts';
import { GAP, parsePattern } from '../engine/shell/parse-pattern.ts';
import { wildcardMatch } from '../engine/wildcard.ts';
import type { Remark } from '../rules/finding.ts';
import { urgent, warning } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { strayBars } from '../rules/read/read-rule.ts';
import { regexTokens } from '../rules/read/regex-tokens.ts';
import { excerpt } from '../util/text.ts';

/** In capitals, since a route may be named `$id.tsx`. */
const VARIABLE = /(?<!\\)\$(?:\{[A-Za-z_]\w*[^}]*\}|[A-Z][A-Z_\d]+\b)/;
const HOME = /^!?\$(?:HOME|\{HOME\})\//;
const PLACEHOLDER = /\{\{\s*(?:env\.\w+|match|cwd|root|home|project\w*|git\.\w+|file_path)\s*\}\}/i;
/** A line may spell other variables just as the pattern does. These are gone from it, or never were in it. */
const PATH_VARIABLE = /\$\{?(?:CLAUDE_PROJECT_DIR|PWD)\b\}?|\$\{(?:HOME|TMPDIR)\}/;
const UNREAD_REDIRECT = /(?:^| )(?:\d?[<>]&\S*|<<\S*)/;
const OFTEN_ABSENT = [
  ...['agent_type', 'agent_id', 'mcp_server', 'description', 'timeout', 'run_in_background'],
  ...['dangerouslyDisableSandbox', 'allowed_domains', 'replace_all', 'offset', 'limit', 'subagent_type'],
];

export function lintPatterns(read: ReadRule): Remark[] {
  const { rule, keys, lines } = read;
  const tests: [Test, number][] = [
    [{ operator: 'glob_match', globs: rule.paths ?? [] }, keys.line('paths')],
    ...(['pattern', 'adds', 'removes'] as const).map((key): [Test, number] => [
      { operator: 'regex_match', regexes: rule[key] ?? [] },
      keys.line(key),
    ]),
    [{ operator: 'runs', texts: rule.command ?? [] }, keys.line('command')],
    ...allConditions(rule).map((condition): [Test, number] => [condition, lines.get(condition) ?? 1]),
  ];
  const commands = rule.action === 'allow' ? [] : (rule.command ?? []);
  return [
    ...tests.flatMap(([test, line]) => patternsOf(test).flatMap((text) => lintUnfilled(text, test, line))),
    ...commands.flatMap((text) => lintSetAside(text, keys.line('command'))),
    ...lintAbsentFields(read),
    ...strayBars(rule).map((regex) => {
      const line = tests.find(([test]) => test.operator === 'regex_match' && test.regexes.includes(regex))?.[1] ?? 1;
      const message = `"${excerpt(regex.text, 80)}" has a "|" with nothing on one side, so it matches every text.`;
      const fix =
        'Remove the bar, or write "\\|" for a real one. Until then the rule does not judge what shell lines change.';
      return urgent(warning('invalid-regex', { line, message, fix }));
    }),
  ];
}

function lintUnfilled(text: string, test: Test, line: number): Remark[] {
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
function lintSetAside(text: string, line: number): Remark[] {
  const { operands, setAside } = parsePattern(text);
  if (setAside.length === 0) return [];
  const words = operands.flatMap((word) => (word === GAP ? [] : word));
  const lastWord = text.split(' ').findLast((word) => word !== GAP && !/^!?-./.test(word)) ?? '';
  const mayMeet = (aside: string): boolean =>
    aside.includes('/') || words.some((word) => word.includes('*') || wildcardMatch(aside, word));
  if (!lastWord.startsWith('!') || (words.length > 0 && setAside.some(mayMeet))) return [];
  const fix = `To need an operand other than that, write "* ${lastWord}". To make an exception, use "unless".`;
  return [
    dead(
      line,
      `"${lastWord}" has no effect in "${excerpt(text, 80)}", as no other word could match that operand.`,
      fix,
    ),
  ];
}

function lintAbsentFields({ rule, lines }: ReadRule): Remark[] {
  const { conditions = [], any = [], events } = rule;
  const isSure = (field: string): boolean =>
    conditions.some((other) => other.field === field && !other.negated) ||
    (field.startsWith('agent_') && events.every((event) => event.startsWith('subagent-')));
  return [...conditions, ...any]
    .filter(({ field, negated }) => negated && OFTEN_ABSENT.includes(field) && !isSure(field))
    .map((condition) => {
      const { field, operator } = condition;
      const message = `many calls have no "${field}", and on those not_${operator} does not hold.`;
      return warning('missing-field', {
        line: lines.get(condition) ?? 1,
        message,
        fix: `To take those in too, put ${operator} under "unless".`,
      });
    });
}

function dead(line: number, message: string, fix: string): Remark {
  return urgent(warning('never-matches', { line, message, fix }));
}
