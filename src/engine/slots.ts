// `{{file.path}}`, `{{match}}` and their like in a condition. A regex or a glob is compiled with a plain word in the
// place of each slot, and the value is put there at run time, escaped.

import { composed, literalSource } from '../util/text.ts';
import { headOf } from './changes/changed-matches.ts';
import { namedFile } from './file-fields.ts';
import { matchVariable } from './fill-message.ts';
import type { MatchContext } from './match-context.ts';
import { isAbsolute, normalizePath } from './paths.ts';
import { fieldValues } from './read-field.ts';
import type { Condition, Glob, Regex } from './rule.ts';

const SLOT =
  /(?<!\\)\{\{(?:file\.dir\}\}(?:\/\.\.(?=\/))*|(?:file_path|file\.(?:path|name|stem)|match(?:\.\w+)?)\}\})/g;
const WORD_START = 'hkslot';
const WORD = /hkslot([\da-f]+)hk/g;

/** Gives the value of a slot as it is written, or undefined if it has none here. */
type Filler = (slot: string) => string | undefined;

export function slotsIn(text: string): string[] {
  return text.includes('{{') ? (text.match(SLOT) ?? []) : [];
}

/** The pattern as it is compiled. */
export function withSlotWords(text: string): string {
  const hex = (slot: string): string => [...slot].map((char) => char.charCodeAt(0).toString(16)).join('');
  return text.replace(SLOT, (slot) => `${WORD_START}${hex(slot)}hk`);
}

/** The glob as it reads where `{{file.dir}}` is the root, since no path has a `.` for a folder. */
export function withoutDirSlots(text: string): string {
  const marked = text.replace(SLOT, (slot) => (isDirSlot(slot) ? '\0' : slot));
  return marked.replaceAll('\0/', '').replace(/^!?/, '$&./');
}

export function isDirSlot(slot: string): boolean {
  return slot.startsWith('{{file.dir');
}

/** The condition with its slots filled in. Undefined if one of them has no value here. */
export function filledIn(condition: Condition, context: MatchContext): Condition | undefined {
  if (!condition.slots) return condition;
  const values = new Map(condition.slots.map((slot) => [slot, slotValue(slot, context)]));
  if ([...values.values()].includes(undefined)) return undefined;
  const fill: Filler = (slot) => values.get(slot);
  const common = { slots: undefined, of: condition.of?.map((glob) => filledGlob(glob, fill)) };
  if (condition.operator === 'regex_match')
    return { ...condition, ...common, regexes: condition.regexes.map((regex) => filledRegex(regex, fill)) };
  if (condition.operator === 'glob_match')
    return { ...condition, ...common, globs: condition.globs.map((glob) => filledGlob(glob, fill)) };
  const literal = (value = ''): string => (condition.operator === 'runs' ? value.replace(/[^\w/]/gu, '\\$&') : value);
  return {
    ...condition,
    ...common,
    texts: condition.texts.map((text) => text.replace(SLOT, (slot) => literal(fill(slot)))),
  };
}

function slotValue(slot: string, context: MatchContext): string | undefined {
  const [name = '', up = ''] = slot.slice('{{'.length).split('}}');
  if (name === 'match') return context.found && headOf(context.found);
  if (name.startsWith('match.')) return matchVariable(name.slice('match.'.length), context);
  if (name === 'file_path') return namedFile(context);
  const [value] = fieldValues({ field: name }, context) ?? [];
  return value !== undefined && up ? normalizePath(value + up) : value;
}

function filledRegex<T extends Regex>(regex: T, fill: Filler): T {
  const slotOf = (hex: string): string => hex.replace(/../g, (code) => String.fromCharCode(Number.parseInt(code, 16)));
  const put = (text: string, spell: (value: string) => string): string =>
    text.replace(WORD, (_, hex: string) => spell(fill(slotOf(hex)) ?? ''));
  const asSource = (value: string): string => `(?:${literalSource(value)})`;
  const literals = regex.literals?.map((literal) => put(literal, (value) => value.toLowerCase()));
  return {
    ...regex,
    source: put(regex.source, asSource),
    lookahead: regex.lookahead && put(regex.lookahead, asSource),
    // A quantifier after a slot cuts its word short.
    literals: literals?.some((literal) => literal.includes(WORD_START)) ? undefined : literals,
  };
}

function filledGlob(glob: Glob, fill: Filler): Glob {
  const slots = slotsIn(glob.text);
  if (slots.length === 0) return glob;
  const isAtRoot = slots.some((slot) => isDirSlot(slot) && fill(slot) === '.');
  const filled = filledRegex((isAtRoot && glob.atRoot) || glob, (slot) => composed(fill(slot) ?? ''));
  const text = glob.text.replace(SLOT, (slot) => fill(slot) ?? '');
  const isPath = text.includes('/') || slots.includes('{{file.path}}');
  const fromRoot = filled.anchor === 'name' && isPath ? 'root' : filled.anchor;
  const anchor = isAbsolute(text.replace(/^!/, '')) ? 'absolute' : fromRoot;
  return { ...filled, text, anchor, start: undefined };
}
