// Hooks in settings and plugins that never run as meant.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { EVENTS, isToolEvent } from '../host/events.ts';
import { TOOLS } from '../host/tools.ts';
import { encodingRemark, error, type Finding, inFile, type Remark, warning } from '../rules/finding.ts';
import type { Places } from '../rules/places.ts';
import { attempt, readText } from '../util/files.ts';
import { asArray, asObject, isObject, own } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';
import { allSettings, LAX_JSON, type SettingsFile, settingsRoot } from './files.ts';
import { exactNames } from './hooks.ts';
import { lintCommand } from './lint-command.ts';

const SHAPE = 'Write it as {"matcher": "…", "hooks": [{"type": "command", "command": "…"}]}.';
const REQUIRED: Record<string, string> = {
  command: 'command',
  http: 'url',
  mcp_tool: 'tool',
  prompt: 'prompt',
  agent: 'prompt',
};
const KNOWN_TOOLS = [...Object.values(TOOLS).flat(), 'Agent', 'Task', 'Skill', 'WebFetch', 'WebSearch', 'TodoWrite'];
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
    .filter((file) => /PreToolUse|PostToolUse|UserPromptSubmit|SessionStart|\bStop\b/.test(readText(file) ?? ''));
  return [
    ...files.filter(({ scope }) => scope !== 'managed').flatMap((file) => lintHooksFile(file, root, variables)),
    ...unread.flatMap((file) =>
      inFile(file, [
        warning(
          1,
          'unread-file',
          'Claude Code never reads hooks from this file.',
          'Move them to settings.json, with: hookify hooks import FILE',
        ),
      ]),
    ),
  ];
}

/** `variables` are the ones that settings add to the environment. */
export function lintHooksFile(settings: SettingsFile, project: string, variables: readonly string[] = []): Finding[] {
  const { file, text, data, fault, doubtAt, laxLine, lineOf, plugin } = settings;
  if (fault)
    return inFile(file, [
      error(fault.line, 'bad-settings', fault.message, 'Mend it; until then none of its hooks run.'),
    ]);
  const remarks: Remark[] = doubtAt === undefined ? [] : [encodingRemark(text, doubtAt)];
  if (laxLine) remarks.push(error(laxLine, 'bad-settings', LAX_JSON, 'Remove it.'));
  // In a plugin, `claude plugin validate` only warns of an entry that is dropped, unless it may be guarding tools.
  const dropped = (event: string): typeof error =>
    plugin && event !== 'PreToolUse' && event !== 'PermissionRequest' ? warning : error;

  for (const event of Object.keys(data).filter((key) => own(EVENTS, key))) {
    remarks.push(
      error(
        lineOf([event]),
        'bad-hook-shape',
        `"${event}" is outside "hooks", where it is ignored.`,
        'Move it under "hooks".',
      ),
    );
  }
  if (isObject(data.hooks) ? false : data.hooks !== undefined || (plugin && !data.modules && remarks.length === 0)) {
    remarks.push(
      error(lineOf(['hooks']), 'bad-hook-shape', '"hooks" must be an object with a key for each event.', SHAPE),
    );
  }
  for (const [event, groups] of Object.entries(asObject(data.hooks))) {
    const line = (...path: JSONPath): number => lineOf(['hooks', event, ...path]);
    const misshapen = (at: number, message: string): void =>
      void remarks.push(dropped(event)(at, 'bad-hook-shape', message, SHAPE));
    if (!own(EVENTS, event)) {
      remarks.push(
        dropped(event)(
          line(),
          'unknown-event',
          `Claude Code has no event "${event}".${suggest(event, Object.keys(EVENTS))}`,
          'Its hooks never run. Use an event that exists.',
        ),
      );
    } else if (!Array.isArray(groups)) misshapen(line(), `"${event}" must be a list of groups.`);

    for (const [g, group] of asArray(groups).entries()) {
      const { matcher, hooks } = asObject(group);
      if (matcher !== undefined) remarks.push(...lintMatcher(event, matcher, line(g, 'matcher')));
      if (!Array.isArray(hooks)) misshapen(line(g), 'this group has no "hooks" list, so nothing in it runs.');
      for (const [h, entry] of asArray(hooks).entries()) {
        const handler = asObject(entry);
        const needed = own(REQUIRED, String(handler.type));
        const at = (key: string): number => line(g, 'hooks', h, key);
        if (!needed) misshapen(at('type'), `a hook needs a "type": one of ${Object.keys(REQUIRED).join(', ')}.`);
        else if (typeof handler[needed] !== 'string')
          misshapen(at(needed), `a ${handler.type} hook needs a "${needed}".`);
        else if (needed === 'command')
          remarks.push(...lintCommand(handler, { event, settings, project, variables, line: at('command') }));
        if (handler.timeout !== undefined && !(typeof handler.timeout === 'number' && handler.timeout > 0))
          misshapen(at('timeout'), '"timeout" must be a number of seconds.');
        else remarks.push(...lintTimeout(Number(handler.timeout), at('timeout')));
      }
    }
  }
  return inFile(file, remarks);
}

function lintTimeout(seconds: number, line: number): Remark[] {
  if (!(seconds >= 1000 && seconds % 500 === 0) && !(seconds > 86_400)) return [];
  return [
    warning(
      line,
      'timeout-in-ms',
      `timeouts are in seconds, so ${seconds} is ${Math.round(seconds / 60)} minutes.`,
      `Did you mean ${seconds / 1000}?`,
    ),
  ];
}

export function lintMatcher(event: string, matcher: unknown, line: number): Remark[] {
  const spec = own(EVENTS, event);
  const bad = (cause: string, fix: string): Remark[] => [
    error(line, 'bad-matcher', `the matcher ${JSON.stringify(matcher)} ${cause}.`, fix),
  ];
  const names = 'Use names joined by "|", such as "Edit|Write", or a regex.';
  if (typeof matcher !== 'string') return bad('is not a string', names);
  if (!spec || /^(?:\*|\.\*|)$/.test(matcher) || event === 'FileChanged') return [];
  if (!spec.matcher)
    return [
      warning(line, 'bad-matcher', `${event} ignores its matcher, so the hook runs every time.`, 'Remove the matcher.'),
    ];
  if (/[=!]=\s|==|&&|\|\||\smatches\s/.test(matcher))
    return bad('is an expression, which Claude Code does not evaluate', names);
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
