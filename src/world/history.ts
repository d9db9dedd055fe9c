// What has happened in a session so far.

import type { Facts, PastCall, Span } from '../engine/world.ts';
import type { CompletedCall } from '../hosts/claude/completed-call.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { resultPayload } from '../hosts/claude/play-back.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { conversationText, readSteps, withSubagents } from '../hosts/claude/transcript.ts';
import type { Journal } from '../store/journal.ts';
import { recordCall } from './record-call.ts';

export interface History {
  /** Oldest first. */
  completedCalls: CompletedCall[];
  /** When each turn started. */
  turns: number[];
}

/** Claude Code writes its transcript late, so the newest calls and the newest prompt come from the journal. */
export function readHistory(transcript: string | undefined, facts: Facts, journal?: Journal): History {
  const completedCalls = new Map(journal?.completedCalls().map((completed) => [completed.id, completed]));
  const turns = [journal?.turnStart() ?? 0];
  for (const file of transcript ? withSubagents(transcript) : []) {
    for (const step of readSteps(file, [...TOOLS.bash, ...TOOLS.file])) {
      if (step.kind === 'prompt' && file === transcript) turns.push(step.time);
      if (step.kind !== 'result' || step.failed || completedCalls.has(step.call.id)) continue;
      const event = toEvent(resultPayload(step), step.cwd);
      const completed = event && recordCall(event, facts);
      if (completed) completedCalls.set(step.call.id, { ...completed, id: step.call.id, time: step.time });
    }
  }
  return { completedCalls: [...completedCalls.values()].sort((a, b) => a.time - b.time), turns };
}

interface HistoryQuery {
  span: Span;
  kind: 'edits' | 'commands';
  /** When the span ends. */
  now?: number;
}

/** The calls of one kind in a span. An edited file comes once. */
export function pastCalls(
  { completedCalls, turns }: History,
  { span, kind, now = Infinity }: HistoryQuery,
): PastCall[] {
  const turnStart =
    span === 'turn' ? turns.reduce((latest, time) => (time <= now ? Math.max(latest, time) : latest), 0) : 0;
  const soFar = completedCalls.filter(({ time }) => time >= turnStart && time <= now);
  const lastEdit = span === 'since_edit' ? soFar.findLastIndex(({ edits }) => edits?.length) : -1;
  const calls = soFar
    .slice(Math.max(lastEdit, 0))
    .flatMap(({ cwd, command, edits = [], editsAt = Infinity }, i): PastCall[] => {
      if (kind === 'edits') return edits.map((text) => ({ text, cwd }));
      return command ? [{ text: command, cwd, from: i === 0 && lastEdit >= 0 ? editsAt + 1 : 0 }] : [];
    });
  return [...new Map(calls.map((call) => [`${kind === 'edits' ? '' : call.cwd}\n${call.text}`, call])).values()];
}

export function* conversation(transcript: string | undefined, journal: Journal): Generator<string> {
  const newest = journal.completedCalls().slice(-20);
  yield* transcript ? conversationText(transcript) : [''];
  for (const { command, edits } of newest) yield JSON.stringify(command ? { command } : { file_path: edits?.[0] });
}
