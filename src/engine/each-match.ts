// A rule whose conditions refer to "this match" or "this file" is tried on each of them by itself.

import { editedFile } from './event.ts';
import { matchingOperands } from './find-targets.ts';
import type { ChangedMatch, MatchContext } from './match-context.ts';
import { fieldValues, findField, isPathField, needOf } from './read-field.ts';
import { matchesOf, type TextMatch } from './regex.ts';
import { allConditions, type Condition, wantedConditions } from './rule.ts';
import { findInValue } from './test-condition.ts';

/** The context once for each match and each file that the conditions could mean. */
export function eachSubject(context: MatchContext, found: ChangedMatch[] | undefined, main: string): MatchContext[] {
  const slots = allConditions(context.rule).flatMap((condition) => condition.slots ?? []);
  if (slots.length === 0) return [context];
  const has = (kind: string): boolean => slots.some((slot) => slot.startsWith(`{{${kind}`));
  const { command, rule, event } = context;
  const operands =
    command && event.shell && rule.paths && has('file') ? matchingOperands(command, context) : [undefined];
  return operands.flatMap((operand) => {
    const matches = has('match') ? (found ?? matchesIn({ ...context, operand }, main)) : [context.found];
    return matches.map((match) => ({ ...context, operand, found: match }));
  });
}

/** What `pattern` matches, or else the first condition that finds something, or else the command or the file. */
function matchesIn(context: MatchContext, main: string): ChangedMatch[] {
  const { rule, command, event } = context;
  const finders = wantedConditions(rule).filter(
    ({ negated, slots, field }) => !negated && !slots && needOf(field) !== 'env',
  );
  const ofText = finders.filter(({ field }) => !isPathField(field) && !findField(field)?.isFromRoot);
  const tests: Condition[] = rule.pattern
    ? [{ field: main, operator: 'regex_match', regexes: rule.pattern }]
    : [...ofText.filter(({ field }) => findField(field)?.isMatch), ...ofText, ...finders];
  const whole = (text: string | undefined): TextMatch[] => (text === undefined ? [] : [{ text, index: 0 }]);
  const byTest = tests.map((test) =>
    [...(fieldValues(test, context) ?? [])].flatMap((value) =>
      test.operator === 'regex_match'
        ? test.regexes.flatMap((regex) => matchesOf(regex, value))
        : whole(findInValue(value, test, context)),
    ),
  );
  const matches = byTest.find((each) => each.length > 0) ?? whole(command?.text ?? editedFile(event) ?? '');
  return matches.map((match) => ({ ...match, side: 'after' }));
}
