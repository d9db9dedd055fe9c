// The hooks in a settings file, as a flat list, and edits to them.

import { attempt } from '../util/errors.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { asArray, asObject, asString, isObject, type JsonObject } from '../util/json.ts';
import { parseJsonDocument } from '../util/json-document.ts';
import type { SettingsFile } from './files.ts';
import { appendValue, removeValue } from './json-edit.ts';

export interface HookDefinition {
  event: string;
  /** The keys of its group, such as `matcher`. */
  group: JsonObject;
  handler: JsonObject;
}

export interface PlacedHook extends HookDefinition {
  path: [string, string, number, string, number];
}

export function hooksOf(data: unknown): PlacedHook[] {
  return Object.entries(asObject(asObject(data).hooks)).flatMap(([event, groups]) =>
    asArray(groups).flatMap((entry, g) => {
      const { hooks, ...group } = asObject(entry);
      return asArray(hooks).flatMap((handler, h): PlacedHook[] =>
        isObject(handler) ? [{ event, group, handler, path: ['hooks', event, g, 'hooks', h] }] : [],
      );
    }),
  );
}

/** The id depends only on what the hook is and where, so it survives other edits and being disabled. */
export function hookId({ scope, plugin }: SettingsFile, hook: HookDefinition): string {
  return fingerprint(JSON.stringify([plugin?.id ?? scope, hook.event, matcherOf(hook), hook.handler]))
    .replace('-', '')
    .slice(0, 7);
}

export function matcherOf({ group }: HookDefinition): string {
  return asString(group.matcher) ?? '';
}

/** The names in a matcher that Claude Code takes as a list, and not as a regex. */
export function exactNames(matcher: string): string[] | undefined {
  return /^[\w|, ]+$/.test(matcher) ? matcher.split(/[|, ]+/) : undefined;
}

export function matcherTakes(matcher: string, subject: string): boolean {
  if (matcher === '' || matcher === '*') return true;
  return exactNames(matcher)?.includes(subject) ?? attempt(() => new RegExp(matcher).test(subject)) === true;
}

/** What the hook runs, whatever its type. */
export function commandOf({ handler }: HookDefinition): string {
  const main =
    handler.command ?? handler.url ?? handler.prompt ?? [handler.server, handler.tool].filter(Boolean).join(' ');
  return [main, ...asArray(handler.args)].join(' ');
}

/** The same hook, though perhaps with another timeout or the like. */
export function isSameHook(a: HookDefinition, b: HookDefinition): boolean {
  const matcher = (hook: HookDefinition): string => matcherOf(hook).replace(/^\*$/, '');
  return (
    a.event === b.event && matcher(a) === matcher(b) && commandOf(a) === commandOf(b) && a.handler.if === b.handler.if
  );
}

export function hooksIn(text: string): PlacedHook[] {
  return hooksOf(parseJsonDocument(text, true).value);
}

/** Joins a group with the same keys, if there is one. */
export function addHook(text: string, { event, group, handler }: HookDefinition): string {
  const sibling = hooksIn(text).find(
    (other) => other.event === event && JSON.stringify(other.group) === JSON.stringify(group),
  );
  return sibling
    ? appendValue(text, sibling.path.slice(0, -1), handler)
    : appendValue(text, ['hooks', event], { ...group, hooks: [handler] });
}

/** Also removes the group and the event, if that leaves them empty. */
export function removeHook(text: string, { event, path }: PlacedHook): string {
  const groups = asArray(asObject(asObject(parseJsonDocument(text, true).value).hooks)[event]);
  if (asArray(asObject(groups[path[2]]).hooks).length > 1) return removeValue(text, path);
  return removeValue(text, path.slice(0, groups.length > 1 ? 3 : 2));
}

/** Hooks in the shape that settings have. */
export function nestHooks(hooks: readonly HookDefinition[]): Record<string, unknown[]> {
  const events = [...new Set(hooks.map(({ event }) => event))];
  const groupsOf = (name: string): unknown[] =>
    hooks.filter(({ event }) => event === name).map(({ group, handler }) => ({ ...group, hooks: [handler] }));
  return Object.fromEntries(events.map((event) => [event, groupsOf(event)]));
}
