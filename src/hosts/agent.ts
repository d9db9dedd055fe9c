// What hookify must know of an agent. Inside hookify, payloads have Claude Code's shape.

import type { Event } from '../engine/event.ts';
import type { Verdict } from '../engine/verdict.ts';
import type { HowTo } from '../engine/world.ts';
import type { JsonObject } from '../util/json.ts';

export interface Agent {
  /** Undefined for what is no event to a rule. */
  toPayload(received: JsonObject): JsonObject | undefined;
  toAnswer(verdict: Verdict, event: Event): JsonObject | undefined;
  howTo: HowTo;
  /** The state file whose time says when the hook last ran in it. */
  heartbeat: string;
  canEndTurn?: true;
  hasSlashCommands?: true;
  /** It shows hookify's notices to the user, and not only to the model. */
  showsNotices?: true;
  /** Its transcript shows what the user answered to an ask. */
  recordsAnswers?: true;
  /** The `claude` command can resume its sessions, and trusts their folders. */
  hasClaudeSessions?: true;
}

/** The variables by which a command that an agent runs knows its session. The innermost agent's cannot be told. */
export const SESSION_VARIABLES = ['CLAUDE_CODE_SESSION_ID', 'CODEX_SESSION_ID', 'COPILOT_AGENT_SESSION_ID'];
