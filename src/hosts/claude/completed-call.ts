// What a call that has ended says of itself, in Claude Code's own ways.

import type { Event } from '../../engine/event.ts';
import { asObject, asString, type JsonObject } from '../../util/json.ts';

/** A command that runs on in the background, or was interrupted, has neither succeeded nor failed. */
export function hasFinished(event: Event): boolean {
  const { backgroundTaskId, interrupted } = asObject(event.output);
  const isCutOff = interrupted || event.field('is_interrupt')?.[0] === 'true';
  return !(
    event.tool === 'Monitor' ||
    asObject(event.input).run_in_background === true ||
    backgroundTaskId ||
    isCutOff
  );
}

/** The type of the subagent that a call starts, and whether that is still at work. */
export function subagentOf({ tool, input, output }: Event): { type: string; isRunning: boolean } | undefined {
  if (tool !== 'Agent' && tool !== 'Task') return undefined;
  const type = asString(asObject(input).subagent_type) ?? 'general-purpose';
  return { type, isRunning: asObject(output).status === 'async_launched' };
}

/** The payload's fields for a command that another agent has run. With no exit code, it has neither succeeded nor failed. */
export function endOfCommand(stdout: string, code: number | undefined): JsonObject {
  const tool_response = { stdout, interrupted: code === undefined };
  return code
    ? { hook_event_name: 'PostToolUseFailure', tool_response, error: `Exit code ${code}\n${stdout}` }
    : { tool_response };
}
