// Hooks and permissions, in settings and plugins, that never work as meant.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { EVENTS } from '../hosts/claude/events.ts';
import { encodingRemark, error, type Finding, inFile, type Remark, warning } from '../rules/finding.ts';
import type { Places } from '../rules/places.ts';
import { allSettings, LAX_JSON, pathRoot, type SettingsFile, settingsRoot } from '../settings/files.ts';
import type { InvalidValue } from '../settings/invalid-values.ts';
import { invalidValues } from '../settings/invalid-values.ts';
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
  'hooks.json',
  'hooks/hooks.json',
  'hooks.yaml',
  'hooks.yml',
  'config.json',
  'settings.jsonc',
  'settings.yaml',
  'settings.yml',
  'settings.toml',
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
  return [
    ...files.filter(({ scope }) => scope !== 'managed').flatMap((file) => lintHooksFile(file, root, variables)),
    ...unread.flatMap((file) =>
      inFile(file, [
        warning('unread-file', {
          line: 1,
          message: 'Claude Code never reads hooks from this file.',
          fix: 'Move them to settings.json, with: hookify hooks import FILE',
        }),
      ]),
    ),
  ];
}

/** `variables` are the ones that settings add to the environment. */
export function lintHooksFile(settings: SettingsFile, project: string, variables: readonly string[] = []): Finding[] {
  const { file, text, data, fault, doubtAt, laxLine, lineOf, plugin } = settings;
  if (fault)
    return inFile(file, [
      error('bad-settings', {
        line: fault.line,
        message: fault.message,
        fix: 'Mend it; until then none of its hooks run.',
      }),
    ]);
  const remarks: Remark[] = doubtAt === undefined ? [] : [encodingRemark(text, doubtAt)];
  if (laxLine) remarks.push(error('bad-settings', { line: laxLine, message: LAX_JSON, fix: 'Remove it.' }));
  for (const event of Object.keys(data).filter((key) => own(EVENTS, key))) {
    remarks.push(
      error('bad-hook-shape', {
        line: lineOf([event]),
        message: `"${event}" is outside "hooks", where it is ignored.`,
        fix: 'Move it under "hooks".',
      }),
    );
  }
  const needsHooks = plugin && !data.modules && remarks.length === 0;
  if (data.hooks === undefined ? needsHooks : !isObject(data.hooks)) {
    remarks.push(
      error('bad-hook-shape', {
        line: lineOf(['hooks']),
        message: '"hooks" must be an object with a key for each event.',
        fix: SHAPE,
      }),
    );
  }
  for (const [event, groups] of Object.entries(asObject(data.hooks))) {
    remarks.push(...lintEvent(groups, { event, settings, project, variables }));
  }
  const invalid = invalidValues(settings).filter(({ path }) => path.at(-1) !== 'matcher');
  return inFile(file, [
    ...remarks,
    ...invalid.map((each) => lintInvalid(each, settings)),
    ...lintPermissions(settings),
  ]);
}

/** In a plugin, `claude plugin validate` only warns of a hook that is dropped, unless it may be guarding tools. */
function lintInvalid({ path, message, costs }: InvalidValue, { lineOf, plugin }: SettingsFile): Remark {
  const isInHooks = path[0] === 'hooks';
  const until = costs === 'file' ? 'Claude Code ignores the whole file' : 'this hook never runs';
  const fix = `Until it is mended, ${until}.${isInHooks && path.length < 6 ? ` ${SHAPE}` : ''}`;
  const remark = plugin && costs === 'hook' ? warning : error;
  return remark(isInHooks ? 'bad-hook-shape' : 'bad-settings', { line: lineOf(path), message, fix });
}

function lintPermissions(settings: SettingsFile): Remark[] {
  return permissionsOf(settings).flatMap((entry) => {
    const flaw = permissionFlaw(entry, pathRoot(settings));
    const line = settings.lineOf(['permissions', entry.list, entry.index]);
    return flaw ? warning('dead-permission', { line, message: describeFlaw(entry, flaw), fix: flaw.fix }) : [];
  });
}

export function unknownEvent(event: string): string {
  return `Claude Code has no event "${event}".${suggest(event, Object.keys(EVENTS))}`;
}

function lintEvent(groups: unknown, site: Site): Remark[] {
  const { event, settings } = site;
  const line = (...path: JSONPath): number => settings.lineOf(['hooks', event, ...path]);
  const remarks: Remark[] = [];
  if (!own(EVENTS, event)) {
    const problem = {
      line: line(),
      message: unknownEvent(event),
      fix: 'Its hooks never run. Use an event that exists.',
    };
    remarks.push((settings.plugin ? warning : error)('unknown-event', problem));
  }
  for (const [g, entry] of asArray(groups).entries()) {
    const { hooks, ...group } = asObject(entry);
    if (group.matcher !== undefined) remarks.push(...lintMatcher(event, group.matcher, line(g, 'matcher')));
    for (const [h, handler] of asArray(hooks).map(asObject).entries()) {
      const at = (key: string): number => line(g, 'hooks', h, key);
      if (handler.type === 'command' && typeof handler.command === 'string')
        remarks.push(...lintHookCommand(handler, { ...site, line: at('command') }));
      if (typeof handler.timeout === 'number') remarks.push(...lintTimeout(handler.timeout, at('timeout')));
      remarks.push(...lintIf({ event, group, handler }, at('if')));
    }
  }
  return remarks;
}

function lintTimeout(seconds: number, line: number): Remark[] {
  if (!(seconds >= 1000 && seconds % 500 === 0) && !(seconds > 86_400)) return [];
  return [
    warning('timeout-in-ms', {
      line,
      message: `timeouts are in seconds, so ${seconds} is ${Math.round(seconds / 60)} minutes.`,
      fix: `Did you mean ${seconds / 1000}?`,
    }),
  ];
}
