import type { Event } from '../engine/event.ts';
import type { Verdict } from '../engine/verdict.ts';
import type { JsonObject } from '../util/json.ts';

// What hookify must know of an agent. Inside hookify, payloads have Claude Code's shape.

export interface Agent {
  name: 'claude' | 'codex' | 'copilot';
  /** Undefined for what is no event to a rule. */
  toPayload(received: JsonObject): JsonObject | undefined;
  toAnswer(verdict: Verdict, event: Event): JsonObject | undefined;
}

/** The variables by which a command that an agent runs knows its session. The innermost agent's cannot be told. */
export const SESSION_VARIABLES = ['CLAUDE_CODE_SESSION_ID', 'CODEX_SESSION_ID', 'COPILOT_AGENT_SESSION_ID'];
