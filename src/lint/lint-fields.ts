// Conditions on a field that the event lacks, or on a value that the field never has.

import { FIELDS } from '../engine/fields.ts';
import { SPANS } from '../engine/history.ts';
import { computedFields, findField, listName, needOf } from '../engine/read-field.ts';
import { allConditions, type RuleBody } from '../engine/rule.ts';
import { type EventVariant, fieldsOf, isOftenAbsent } from '../hosts/claude/event-variants.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { keysOf, type ReadRule } from '../rules/read/read-rule.ts';
import { nearest } from '../util/nearest.ts';
import { excerpt } from '../util/text.ts';

const firstPart = (field: string): string => field.split('.')[0] ?? '';
/** Such as `git` and `session`. No tool's argument is meant by a name that starts with one. */
const GROUPS = [...SPANS, ...Object.keys(FIELDS).flatMap((name) => (name.includes('.') ? firstPart(name) : []))];
const RESULT_FIELDS = ['output', 'tool_response'];

export function* lintFields(read: ReadRule, variants: EventVariant[]): Iterable<Diagnostic> {
  yield* missingFields(read, variants);
  yield* impossibleValues(read.rule);
  yield* oftenAbsentFields(read.rule);
}

function* missingFields({ rule, keys }: ReadRule, variants: EventVariant[]): Iterable<Diagnostic> {
  const known = variants.flatMap((variant) => [...computedFields(variant.tools), ...fieldsOf(variant)]);
  const takesAnyTool = variants.some(({ tools }) => tools === 'any');
  const mayBeArgument = (field: string): boolean =>
    !RESULT_FIELDS.includes(firstPart(field)) && !(field.includes('.') && GROUPS.includes(firstPart(field)));
  const has = (field: string): boolean =>
    needOf(field) === 'env' ||
    known.includes(listName(field)) ||
    known.includes(firstPart(field)) ||
    (takesAnyTool && mayBeArgument(field));

  const needed = allConditions(rule)
    .filter(({ of }) => !of)
    .map(({ field, written = field, line = 1 }) => ({ field: written, line }));
  for (const { name, needs } of keysOf(rule)) {
    const isMet = (name === 'paths' && has('command')) || (name === 'tool_matcher' && rule.tools?.includes('*'));
    if (needs && !isMet) needed.push({ field: needs, line: keys.line(name) });
  }
  for (const { field, line } of needed) {
    const isPrompt = field === 'prompt' || field === 'user_prompt';
    if (!has(field) || (isPrompt && rule.command)) {
      const near = isPrompt ? 'turn.prompts' : nearest(field, known);
      const message = `${rule.events.join(', ')} events have no field "${field}", so this never holds.`;
      const fix = near ? `Did you mean "${near}"?` : 'Use a field that this event has, or another "event" or "when".';
      yield at(line).urgent('missing-field', message, fix);
    } else if (field.length > 5 && !field.includes('.') && !known.includes(field)) {
      // Any tool may have any field, so a near miss is only a doubt.
      const near = nearest(field, known);
      if (near)
        yield at(line).warning('missing-field', `no built-in tool has a field "${field}".`, `Did you mean "${near}"?`);
    }
  }
}

function* impossibleValues(rule: RuleBody): Iterable<Diagnostic> {
  for (const condition of allConditions(rule)) {
    const { field, line = 1 } = condition;
    const { type, needs, isMatch } = findField(field) ?? {};
    const isList =
      type !== 'number' &&
      (isMatch ||
        needs === 'history' ||
        needs === 'invoked' ||
        needs === 'work' ||
        /^(?:operands|redirects|piped_to|earlier_commands)$/.test(field));
    if (isList && (condition.operator === 'greater_than' || condition.operator === 'less_than')) {
      const message = `${field} is a list, so ${condition.operator} compares each of its values, and not their number.`;
      yield at(line)[field === 'operands' ? 'warning' : 'urgent']('never-matches', message, `Use ${field}.count.`);
    }
    if (needs === 'command' && !rule.command && !rule.paths) {
      const message = `"${field}" is about the command that "command" matched, and the rule has none.`;
      yield at(line).urgent('never-matches', message, 'Add "command".');
    }
    if (typeof type !== 'object' || condition.operator !== 'equals' || condition.ignoreCase) continue;
    const wrong = condition.texts.find((text) => !type.includes(text));
    if (wrong)
      yield at(line).urgent(
        'never-matches',
        `${field} is never "${excerpt(wrong, 60)}".`,
        `Use one of: ${type.join(', ')}.`,
      );
  }
}

function* oftenAbsentFields({ conditions = [], any = [], events }: RuleBody): Iterable<Diagnostic> {
  const isSure = (field: string): boolean =>
    conditions.some((other) => other.field === field && !other.negated) ||
    (field.startsWith('agent_') && events.every((event) => event.startsWith('subagent-')));
  for (const { field, negated, operator, line = 1 } of [...conditions, ...any]) {
    if (!negated || !isOftenAbsent(field) || isSure(field)) continue;
    const message = `many calls have no "${field}", and on those not_${operator} does not hold.`;
    yield at(line).warning('missing-field', message, `To take those in too, put ${operator} under "unless".`);
  }
}
