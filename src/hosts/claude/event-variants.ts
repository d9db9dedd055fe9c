// What rules can expect of the events that they name: for lint, examples and `explain`.

import { FILE_FIELDS } from '../../engine/changes/text-needs.ts';
import { LINE_FIELDS } from '../../engine/line-fields.ts';
import type { Stage } from '../../engine/rule.ts';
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
}

const BY_STAGE: Record<Stage, string> = { before: 'PreToolUse', after: 'PostToolUse', failure: 'PostToolUseFailure' };
const INPUT_FIELDS = {
  bash: 'command description timeout run_in_background dangerouslyDisableSandbox allowed_domains timeout_ms persistent',
  file: 'file_path new_text content new_string old_text old_string replace_all edits notebook_path new_source cell_id cell_type edit_mode',
  read: 'file_path path pattern glob offset limit pages output_mode type head_limit multiline ignore',
  skill: 'skill args skill_name',
};

export function variantsOf(event: string, stages: readonly Stage[]): EventVariant[] {
  const on = (name: string, tools?: EventVariant['tools']): EventVariant => ({
    name,
    spec: EVENTS[name] as EventSpec,
    tools,
  });
  const around = (tools: EventVariant['tools']): EventVariant[] => stages.map((stage) => on(BY_STAGE[stage], tools));
  if (event === 'bash' || event === 'file' || event === 'read') return around(event);
  if (event === 'tool') return around('any');
  if (event === 'skill') return [on('UserPromptExpansion'), ...around('skill')];
  if (event === 'slash-command') return [on('UserPromptExpansion')];
  if (event === 'prompt') return [on('UserPromptSubmit')];
  if (event === 'all')
    return [...around('any'), ...(stages.includes('before') ? [on('UserPromptSubmit'), on('Stop')] : [])];
  const found = Object.entries(EVENTS).filter(([name]) => ruleEventName(name) === event);
  return found.map(([name, spec]) => on(name, isToolEvent(spec) ? 'any' : undefined));
}

/** The fields that are known to be there. On `any` tool there may be more. */
export function fieldsOf({ name, spec, tools }: EventVariant): string[] {
  const lists = [
    COMMON_FIELDS.join(' '),
    tools && TOOL_FIELDS.join(' '),
    tools === 'any' ? Object.values(INPUT_FIELDS).join(' ') : tools && INPUT_FIELDS[tools],
    (tools === 'file' || tools === 'any') && FILE_FIELDS.join(' '),
    (tools === 'bash' || tools === 'any') && 'runs_in',
    tools && tools !== 'skill' && Object.keys(LINE_FIELDS).join(' '),
    tools === 'read' && 'file.committed file.in_project',
    spec.stage && spec.stage !== 'before' && 'output',
    spec.fields.includes('prompt') && 'user_prompt',
    name === 'UserPromptExpansion' && 'skill_name',
    name.endsWith('Stop') && 'reason',
  ];
  return [...spec.fields, ...lists.flatMap((list) => (list ? list.split(' ') : []))];
}
