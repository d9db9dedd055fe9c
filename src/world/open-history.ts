import type { HistoryKind } from '../engine/history.ts';
import type { Facts } from '../engine/world.ts';
import { untimed } from './budget.ts';
import type { History, HistoryOptions } from './history.ts';

export const loadHistory = untimed((): typeof import('./history.ts') => require('./history.ts'));

/** The kinds that need the calls of tools which neither edit nor run commands. Their results are most of a transcript. */
const NEED_EVERY_CALL: HistoryKind[] = ['reads', 'tools', 'skills', 'agents'];

/** `Facts.past` for a session. Its transcript is read at the first question, and off the clock. */
export function openHistory(
  transcript: () => string | undefined,
  options: () => Omit<HistoryOptions, 'isWhole'>,
  now?: () => number,
): Facts['past'] {
  const reading = (isWhole: boolean): (() => History) =>
    untimed(() => loadHistory().readHistory(transcript(), { ...options(), isWhole }));
  const [narrow, whole] = [reading(false), reading(true)];
  return (span, kind) => loadHistory().entriesOf(NEED_EVERY_CALL.includes(kind) ? whole() : narrow(), span, now?.());
}
