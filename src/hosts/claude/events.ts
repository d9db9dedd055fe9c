// Claude Code's lifecycle events, and what an answer to each can do. The files in hooks/ are generated from this table.
import type { Action, Stage } from '../../engine/rule.ts';
import { remembering } from '../../util/once.ts';

export interface EventSpec {
  /** The actions that have an effect. With none, a rule can still `run` something. */
  can: readonly Action[];
  /** Its own payload fields. The first is its main text. Tool events have the tool's fields too. */
  fields: readonly string[];
  /** The payload field that a hook's `matcher` is tried on. */
  matcher?: string;
  stage?: Stage;
  /** Claude Code is known to show a `systemMessage` here, so a once-a-session notice is not lost. */
  showsNotices?: true;
  /** Unknown to Claude Code 2.1.126, which drops a whole hooks file over one unknown name. */
  recent?: true;
  /** Codex has it too. */
  inCodex?: true;
  /** Why hookify has no hook on it. */
  unregistered?: string;
}

/** What any payload may hold, and what those of tool events hold as well. */
export const COMMON_FIELDS = [
  ...['session_id', 'transcript_path', 'cwd', 'hook_event_name', 'prompt_id', 'permission_mode'],
  ...['model', 'effort', 'context_window', 'agent_id', 'agent_type'],
];
export const TOOL_FIELDS = ['tool_name', 'tool_input', 'tool_use_id', 'mcp_server'];

const TELL: Action[] = ['warn', 'context'];
const REFUSE: Action[] = [...TELL, 'block', 'halt'];
const STOP_FIELDS = ['last_assistant_message', 'stop_hook_active', 'background_tasks', 'session_crons'];
const TASK_FIELDS = ['task_subject', 'task_description', 'task_id', 'teammate_name', 'team_name'];
const MODEL_FIELDS = ['to_model', 'from_model', 'requested_model', 'source', 'context_tokens'];
const matcher = 'tool_name';
const showsNotices = true;
const inCodex = true;

export const EVENTS: Readonly<Record<string, EventSpec>> = {
  PreToolUse: {
    can: [...REFUSE, 'ask', 'allow', 'rewrite'],
    fields: [],
    matcher,
    stage: 'before',
    showsNotices,
    inCodex,
  },
  PostToolUse: {
    can: [...REFUSE, 'redact'],
    fields: ['tool_response', 'duration_ms'],
    matcher,
    stage: 'after',
    showsNotices,
    inCodex,
  },
  PostToolUseFailure: {
    can: [...TELL, 'block'],
    fields: ['error', 'is_interrupt', 'duration_ms'],
    matcher,
    stage: 'failure',
    showsNotices,
  },
  PermissionRequest: { can: ['block', 'halt', 'allow'], fields: ['permission_suggestions'], matcher, inCodex },
  PermissionDenied: { can: ['warn'], fields: ['reason'], matcher },
  PreSkillShellCommand: {
    can: ['warn', 'block'],
    fields: ['command_name', 'command_source', 'invoked_by'],
    matcher,
    recent: true,
  },
  UserPromptSubmit: { can: REFUSE, fields: ['prompt', 'source', 'attachments'], showsNotices, inCodex },
  UserPromptExpansion: {
    can: [...TELL, 'block'],
    fields: ['command_name', 'command_args', 'command_source', 'expansion_type', 'prompt'],
    matcher: 'command_name',
    showsNotices,
  },
  SessionStart: { can: TELL, fields: ['source'], matcher: 'source', showsNotices, inCodex },
  Setup: { can: ['warn'], fields: ['trigger'], matcher: 'trigger' },
  SessionEnd: { can: [], fields: ['reason'], matcher: 'reason', inCodex },
  Stop: { can: REFUSE, fields: STOP_FIELDS, showsNotices, inCodex },
  StopFailure: { can: [], fields: ['error', 'last_assistant_message'], matcher: 'error' },
  Interrupt: { can: ['warn'], fields: ['reason', 'source', 'via'], recent: true },
  SubagentStart: { can: TELL, fields: ['agent_type'], matcher: 'agent_type', inCodex },
  SubagentStop: { can: REFUSE, fields: [...STOP_FIELDS, 'agent_transcript_path'], matcher: 'agent_type', inCodex },
  PreCompact: { can: ['block'], fields: ['trigger', 'custom_instructions'], matcher: 'trigger', inCodex },
  PostCompact: { can: ['warn'], fields: ['compact_summary', 'trigger'], matcher: 'trigger', inCodex },
  Notification: { can: [], fields: ['message', 'notification_type', 'title'], matcher: 'notification_type' },
  PreModelSwitch: { can: ['warn', 'block'], fields: MODEL_FIELDS, matcher: 'to_model', recent: true },
  PostModelSwitch: { can: TELL, fields: MODEL_FIELDS, matcher: 'to_model', recent: true },
  TaskCreated: { can: ['warn', 'block'], fields: TASK_FIELDS },
  TaskCompleted: { can: ['warn', 'block'], fields: TASK_FIELDS },
  TeammateIdle: { can: ['warn'], fields: ['teammate_name', 'team_name'] },
  Elicitation: {
    can: ['warn'],
    fields: ['message', 'mcp_server_name', 'mode', 'requested_schema', 'url'],
    matcher: 'mcp_server_name',
  },
  ElicitationResult: { can: ['warn'], fields: ['action', 'content', 'mcp_server_name'], matcher: 'mcp_server_name' },
  ConfigChange: { can: ['warn'], fields: ['file_path', 'source'], matcher: 'source' },
  InstructionsLoaded: { can: ['warn'], fields: ['file_path', 'memory_type', 'load_reason'], matcher: 'load_reason' },
  DirectoryAdded: { can: ['warn'], fields: ['directory', 'source'], matcher: 'source', recent: true },

  WorktreeCreate: {
    can: [],
    fields: ['name'],
    unregistered: "a hook on it replaces Claude Code's own way of making worktrees",
  },
  WorktreeRemove: { can: [], fields: ['worktree_path'], unregistered: 'it does not fire for git worktrees' },
  MessageDisplay: {
    can: [],
    fields: ['delta'],
    unregistered: 'it would start a process for every few lines of every reply',
  },
  PostToolBatch: {
    can: [],
    fields: ['tool_calls'],
    unregistered: 'it would add a process to every step; use "event: tool" with "when: after"',
  },
  FileChanged: {
    can: [],
    fields: ['file_path', 'event'],
    matcher: 'file_path',
    unregistered: 'it fires only for watched files; use "event: file"',
  },
  CwdChanged: {
    can: [],
    fields: ['new_cwd', 'old_cwd'],
    unregistered: 'it does not fire for a plugin; use a condition on "cwd"',
  },
};

export function isToolEvent(spec: EventSpec): boolean {
  return spec.matcher === 'tool_name';
}

/** How rules spell an event's name: `SessionStart` is `session-start`. */
export const ruleEventName = remembering((hostName) =>
  [...hostName].map((char, i) => (i > 0 && char <= 'Z' ? '-' : '') + char.toLowerCase()).join(''),
);
