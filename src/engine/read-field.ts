// Looks a field's name up in FIELDS.

import { own } from '../util/json.ts';
import { remembering } from '../util/once.ts';
import type { Event } from './event.ts';
import { FIELDS, type Field, type Need } from './fields.ts';
import { SPANS } from './history.ts';
import type { FieldReader, MatchContext } from './match-context.ts';
import { allConditions, type Condition, type RuleBody } from './rule.ts';
import { otherFiles } from './work/work-fields.ts';

export type FieldName = Pick<Condition, 'field' | 'written' | 'of'>;

const COUNT = '.count';

export const findField = remembering((name): Field | undefined => {
  const list = name.endsWith(COUNT) ? findField(name.slice(0, -COUNT.length)) : undefined;
  if (list?.read) return countOf(list);
  const group = name.slice(0, Math.max(name.indexOf('.'), 0));
  if (group === 'env') return FIELDS['env.NAME'];
  if (group === 'SPAN') return undefined;
  const isHistory = SPANS.some((span) => span === group);
  return own(FIELDS, name) ?? (isHistory ? own(FIELDS, name.replace(group, 'SPAN')) : undefined);
});

function countOf(list: Field): Field {
  const read: FieldReader = (context, name) => {
    const values = fieldValues({ field: listName(name) }, context);
    return values && [String(list.type === 'path' ? new Set(values).size : [...values].length)];
  };
  return { ...list, type: 'number', read, isMatch: undefined, isFromRoot: undefined, followsLine: undefined };
}

/** The field whose values a `.count` counts, or the name itself. */
export function listName(name: string): string {
  return name.endsWith(COUNT) ? name.slice(0, -COUNT.length) : name;
}

/** The names of the fields that hookify works out itself, on a kind of tool or on any other event. */
export function computedFields(tool?: string): string[] {
  return Object.entries(FIELDS).flatMap(([name, { read, on }]) => {
    if (!read || (on && tool !== 'any' && !on.some((kind) => kind === tool))) return [];
    return name.startsWith('SPAN.') ? SPANS.map((span) => name.replace('SPAN', span)) : name;
  });
}

export function withCurrentName(written: string): FieldName {
  const field = Object.keys(FIELDS).find((name) => FIELDS[name]?.formerly?.includes(written));
  return field ? { field, written } : { field: written };
}

/** An old name such as `content` stands for its field only on a change to a file. Elsewhere it is a tool's argument. */
export function nameOn(event: Event, { field, written }: FieldName): string {
  return written && !event.subjects.file ? written : field;
}

/** A field's values, or undefined if there is no such field here. */
export function fieldValues(wanted: FieldName, context: MatchContext): Iterable<string> | undefined {
  const { event, facts } = context;
  const name = nameOn(event, wanted);
  const field = findField(name);
  if (!field?.read) return event.field(name);
  const stated = field.followsLine ? undefined : facts.stated?.(name);
  if (wanted.of && !stated) {
    const values = otherFiles(wanted.of, context).flatMap((file) => [
      ...(field.read?.({ ...context, event: file, operand: undefined }, name) ?? []),
    ]);
    return values.length > 0 ? values : undefined;
  }
  const lacksLine = (field.needs === 'line' || field.needs === 'command') && !event.shell && !event.view;
  return stated ?? (lacksLine ? event.field(name) : field.read(context, name));
}

/** The names that a rule's conditions and message read. */
export function fieldsRead(rule: RuleBody): string[] {
  return [...allConditions(rule).map(({ field }) => field), ...placeholdersIn(rule.message)];
}

export function placeholdersIn(text: string): string[] {
  return text.includes('{{') ? (text.match(/(?<=\{\{)[\w.]+(?=\}\})/g) ?? []) : [];
}

export function ruleNeeds(rule: RuleBody, ...needs: Need[]): boolean {
  const isNeeded = (name: string): boolean => needs.includes(needOf(name));
  const isRead = ({ field, of }: Condition): boolean => (of ? needs.includes('work') : isNeeded(field));
  return allConditions(rule).some(isRead) || placeholdersIn(rule.message).some(isNeeded);
}

export function needOf(name: string): Need {
  return findField(name)?.needs ?? 'call';
}

export function isPrivateField(name: string): boolean {
  return findField(name)?.isPrivate === true;
}

/** Whether a field's text may come from the disk, and not from the call. */
export function isFromFile(name: string, { change }: Event): boolean {
  const field = findField(name);
  if (field?.isPrivate) return field.needs !== 'env';
  return change !== undefined && field?.needs === 'call' && field.judges?.some((aspect) => aspect !== 'place') === true;
}

/** A tool's own argument is a path if its name ends like one. */
export function isPathField(name: string): boolean {
  return findField(name)?.type === 'path' || name.endsWith('file_path') || name.endsWith('notebook_path');
}

/** A check or the judge at a stop is given the turn's edits, and the judge always the last prompt. */
export function readsHistory(rule: RuleBody): boolean {
  const isAtStop = rule.check !== undefined && rule.events.some((event) => event.endsWith('stop'));
  return rule.judge !== undefined || isAtStop || ruleNeeds(rule, 'history', 'summary');
}
