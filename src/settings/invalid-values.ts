// The values that Claude Code refuses. One of them costs a whole settings file, or in a hook that guards no tool, that hook.

import * as z from 'zod/mini';
import { EVENTS } from '../hosts/claude/events.ts';
import { asArray, asObject, each, own } from '../util/json.ts';
import { excerpt } from '../util/text.ts';
import type { SettingsFile } from './files.ts';

export interface InvalidValue {
  path: (string | number)[];
  message: string;
  costs: 'file' | 'hook';
}

const [text, flag, list] = [z.string(), z.boolean(), z.array(z.unknown())];
const some = (shape: Record<string, z.ZodMiniType>): z.ZodMiniType => z.partial(z.looseObject(shape));
const positive = z.number().check(z.gt(0));

/** The keys that people often write. Any other is taken to be right. */
const SETTINGS = some({
  ...each('model outputStyle language apiKeyHelper', text),
  ...each(
    'includeCoAuthoredBy disableAllHooks allowManagedHooksOnly enableAllProjectMcpServers alwaysThinkingEnabled',
    flag,
  ),
  permissions: some({
    ...each('allow ask deny additionalDirectories', list),
    defaultMode: z.enum(['acceptEdits', 'auto', 'bypassPermissions', 'default', 'dontAsk', 'manual', 'plan']),
    disableBypassPermissionsMode: z.literal('disable'),
  }),
  env: some({}),
  enabledPlugins: z.record(text, z.union([flag, list])),
  cleanupPeriodDays: positive,
  statusLine: z.looseObject({ type: z.literal('command'), command: text }),
  sandbox: some({ enabled: flag }),
  attribution: z.union([flag, some({ commit: text, pr: text })]),
  autoUpdatesChannel: z.enum(['latest', 'stable', 'rc']),
});

const OPTIONS = {
  ...each('if statusMessage', z.optional(text)),
  ...each('async asyncRewake once', z.optional(flag)),
  timeout: z.optional(positive),
  args: z.optional(z.array(text)),
  shell: z.optional(z.enum(['bash', 'powershell'])),
  onFailure: z.optional(z.enum(['continue', 'block'])),
};
const MAIN_KEYS = { command: 'command', http: 'url', mcp_tool: 'tool', prompt: 'prompt', agent: 'prompt' };
const GROUP = z.looseObject({ matcher: z.optional(text), hooks: list });
const GUARDING_TOOLS = ['PreToolUse', 'PermissionRequest'];
const KINDS: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  object: 'an object',
  record: 'an object',
};

export function invalidValues({ data, plugin, encode }: SettingsFile): InvalidValue[] {
  const brace = encode('{');
  if (brace.includes(0) && brace[0] !== 0xff)
    return [{ path: [], message: 'this kind of UTF-16 is not read. Save the file as UTF-8.', costs: 'file' }];
  const inHooks = Object.entries(asObject(data.hooks)).flatMap(([event, groups]) => {
    const costs = GUARDING_TOOLS.includes(event) ? 'file' : 'hook';
    return own(EVENTS, event) ? inEvent(groups, ['hooks', event]).map((found) => ({ ...found, costs }) as const) : [];
  });
  return [
    ...(plugin ? [] : check(SETTINGS, data, [])).map((found) => ({ ...found, costs: 'file' }) as const),
    ...inHooks,
  ];
}

/** Why Claude Code takes nothing from the file, if that is so. */
export function whyIgnored(settings: SettingsFile): string | undefined {
  if (settings.fault ?? settings.laxLine) return settings.fault?.message ?? 'it has a comment or a trailing comma.';
  return invalidValues(settings).find(({ costs }) => costs === 'file')?.message;
}

type Refused = Omit<InvalidValue, 'costs'>;

function inEvent(groups: unknown, at: Refused['path']): Refused[] {
  const inHandler = (handler: unknown, path: Refused['path']): Refused[] => {
    const main = own(MAIN_KEYS, String(asObject(handler).type));
    const type = z.enum(Object.keys(MAIN_KEYS));
    return check(z.looseObject({ type, ...(main && { [main]: text }), ...OPTIONS }), handler, path);
  };
  const inGroups = asArray(groups).flatMap((group, g) => [
    ...check(GROUP, group, [...at, g]),
    ...asArray(asObject(group).hooks).flatMap((handler, h) => inHandler(handler, [...at, g, 'hooks', h])),
  ]);
  return [...check(list, groups, at), ...inGroups];
}

function check(schema: z.ZodMiniType, value: unknown, at: Refused['path']): Refused[] {
  return (schema.safeParse(value, { reportInput: true }).error?.issues ?? []).map((issue) => {
    const path = [...at, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
    const name = path.findLast((key) => typeof key === 'string');
    const given = issue.input === undefined ? 'is missing' : `cannot be ${excerpt(JSON.stringify(issue.input), 60)}`;
    return { path, message: `"${name}" ${given}${wanted(issue)}.` };
  });
}

function wanted(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_value') return `: it must be one of ${issue.values.join(', ')}`;
  if (issue.code === 'invalid_type') return `: it must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
  return issue.code === 'too_small' ? ': it must be above 0' : '';
}
