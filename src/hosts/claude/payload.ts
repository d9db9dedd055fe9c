import { type Event, OUTPUT_PARTS, shortName } from '../../engine/event.ts';
import type { Action } from '../../engine/rule.ts';
import { asArray, asObject, asString, isObject, type JsonObject, own } from '../../util/json.ts';
import { resultOf, wholeOutput } from './call-result.ts';
import { COMMON_FIELDS, EVENTS, type EventSpec, isToolEvent, ruleEventName, TOOL_FIELDS } from './events.ts';
import { operationsOf, reportedOf } from './file-operations.ts';
import {
  changeMainText,
  changeOutput,
  filePaths,
  MAIN_FIELD,
  newTexts,
  oldTexts,
  outputParts,
  toolKind,
} from './tools.ts';

const PAYLOAD_FIELDS = [...COMMON_FIELDS, ...TOOL_FIELDS];
const SANDBOX_ARGUMENTS = ['dangerouslyDisableSandbox', 'allowed_domains'];

export interface Session {
  id: string;
  transcript: string | undefined;
}

/** Turns a hook's payload into an Event. Undefined if it is not an event that hookify knows. */
export function toEvent(payload: JsonObject, fallbackCwd: string): Event | undefined {
  const name = asString(payload.hook_event_name) ?? '';
  const spec = own(EVENTS, name);
  if (!spec) return undefined;
  const cwd = asString(payload.cwd) || fallbackCwd;
  const tool = isToolEvent(spec) ? (asString(payload.tool_name) ?? '') : undefined;
  const input = asObject(payload.tool_input);
  const amended = (changes: JsonObject): Event => toEvent({ ...payload, ...changes }, cwd) as Event;
  const fields = new Map<string, string[] | undefined>();
  return {
    name,
    subjects: isForRules(name, payload) ? subjectsOf(name, spec, tool) : {},
    can: actionsOn(payload, spec),
    cwd,
    agent: asString(payload.agent_id) ?? '',
    tool,
    toolAliases: asArray(payload.tool_aliases).map(String),
    stage: spec.stage,
    result: resultOf(payload, spec.stage),
    shell: shellOf(tool ?? ''),
    ending: name.endsWith('Stop') ? { resumed: payload.stop_hook_active === true } : undefined,
    asksAbout: name === 'PermissionRequest' ? () => amended({ hook_event_name: 'PreToolUse' }) : undefined,
    operations: () => operationsOf({ tool: tool ?? '', input, cwd }),
    reported: () => reportedOf({ tool: tool ?? '', input, cwd }, payload.tool_response),
    field: (field) => fields.get(field) ?? fields.set(field, readField(field, payload, { tool, cwd })).get(field),
    decoded: (field) => (field === 'tool_input' ? outputParts(payload.tool_input) : []),
    input: payload.tool_input,
    output: payload.tool_response,
    withMainText: (change) => amended({ tool_input: changeMainText(tool ?? '', input, change) }),
    withOutput: (change) => amended({ tool_response: changeOutput(payload.tool_response, change) }),
  };
}

/** The folder that the agent was started in. */
export function projectDirOf(payload: JsonObject): string | undefined {
  return asString(payload.project_dir) ?? process.env.CLAUDE_PROJECT_DIR;
}

export function sessionOf(payload: JsonObject): Session {
  return { id: asString(payload.session_id) ?? '', transcript: asString(payload.transcript_path) };
}

export type Milestone = 'started' | 'resumed' | 'cleared' | 'compacted' | 'ended';

/** What an event means for the session as a whole. */
export function milestoneOf(payload: JsonObject): Milestone | undefined {
  const { hook_event_name: name, source, reason } = payload;
  if (name === 'PostCompact' || (name === 'SessionStart' && source === 'compact')) return 'compacted';
  if (name === 'SessionStart' && source === 'clear') return 'cleared';
  if (name === 'SessionStart') return source === 'startup' ? 'started' : 'resumed';
  // After /clear and /resume the work goes on, with no new setup.
  return name === 'SessionEnd' && reason !== 'clear' && reason !== 'resume' ? 'ended' : undefined;
}

export function isTaskNotice(prompt: string): boolean {
  return prompt.trimStart().startsWith('<task-notification>');
}

/** Claude Code uses some events for its own business, and a turn has not ended while a subagent works. */
function isForRules(name: string, payload: JsonObject): boolean {
  if (name === 'UserPromptSubmit') return !isTaskNotice(asString(payload.prompt) ?? '');
  if (name === 'SubagentStop') return payload.agent_type !== '';
  if (name !== 'Stop') return true;
  const tasks = asArray(payload.background_tasks).map(asObject);
  return !tasks.some(
    ({ type, status = 'running' }) => type === 'subagent' && (status === 'running' || status === 'pending'),
  );
}

function subjectsOf(name: string, spec: EventSpec, tool: string | undefined): Record<string, string> {
  if (name === 'UserPromptSubmit') return { prompt: 'prompt', [ruleEventName(name)]: 'prompt' };
  if (name === 'UserPromptExpansion')
    return { 'slash-command': 'skill_name', skill: 'skill_name', [ruleEventName(name)]: 'skill_name' };
  if (tool === undefined) return { [ruleEventName(name)]: spec.fields[0] ?? '' };
  const kind = toolKind(tool);
  const main = kind ? MAIN_FIELD[kind] : 'tool_input';
  if (!spec.stage) return { [ruleEventName(name)]: main };
  return {
    [ruleEventName(name)]: main,
    tool: main,
    ...(kind && { [kind]: main }),
    ...(tool === 'Skill' && { skill: 'skill_name' }),
  };
}

function actionsOn(
  { tool_name: tool, tool_input: input, tool_response: output }: JsonObject,
  { can, stage }: EventSpec,
): readonly Action[] {
  // Other agents hand over a failed command's output, and let it be changed.
  if (stage === 'failure' && output !== undefined) return [...can, 'redact'];
  return widensSandbox(asString(tool), asObject(input)) ? can.filter((action) => action !== 'allow') : can;
}

/** No rule approves a call that leaves the sandbox, or opens it to more of the network. */
function widensSandbox(tool: string | undefined, input: JsonObject): boolean {
  // A search has an argument of the same name, which only narrows its results.
  return tool !== 'WebSearch' && SANDBOX_ARGUMENTS.some((key) => key in input && [input[key]].flat().some(Boolean));
}

function shellOf(tool: string): Event['shell'] {
  if (tool === 'PowerShell') return 'powershell';
  return toolKind(tool) === 'bash' ? 'bash' : undefined;
}

function readField(
  field: string,
  payload: JsonObject,
  { tool, cwd }: Pick<Event, 'tool' | 'cwd'>,
): string[] | undefined {
  const input = asObject(payload.tool_input);
  const edits = toolKind(tool ?? '') === 'file';
  const stops = String(payload.hook_event_name).endsWith('Stop');
  if (edits && field === 'new_text') return newTexts(input);
  if (edits && field === 'old_text') return oldTexts(input);
  if (stops && ['reason', 'last_assistant_message'].includes(field))
    return [asString(payload.last_assistant_message) ?? ''];
  if (tool !== undefined && field === 'file_path') return filePaths(tool, input, cwd);
  if (tool !== undefined && field === 'output') {
    const output = wholeOutput(payload);
    if (output !== undefined) return [output];
  }
  if (field === OUTPUT_PARTS) return outputParts(payload.tool_response);
  if (field === 'user_prompt') return texts(payload.prompt);
  if (field === 'skill_name') return texts(tool === 'Skill' ? input.skill : payload.command_name)?.map(shortName);
  const path = field.split('.');
  return texts(isOwnField(path[0] ?? '', payload) ? dig(payload, path) : (dig(input, path) ?? dig(payload, path)));
}

/** A tool's argument never stands in for what Claude Code says about the call, even where it says nothing. */
function isOwnField(name: string, { hook_event_name: event, tool_name: tool }: JsonObject): boolean {
  // The model that a subagent is asked to use is the one that a rule on this tool means.
  if (name === 'model' && tool === 'Agent') return false;
  return PAYLOAD_FIELDS.includes(name) || own(EVENTS, String(event))?.fields.includes(name) === true;
}

function dig(value: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) return value;
  if (isObject(value)) return dig(own(value, key), rest);
  if (!Array.isArray(value)) return undefined;
  return /^\d+$/.test(key) ? dig(value[Number(key)], rest) : value.flatMap((item) => dig(item, [key, ...rest]) ?? []);
}

function texts(value: unknown): string[] | undefined {
  if (value === undefined || value === null) return undefined;
  return [value].flat().map((item) => (typeof item === 'string' ? item : JSON.stringify(item)));
}
