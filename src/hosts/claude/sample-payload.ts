// Payloads as Claude Code would send them, for examples, `explain` and `hooks test`.

import { resolve } from 'node:path';
import { withCurrentName } from '../../engine/read-field.ts';
import { asObject, type JsonObject, putIn } from '../../util/json.ts';
import { type EventVariant, fieldsOf } from './event-variants.ts';
import { MAIN_FIELD, toolKind } from './tools.ts';

export type Fields = Record<string, unknown>;

const DEFAULT_TOOL = { bash: 'Bash', file: 'Write', read: 'Read', skill: 'Skill' };
const USUAL: Fields = {
  source: 'startup',
  trigger: 'manual',
  reason: 'other',
  prompt: 'Tidy up the project',
  last_assistant_message: 'Done.',
  stop_hook_active: false,
  background_tasks: [],
  session_crons: [],
  permission_suggestions: [],
  agent_type: 'general-purpose',
  notification_type: 'permission_prompt',
  message: 'Claude needs your permission',
  expansion_type: 'slash_command',
  duration_ms: 20,
  is_interrupt: false,
};

/** `fields` are in the words of rules. `main` stands for the event's main text. */
export function samplePayload(variant: EventVariant, given: Fields, cwd: string): JsonObject {
  const { name, spec, tools } = variant;
  const tool = tools && String(given.tool_name ?? (tools === 'any' ? guessTool(given) : DEFAULT_TOOL[tools]));
  const { main, ...named } = Object.fromEntries(
    Object.entries(given).map(([key, value]) => [currentName(key, tool), value]),
  );
  const fields: Fields = main === undefined ? named : { [mainField(variant, tool)]: main, ...named };
  const { skill_name: skill, output, ...rest } = fields;
  const payload: JsonObject = {
    session_id: '00000000-0000-4000-8000-000000000000',
    transcript_path: '',
    cwd,
    permission_mode: 'default',
    hook_event_name: name,
    ...Object.fromEntries(spec.fields.map((field) => [field, USUAL[field] ?? ''])),
    ...(name.startsWith('Subagent') && { agent_id: 'a1', agent_type: USUAL.agent_type }),
    ...(name === 'UserPromptExpansion' && { command_name: skill ?? 'review' }),
    ...(name.endsWith('Stop') && rest.reason !== undefined && { last_assistant_message: rest.reason }),
    ...(tool && { tool_name: tool, tool_use_id: 'toolu_sample', ...outputOf(spec.stage, tool, output) }),
  };
  const input: JsonObject = skill === undefined ? {} : { skill };
  const own = fieldsOf({ ...variant, tools: undefined });

  for (const [key, value] of Object.entries(rest)) {
    const [first = ''] = key.split('.');
    const isArgument = tool && !own.includes(first) && !first.startsWith('tool_') && first !== 'mcp_server';
    putIn(isArgument ? input : payload, key.split('.'), value);
  }
  const dir = resolve(cwd, String(payload.cwd));
  if (tool) payload.tool_input = toolInput(tool, { ...input, ...asObject(payload.tool_input) }, dir);
  return { ...payload, cwd: dir };
}

function currentName(name: string, tool: string | undefined): string {
  if (!tool) return name === 'user_prompt' ? 'prompt' : name;
  return toolKind(tool) === 'file' ? withCurrentName(name).field : name;
}

function mainField({ name, spec }: EventVariant, tool: string | undefined): string {
  if (name === 'UserPromptExpansion' || tool === 'Skill') return 'skill_name';
  const kind = toolKind(tool ?? '');
  return kind ? MAIN_FIELD[kind] : ((tool ? undefined : spec.fields[0]) ?? 'text');
}

function guessTool(fields: Fields): string {
  const has = (...keys: string[]): boolean =>
    Object.keys(fields).some((key) => keys.includes(withCurrentName(key).field));
  if (has('new_text', 'old_text')) return 'Write';
  if (has('file_path')) return 'Read';
  return has('url', 'tool_input.url') ? 'WebFetch' : 'Bash';
}

function toolInput(tool: string, input: JsonObject, cwd: string): JsonObject {
  const kind = toolKind(tool);
  if (kind === 'bash') return { command: 'echo hello', ...input };
  if (!kind) return input;
  const { new_text: text = '', old_text: old, file_path: path = 'example.txt', ...rest } = input;
  const file = String(path).startsWith('~') ? path : resolve(cwd, String(path));
  if (kind === 'read') return { [tool === 'Read' ? 'file_path' : 'path']: file, ...rest };
  if (tool === 'NotebookEdit') return { notebook_path: file, new_source: text, ...rest };
  const texts = tool === 'Write' && old === undefined ? { content: text } : { old_string: old ?? '', new_string: text };
  return { file_path: file, ...texts, ...rest };
}

function outputOf(stage: string | undefined, tool: string, output: unknown = ''): JsonObject {
  if (stage === 'failure') return { error: `Exit code 1\n${output}` };
  if (stage !== 'after') return {};
  return {
    tool_response: toolKind(tool) === 'bash' ? { stdout: output, stderr: '', interrupted: false } : { content: output },
  };
}
