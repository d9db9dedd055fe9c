// What a call that has ended says of itself, in Claude Code's own ways.

import type { Event } from '../../engine/event.ts';
import { asObject, asString } from '../../util/json.ts';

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
