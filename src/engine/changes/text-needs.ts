// What a rule needs to know of a change, and so whether it can judge it before the call or only after.

import type { Event } from '../event.ts';
import type { Field } from '../fields.ts';
import { findField, ruleNeeds } from '../read-field.ts';
import { allConditions, type Condition, type RuleBody } from '../rule.ts';
import type { TextKnowledge } from './change.ts';
import { mayDoMoreThanRemove, mayWrite } from './may-touch.ts';

type Aspect = NonNullable<Field['judges']>[number];

export function judgesChanges({ events, command, matchesByAccident }: RuleBody): boolean {
  return !command && !matchesByAccident && (events.includes('file') || events.includes('all'));
}

export function readsText(rule: RuleBody): boolean {
  return Boolean(rule.pattern ?? rule.adds ?? rule.addsCode ?? rule.judge) || readsRemoved(rule) || tests(rule, 'text');
}

/** A rule that names no place, such as "no edits on this branch", ignores the files that only take a program's output. */
export function namesPlaces(rule: RuleBody): boolean {
  return rule.paths !== undefined || tests(rule, 'place');
}

/** Of the rules on text, only these are about a file that is deleted. */
export function readsRemoved(rule: RuleBody): boolean {
  return Boolean(rule.removes ?? rule.removesCode) || tests(rule, 'removal');
}

/** Whether it needs more than the call's own arguments say. */
export function readsFile(rule: RuleBody): boolean {
  return Boolean(rule.adds ?? rule.removes ?? rule.addsCode ?? rule.removesCode) || ruleNeeds(rule, 'change');
}

/** Whether all that the rule needs is known before the call, given what is known of the text then. */
export function isSettledBefore(rule: RuleBody, known: TextKnowledge | 'unseen'): boolean {
  if (known === 'unseen' || known === 'exact') return known === 'exact';
  return !rule.check && (known === 'none' || !readsText(rule));
}

/** Whether the rule fires only on text that is present, so that a partly known text is enough to show a match. */
export function findsInRoughText(rule: RuleBody): boolean {
  const needsWholeText = (condition: Condition): boolean =>
    judges(condition, 'text') &&
    Boolean(rule.unless?.includes(condition) || condition.negated || condition.field !== 'new_text');
  return !rule.check && !rule.judge && !readsRemoved(rule) && !allConditions(rule).some(needsWholeText);
}

/** Whether a line may make a change that this rule could fire on. */
export function mayConcern(rule: RuleBody, event: Event): boolean {
  return mayDoMoreThanRemove(event) || (mayWrite(event) && (!readsText(rule) || readsRemoved(rule)));
}

function tests(rule: RuleBody, aspect: Aspect): boolean {
  return allConditions(rule).some((condition) => judges(condition, aspect));
}

function judges({ field, of }: Condition, aspect: Aspect): boolean {
  return !of && findField(field)?.judges?.includes(aspect) === true;
}
