// What has happened in a session so far.
import type { PastCall, Span } from '../engine/world.ts';
import { type Deed, deedOf } from '../host/deeds.ts';
import { TOOLS } from '../host/tools.ts';
import { conversationText, readSteps, withSubagents } from '../host/transcript.ts';
import type { Journal } from '../store/journal.ts';
import { isWithin, realPath } from '../util/files.ts';

export interface History {
  /** Oldest first. */
  deeds: Deed[];
  /** When each turn started. */
  turns: number[];
}

/** Claude Code writes its transcript late, so the newest calls and the newest prompt come from the journal. */
export function readHistory(transcript: string | undefined, project: string, journal?: Journal): History {
  const deeds = new Map(journal?.deeds().map((deed) => [deed.id, deed]));
  const turns = [journal?.turnStart() ?? 0];
  for (const file of transcript ? withSubagents(transcript) : []) {
    for (const step of readSteps(file, [...TOOLS.bash, ...TOOLS.file])) {
      if (step.kind === 'prompt' && file === transcript) turns.push(step.time);
      if (step.kind !== 'result' || step.failed) continue;
      const { id, tool, input, cwd } = step.call;
      const deed = deedOf(tool, input, step.output(), cwd);
      if (deed) deeds.set(id, { kind: deed.kind, text: deed.text, cwd, id, time: deeds.get(id)?.time ?? step.time });
    }
  }
  const inProject = new Map<string, boolean>();
  const counts = ({ kind, text }: Deed): boolean => {
    if (kind === 'commands') return true;
    if (!inProject.has(text)) inProject.set(text, isWithin(project, text) || isWithin(project, realPath(text)));
    return inProject.get(text) === true;
  };
  return { deeds: [...deeds.values()].filter(counts).sort((a, b) => a.time - b.time), turns };
}

/** The calls of one kind in a span that ends at `now`. An edited file comes once. */
export function pastCalls({ deeds, turns }: History, span: Span, kind: Deed['kind'], now = Infinity): PastCall[] {
  const turnStart =
    span === 'turn' ? turns.reduce((latest, time) => (time <= now ? Math.max(latest, time) : latest), 0) : 0;
  const soFar = deeds.filter(({ time }) => time >= turnStart && time <= now);
  const from = span === 'since_edit' ? soFar.findLastIndex((deed) => deed.kind === 'edits') + 1 : 0;
  const calls = soFar.slice(from).filter((deed) => deed.kind === kind);
  return [...new Map(calls.map((call) => [`${kind === 'edits' ? '' : call.cwd}\n${call.text}`, call])).values()];
}

export function* conversation(transcript: string | undefined, journal: Journal): Generator<string> {
  const newest = journal.deeds().slice(-20);
  yield* transcript ? conversationText(transcript) : [''];
  for (const { kind, text } of newest) yield JSON.stringify({ [kind === 'edits' ? 'file_path' : 'command']: text });
}
