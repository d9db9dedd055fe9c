// What rules can expect of the events that they name: for lint, examples and `explain`.

import { findField } from '../../engine/read-field.ts';
import type { Moment, Stage } from '../../engine/rule.ts';
import { COMMON_FIELDS, EVENTS, type EventSpec, isToolEvent, ruleEventName, TOOL_FIELDS } from './events.ts';
import type { ToolKind } from './tools.ts';

export const EVENT_KINDS = [
  'bash',
  'file',
  'read',
  'tool',
  'prompt',
  'stop',
  'subagent-stop',
  'slash-command',
  'skill',
  'all',
];

/** A host event that a rule's `event` stands for. `tools` is absent on events that are not about a tool. */
export interface EventVariant {
  name: string;
  spec: EventSpec;
  tools?: ToolKind | 'skill' | 'any';
  moment?: 'stop' | 'commit';
}

const BY_STAGE: Record<Stage, string> = { before: 'PreToolUse', after: 'PostToolUse', failure: 'PostToolUseFailure' };
/** The arguments of Claude Code's own tools. Many calls lack those that end in `?`. */
const ARGUMENTS = {
  bash: 'command description? timeout? run_in_background? dangerouslyDisableSandbox? allowed_domains? timeout_ms persistent',
  file: 'file_path new_text old_text replace_all? edits notebook_path new_source cell_id cell_type edit_mode',
  read: 'file_path path pattern glob offset? limit? pages output_mode type head_limit multiline ignore context',
  skill: 'skill args skill_name',
  agent: 'prompt subagent_type? isolation? name? mode? team_name?',
  other: 'url query blocked_domains? todos questions server uri task_id subject status cron',
};

export function isOftenAbsent(field: string): boolean {
  const optional = [...Object.values(ARGUMENTS), 'agent_type? agent_id? mcp_server?'];
  return optional.join(' ').split(' ').includes(`${field}?`);
}

/** At a stop or a commit a rule sees each file as it would see an edit, and can do what that moment allows. */
function onWork(moment: 'stop' | 'commit'): EventVariant {
  const [edit, stop] = [EVENTS.PreToolUse as EventSpec, EVENTS.Stop as EventSpec];
  return {
    name: 'PreToolUse',
    spec: { ...edit, can: moment === 'stop' ? stop.can : [...stop.can, 'ask'] },
    tools: 'file',
    moment,
  };
}

export function variantsOf(event: string, moments: readonly Moment[]): EventVariant[] {
  const on = (name: string, tools?: EventVariant['tools']): EventVariant => ({
    name,
    spec: EVENTS[name] as EventSpec,
    tools,
  });
  const around = (tools: EventVariant['tools']): EventVariant[] =>
    moments.map((moment) => (moment === 'stop' || moment === 'commit' ? onWork(moment) : on(BY_STAGE[moment], tools)));
  if (event === 'bash' || event === 'file' || event === 'read') return around(event);
  if (event === 'tool') return around('any');
  if (event === 'skill') return [on('UserPromptExpansion'), ...around('skill')];
  if (event === 'slash-command') return [on('UserPromptExpansion')];
  if (event === 'prompt') return [on('UserPromptSubmit')];
  if (event === 'all')
    return [...around('any'), ...(moments.includes('before') ? [on('UserPromptSubmit'), on('Stop')] : [])];
  const found = Object.entries(EVENTS).filter(([name]) => ruleEventName(name) === event);
  return found.map(([name, spec]) => on(name, isToolEvent(spec) ? 'any' : undefined));
}

/** The fields that the host is known to give, with their old names. On `any` tool there may be more. */
export function fieldsOf({ name, spec, tools }: EventVariant): string[] {
  const lists = [
    tools && TOOL_FIELDS.join(' '),
    tools === 'any' ? Object.values(ARGUMENTS).join(' ') : tools && ARGUMENTS[tools],
    spec.stage && spec.stage !== 'before' && 'output',
    spec.fields.includes('prompt') && 'user_prompt',
    name === 'UserPromptExpansion' && 'skill_name',
    name.endsWith('Stop') && 'reason',
  ];
  const listedFields = lists.flatMap((list) => (list ? list.replaceAll('?', '').split(' ') : []));
  return [...spec.fields, ...COMMON_FIELDS, ...listedFields].flatMap((field) => [
    field,
    ...(findField(field)?.formerly ?? []),
  ]);
}
