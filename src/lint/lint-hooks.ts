// Hooks and permissions, in settings and plugins, that never work as meant.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { EVENTS } from '../hosts/claude/events.ts';
import { at, atFile, type Diagnostic, type Finding, inFile, unknownEncoding } from '../rules/finding.ts';
import type { Places } from '../rules/places.ts';
import { allSettings, LAX_JSON, pathRoot, type SettingsFile, settingsRoot } from '../settings/files.ts';
import { type InvalidValue, invalidValues } from '../settings/invalid-values.ts';
import { describeFlaw, permissionFlaw } from '../settings/permission-flaw.ts';
import { permissionsOf } from '../settings/permissions.ts';
import { readText } from '../util/files.ts';
import { asArray, asObject, isObject, own } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';
import { lintHookCommand, type Site } from './lint-hook-command.ts';
import { lintIf, lintMatcher } from './lint-matcher.ts';

const SHAPE = 'Write it as {"matcher": "…", "hooks": [{"type": "command", "command": "…"}]}.';
const COMMON_EVENT = /PreToolUse|PostToolUse|UserPromptSubmit|SessionStart|\bStop\b/;
const UNREAD_FILES = [
  ...['hooks.json', 'hooks/hooks.json', 'hooks.yaml', 'hooks.yml', 'config.json'],
  ...['settings.jsonc', 'settings.yaml', 'settings.yml', 'settings.toml'],
];

export function lintSettings(places: Places): Finding[] {
  const root = settingsRoot(places);
  const files = allSettings(places);
  const variables = files.flatMap(({ data }) => Object.keys(asObject(data.env)));
  const dirs = [...new Set([places.user.dir, join(root, '.claude')])].filter(
    (dir) => !existsSync(join(dir, '.claude-plugin')),
  );
  const unread = dirs
    .flatMap((dir) => UNREAD_FILES.map((name) => join(dir, name)))
    .filter((file) => COMMON_EVENT.test(readText(file) ?? ''));
  const fix = 'Move them to settings.json, with: hookify hooks import FILE';
  return [
    ...files.filter(({ scope }) => scope !== 'managed').flatMap((file) => lintHooksFile(file, root, variables)),
    ...unread.map((file) => atFile(file).warning('unread-file', 'Claude Code never reads hooks from this file.', fix)),
  ];
}

/** `variables` are the ones that settings add to the environment. */
export function lintHooksFile(settings: SettingsFile, project: string, variables: readonly string[] = []): Finding[] {
  const { file, data, fault } = settings;
  if (fault)
    return [atFile(file, fault.line).error('bad-settings', fault.message, 'Fix it; until then none of its hooks run.')];
  const events = Object.entries(asObject(data.hooks));
  const invalid = invalidValues(settings).filter(({ path }) => path.at(-1) !== 'matcher');
  return inFile(file, [
    ...lintOutline(settings),
    ...events.flatMap(([event, groups]) => [...lintEvent(groups, { event, settings, project, variables })]),
    ...invalid.map((each) => lintInvalid(each, settings)),
    ...lintPermissions(settings),
  ]);
}

function* lintOutline({ text, data, doubtAt, laxLine, lineOf, plugin }: SettingsFile): Iterable<Diagnostic> {
  if (doubtAt !== undefined) yield unknownEncoding(text, doubtAt);
  if (laxLine) yield at(laxLine).error('bad-settings', LAX_JSON, 'Remove it.');
  const misplaced = Object.keys(data).filter((key) => own(EVENTS, key));
  for (const event of misplaced) {
    const message = `"${event}" is outside "hooks", where it is ignored.`;
    yield at(lineOf([event])).error('bad-hook-shape', message, 'Move it under "hooks".');
  }
  const needsHooks = plugin && !data.modules && misplaced.length === 0;
  if (data.hooks === undefined ? needsHooks : !isObject(data.hooks))
    yield at(lineOf(['hooks'])).error('bad-hook-shape', '"hooks" must be an object with a key for each event.', SHAPE);
}

/** In a plugin, `claude plugin validate` only warns of a hook that is dropped, unless it may be guarding tools. */
function lintInvalid({ path, message, costs }: InvalidValue, { lineOf, plugin }: SettingsFile): Diagnostic {
  const isInHooks = path[0] === 'hooks';
  const until = costs === 'file' ? 'Claude Code ignores the whole file' : 'this hook never runs';
  const fix = `Until it is fixed, ${until}.${isInHooks && path.length < 6 ? ` ${SHAPE}` : ''}`;
  const severity = plugin && costs === 'hook' ? 'warning' : 'error';
  return at(lineOf(path))[severity](isInHooks ? 'bad-hook-shape' : 'bad-settings', message, fix);
}

function lintPermissions(settings: SettingsFile): Diagnostic[] {
  return permissionsOf(settings).flatMap((entry) => {
    const flaw = permissionFlaw(entry, pathRoot(settings));
    const line = settings.lineOf(['permissions', entry.list, entry.index]);
    return flaw ? at(line).warning('dead-permission', describeFlaw(entry, flaw), flaw.fix) : [];
  });
}

export function unknownEvent(event: string): string {
  return `Claude Code has no event "${event}".${suggest(event, Object.keys(EVENTS))}`;
}

function* lintEvent(groups: unknown, site: Site): Iterable<Diagnostic> {
  const { event, settings } = site;
  const line = (...path: JSONPath): number => settings.lineOf(['hooks', event, ...path]);
  if (!own(EVENTS, event)) {
    const fix = 'Its hooks never run. Use an event that exists.';
    yield at(line())[settings.plugin ? 'warning' : 'error']('unknown-event', unknownEvent(event), fix);
  }
  for (const [g, entry] of asArray(groups).entries()) {
    const { hooks, ...group } = asObject(entry);
    if (group.matcher !== undefined) yield* lintMatcher(event, group.matcher, line(g, 'matcher'));
    for (const [h, handler] of asArray(hooks).map(asObject).entries()) {
      const lineOfKey = (key: string): number => line(g, 'hooks', h, key);
      if (handler.type === 'command' && typeof handler.command === 'string')
        yield* lintHookCommand(handler, { ...site, line: lineOfKey('command') });
      if (typeof handler.timeout === 'number') yield* lintTimeout(handler.timeout, lineOfKey('timeout'));
      yield* lintIf({ event, group, handler }, lineOfKey('if'));
    }
  }
}

function* lintTimeout(seconds: number, line: number): Iterable<Diagnostic> {
  const message = `timeouts are in seconds, so ${seconds} is ${Math.round(seconds / 60)} minutes.`;
  if ((seconds >= 1000 && seconds % 500 === 0) || seconds > 86_400)
    yield at(line).warning('timeout-in-ms', message, `Did you mean ${seconds / 1000}?`);
}
