// Conditions and globs, as `allow` reads them: what approves must hold for every value, and an exception for any.

import type { MatchContext } from '../match-context.ts';
import { globMatches, inside, type Location, locate, spellings } from '../paths.ts';
import { fieldValues, isPathField, needOf } from '../read-field.ts';
import { lookaheadHolds, search } from '../regex.ts';
import type { Condition, Glob } from '../rule.ts';
import { filledIn } from '../slots.ts';
import { findInText, findInValue, testCondition, textsOf } from '../test-condition.ts';

/** Whether a rule's `conditions` and `any` hold beyond doubt, and nothing under `unless` might. */
export function conditionsSurelyHold(context: MatchContext): boolean {
  const { conditions = [], any, unless = [] } = context.rule;
  const holds = (condition: Condition): boolean => surelyHolds(condition, context) === true;
  const mightHold = (exception: Condition): boolean =>
    surelyHolds({ ...exception, negated: !exception.negated }, context) === false;
  return conditions.every(holds) && (any?.some(holds) ?? true) && !unless.some(mightHold);
}

/** Undefined if the event lacks the field. */
export function surelyHolds(written: Condition, context: MatchContext): boolean | undefined {
  const condition = filledIn(written, context);
  // A slot without a value approves nothing, whichever way the condition is put.
  if (!condition) return false;
  const { field, negated } = condition;
  // History is asked whether it has such a value, and no call can add one to it in passing.
  if (needOf(field) === 'history' || needOf(field) === 'invoked')
    return testCondition(condition, context) !== undefined;
  const found = fieldValues(condition, context);
  if (found === undefined) return undefined;
  const values = [...found];
  if (negated) return !values.some((value) => mightMatch(condition, value, context));
  return values.length > 0 && values.every((value) => surelyMatches(condition, value, context));
}

/** Whether the globs take in the file with its links resolved, and leave out no spelling of it. */
export function globsSurelyMatch(globs: readonly Glob[], file: string, context: MatchContext): boolean {
  const locations = locate(file, context);
  const real = locations.at(-1) as Location;
  const isInRoot = inside(real.root, real.path) !== undefined;
  const including = globs.filter(({ excludes }) => !excludes);
  const takesIn = (glob: Glob): boolean => (isInRoot || glob.anchor !== 'name') && globMatches(glob, real);
  const leavesOut = (glob: Glob): boolean =>
    glob.excludes === true && locations.some((each) => globMatches(glob, each));
  return (including.length > 0 ? including.some(takesIn) : isInRoot) && !globs.some(leavesOut);
}

function surelyMatches(condition: Condition, value: string, context: MatchContext): boolean {
  const matches = (text: string): boolean => findInText(text, condition, context) !== undefined;
  if (!isPathField(condition.field)) return matches(value);
  if (condition.operator === 'glob_match') return globsSurelyMatch(condition.globs, value, context);
  const locations = locate(value, context);
  const real = spellings(locations.slice(-1));
  if (condition.operator !== 'regex_match') return real.some(matches);
  const all = spellings(locations);
  return condition.regexes.some(
    (regex) => lookaheadHolds(regex, all) && real.some((text) => search([regex], text) !== undefined),
  );
}

function mightMatch(condition: Condition, value: string, context: MatchContext): boolean {
  if (condition.operator === 'glob_match') return findInValue(value, condition, context) !== undefined;
  return textsOf(value, condition, context).some((text) => findInText(text, condition, context) !== undefined);
}
