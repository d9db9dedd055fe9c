// Hooks in settings and plugins that never run as meant.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { EVENTS, isToolEvent } from '../hosts/claude/events.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { encodingRemark, error, type Finding, inFile, type Remark, warning } from '../rules/finding.ts';
import type { Places } from '../rules/places.ts';
import { allSettings, LAX_JSON, type SettingsFile, settingsRoot } from '../settings/files.ts';
import { exactNames } from '../settings/hooks.ts';
import { attempt } from '../util/errors.ts';
import { readText } from '../util/files.ts';
import { asArray, asObject, isObject, type JsonObject, own } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';
import { lintHookCommand, type Site } from './lint-hook-command.ts';

const SHAPE = 'Write it as {"matcher": "…", "hooks": [{"type": "command", "command": "…"}]}.';
const REQUIRED: Record<string, string> = {
  command: 'command',
  http: 'url',
  mcp_tool: 'tool',
  prompt: 'prompt',
  agent: 'prompt',
};
const KNOWN_TOOLS = [...Object.values(TOOLS).flat(), 'Agent', 'Task', 'Skill', 'WebFetch', 'WebSearch', 'TodoWrite'];
const COMMON_EVENT = /PreToolUse|PostToolUse|UserPromptSubmit|SessionStart|\bStop\b/;
const EXPRESSION = /[=!]=\s|==|&&|\|\||\smatches\s/;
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
  return inFile(file, remarks);
}

export function unknownEvent(event: string): string {
  return `Claude Code has no event "${event}".${suggest(event, Object.keys(EVENTS))}`;
}

function lintEvent(groups: unknown, site: Site): Remark[] {
  const { event, settings } = site;
  const line = (...path: JSONPath): number => settings.lineOf(['hooks', event, ...path]);
  const remarks: Remark[] = [];
  if (!own(EVENTS, event)) {
    remarks.push(
      dropped(site)('unknown-event', {
        line: line(),
        message: unknownEvent(event),
        fix: 'Its hooks never run. Use an event that exists.',
      }),
    );
  } else if (!Array.isArray(groups)) remarks.push(misshapen(site, line(), `"${event}" must be a list of groups.`));

  for (const [g, group] of asArray(groups).entries()) {
    const { matcher, hooks } = asObject(group);
    if (matcher !== undefined) remarks.push(...lintMatcher(event, matcher, line(g, 'matcher')));
    if (!Array.isArray(hooks))
      remarks.push(misshapen(site, line(g), 'this group has no "hooks" list, so nothing in it runs.'));
    remarks.push(
      ...asArray(hooks).flatMap((handler, h) =>
        lintHandler(asObject(handler), site, (key) => line(g, 'hooks', h, key)),
      ),
    );
  }
  return remarks;
}

/** `at` gives the line of one of its keys. */
function lintHandler(handler: JsonObject, site: Site, at: (key: string) => number): Remark[] {
  const { type, timeout } = handler;
  const needed = own(REQUIRED, String(type));
  const remarks: Remark[] = [];
  if (!needed)
    remarks.push(misshapen(site, at('type'), `a hook needs a "type": one of ${Object.keys(REQUIRED).join(', ')}.`));
  else if (typeof handler[needed] !== 'string')
    remarks.push(misshapen(site, at(needed), `a ${type} hook needs a "${needed}".`));
  else if (needed === 'command') remarks.push(...lintHookCommand(handler, { ...site, line: at('command') }));

  if (typeof timeout === 'number' && timeout > 0) remarks.push(...lintTimeout(timeout, at('timeout')));
  else if (timeout !== undefined)
    remarks.push(misshapen(site, at('timeout'), '"timeout" must be a number of seconds.'));
  return remarks;
}

/** In a plugin, `claude plugin validate` only warns of an entry that is dropped, unless it may be guarding tools. */
function dropped({ event, settings }: Site): typeof error {
  return settings.plugin && event !== 'PreToolUse' && event !== 'PermissionRequest' ? warning : error;
}

function misshapen(site: Site, line: number, message: string): Remark {
  return dropped(site)('bad-hook-shape', { line, message, fix: SHAPE });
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

export function lintMatcher(event: string, matcher: unknown, line: number): Remark[] {
  const spec = own(EVENTS, event);
  const bad = (cause: string, fix: string): Remark[] => [
    error('bad-matcher', { line, message: `the matcher ${JSON.stringify(matcher)} ${cause}.`, fix }),
  ];
  const names = 'Use names joined by "|", such as "Edit|Write", or a regex.';
  if (typeof matcher !== 'string') return bad('is not a string', names);
  if (!spec || /^(?:\*|\.\*|)$/.test(matcher) || event === 'FileChanged') return [];
  if (!spec.matcher)
    return [
      warning('bad-matcher', {
        line,
        message: `${event} ignores its matcher, so the hook runs every time.`,
        fix: 'Remove the matcher.',
      }),
    ];
  if (EXPRESSION.test(matcher)) return bad('is an expression, which Claude Code does not evaluate', names);
  if (isToolEvent(spec) && KNOWN_TOOLS.some((tool) => new RegExp(`(?:^|\\|)${tool}(?:\\((?![?|])|:)`).test(matcher))) {
    return bad(
      "is a permission rule, but a matcher sees only the tool's name",
      `Match the tool, and put the rule in the hook's "if".`,
    );
  }
  if (!attempt(() => new RegExp(matcher))) return bad('is not a valid regex', names);
  const parts = (isToolEvent(spec) && exactNames(matcher)) || [];
  const miscased = KNOWN_TOOLS.find(
    (tool) => !parts.includes(tool) && parts.some((part) => part.toLowerCase() === tool.toLowerCase()),
  );
  if (miscased) return bad('has the wrong letter case', `Write "${miscased}".`);
  const server = parts.find((part) => /^mcp__(?!.*__.)/.test(part));
  return server ? bad('names an MCP server and not a tool', `Write "${server.replace(/__$/, '')}__.*".`) : [];
}
