import type { Event } from '../../engine/event.ts';
import { asObject } from '../../util/json.ts';

/** A tool call that has run: what the history fields are made of. */
export interface CompletedCall {
  id: string;
  time: number;
  cwd: string;
  /** A shell line that succeeded. */
  command?: string;
  /** The files of the project that it changed. */
  edits?: string[];
  /** The place in the line of the last command that changed one. */
  editsAt?: number;
}

/** A command that runs on in the background has not succeeded yet. */
export function hasFinished({ tool, input, output }: Event): boolean {
  const { backgroundTaskId, interrupted } = asObject(output);
  return !(tool === 'Monitor' || asObject(input).run_in_background === true || backgroundTaskId || interrupted);
}
