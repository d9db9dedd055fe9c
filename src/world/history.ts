// What has happened in a session so far.
import type { PastCall, Span } from '../engine/world.ts';
import { type CompletedCall, completedCallOf } from '../hosts/claude/completed-call.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { conversationText, readSteps, withSubagents } from '../hosts/claude/transcript.ts';
import type { Journal } from '../store/journal.ts';
import { isWithin, realPath } from '../util/files.ts';

export interface History {
  /** Oldest first. */
  completedCalls: CompletedCall[];
  /** When each turn started. */
  turns: number[];
}

/** Claude Code writes its transcript late, so the newest calls and the newest prompt come from the journal. */
export function readHistory(transcript: string | undefined, project: string, journal?: Journal): History {
  const completedCalls = new Map(journal?.completedCalls().map((completed) => [completed.id, completed]));
  const turns = [journal?.turnStart() ?? 0];
  for (const file of transcript ? withSubagents(transcript) : []) {
    for (const step of readSteps(file, [...TOOLS.bash, ...TOOLS.file])) {
      if (step.kind === 'prompt' && file === transcript) turns.push(step.time);
      if (step.kind !== 'result' || step.failed) continue;
      const { id } = step.call;
      const completed = completedCallOf(step.call, step.output());
      if (completed) completedCalls.set(id, { ...completed, id, time: completedCalls.get(id)?.time ?? step.time });
    }
  }
  const inProject = new Map<string, boolean>();
  const counts = ({ kind, text }: CompletedCall): boolean => {
    if (kind === 'commands') return true;
    if (!inProject.has(text)) inProject.set(text, isWithin(project, text) || isWithin(project, realPath(text)));
    return inProject.get(text) === true;
  };
  return { completedCalls: [...completedCalls.values()].filter(counts).sort((a, b) => a.time - b.time), turns };
}

interface HistoryQuery {
  span: Span;
  kind: CompletedCall['kind'];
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
  const from = span === 'since_edit' ? soFar.findLastIndex((completed) => completed.kind === 'edits') + 1 : 0;
  const calls = soFar.slice(from).filter((completed) => completed.kind === kind);
  return [...new Map(calls.map((call) => [`${kind === 'edits' ? '' : call.cwd}\n${call.text}`, call])).values()];
}

export function* conversation(transcript: string | undefined, journal: Journal): Generator<string> {
  const newest = journal.completedCalls().slice(-20);
  yield* transcript ? conversationText(transcript) : [''];
  for (const { kind, text } of newest) yield JSON.stringify({ [kind === 'edits' ? 'file_path' : 'command']: text });
}
