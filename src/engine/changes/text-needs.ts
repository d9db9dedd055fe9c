// What a rule needs to know of a change, and so whether it can judge it before the call or only after.

import type { Condition, RuleBody } from '../rule.ts';
import { allConditions, readsField } from '../rule.ts';
import type { TextKnowledge } from './change.ts';

const NEW_TEXT = ['new_text', 'content', 'new_string'];
const OLD_TEXT = ['old_text', 'old_string'];
const SIZE_AND_TEXT = ['file.text', 'file.lines', 'file.growth'];

export const FILE_FIELDS = [...SIZE_AND_TEXT, 'file.change', 'file.edited', 'file.committed', 'file.in_project'];

export function isNewText(field: string): boolean {
  return NEW_TEXT.includes(field);
}

export function isOldText(field: string): boolean {
  return OLD_TEXT.includes(field);
}

export function judgesChanges({ events, command, matchesByAccident }: RuleBody): boolean {
  return !command && !matchesByAccident && (events.includes('file') || events.includes('all'));
}

export function readsText(rule: RuleBody): boolean {
  return (
    Boolean(rule.pattern ?? rule.adds ?? rule.judge) ||
    readsRemoved(rule) ||
    tests(rule, [...NEW_TEXT, ...SIZE_AND_TEXT])
  );
}

/** A rule that does not, such as "no edits on this branch", is not about where a program's output goes. */
export function namesPlaces(rule: RuleBody): boolean {
  return rule.paths !== undefined || tests(rule, ['file_path', 'file.in_project', 'file.change']);
}

/** Of the rules on text, only these are about a file that is deleted. */
export function readsRemoved(rule: RuleBody): boolean {
  return rule.removes !== undefined || tests(rule, [...OLD_TEXT, 'file.growth']);
}

/** Whether it needs more than the call's own arguments say. */
export function readsFile(rule: RuleBody): boolean {
  return Boolean(rule.adds ?? rule.removes) || readsField(rule, [...SIZE_AND_TEXT, 'file.change']);
}

/** Whether all that the rule needs is known before the call, given what is known of the text then. */
export function isSettledBefore(rule: RuleBody, known: TextKnowledge | 'unseen'): boolean {
  if (known === 'unseen' || known === 'exact') return known === 'exact';
  return !rule.check && (known === 'none' || !readsText(rule));
}

/** It fires on something that is there, so a text with gaps in it can show that it does. */
export function findsInRoughText(rule: RuleBody): boolean {
  const { conditions = [], any = [], unless = [], check } = rule;
  const isText = ({ field }: Condition): boolean => [...NEW_TEXT, ...SIZE_AND_TEXT].includes(field);
  const needsAll = (condition: Condition): boolean =>
    isText(condition) && (condition.negated || !isNewText(condition.field));
  return (
    !check && !rule.judge && !readsRemoved(rule) && !unless.some(isText) && ![...conditions, ...any].some(needsAll)
  );
}

function tests(rule: RuleBody, fields: string[]): boolean {
  return allConditions(rule).some(({ field }) => fields.includes(field));
}
