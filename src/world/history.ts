// What has happened in a session so far.

import { type Event, shortName } from '../engine/event.ts';
import type { HistoryEntry, HistoryKind, Span } from '../engine/history.ts';
import type { Facts } from '../engine/world.ts';
import { subagentOf } from '../hosts/claude/completed-call.ts';
import { forkedFrom } from '../hosts/claude/find-sessions.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { resultPayload } from '../hosts/claude/play-back.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { conversationText, hasRun, readSteps, type Step, withSubagents } from '../hosts/claude/transcript.ts';
import { type Journal, openJournal } from '../store/journal.ts';
import { untimed } from '../util/cpu-limit.ts';
import { recordCall } from './record-call.ts';

export interface History {
  /** Oldest first. */
  entries: HistoryEntry[];
  /** When each turn started. */
  turns: number[];
}

export interface HistoryOptions {
  facts: Facts;
  journal?: Journal;
  /** With it, the calls of every tool are read, and not only those that can edit or run tests; and so is what lines read. */
  isWhole?: boolean;
}

/**
 * Claude Code writes its transcript late, and with a call as it was before any rewrite.
 * So what the journal holds counts first, and the transcript gives the rest.
 */
function readHistory(transcript: string | undefined, { facts, journal, isWhole = false }: HistoryOptions): History {
  const kept = journal?.entries() ?? [];
  const entries = new Map(kept.filter(({ prompt }) => prompt === undefined).map((entry) => [entry.id, entry]));
  const forks = transcript ? forkedFrom(transcript) : [];
  const inherited = new Map(forks.flatMap(({ id }) => openJournal(id).entries()).map((entry) => [entry.id, entry]));
  const turns = [journal?.turnStart() ?? 0];
  const abandoned: [from: number, to: number][] = [];
  const running = new Map<string, string>();
  const add = (
    id: string,
    { time, cwd }: Pick<Step, 'time' | 'cwd'>,
    recorded: Partial<HistoryEntry> | undefined,
  ): unknown => recorded && entries.set(id, { id, time, cwd, ...recorded });

  const take = (step: Step): void => {
    if (step.kind === 'prompt') turns.push(step.time);
    if (step.kind === 'prompt' && step.rewindsTo !== undefined) abandoned.push([step.rewindsTo, step.time]);
    if (step.kind === 'prompt' || step.kind === 'typed')
      add(`prompt ${entries.size}`, step, { prompt: step.text, skill: typedSkill(step.text) });
    for (const [id, agent] of step.kind === 'notice' ? running : []) {
      if (step.kind === 'notice' && step.text.includes(id) && step.text.includes('>completed<'))
        add(`end of ${id}`, step, { agent });
    }
    if (step.kind !== 'result' || entries.has(step.call.id) || (step.failed && !hasRun(step))) return;
    const event = toEvent(resultPayload(step), step.cwd) as Event;
    const subagent = subagentOf(event);
    if (subagent?.isRunning) running.set(step.call.id, subagent.type);
    add(
      step.call.id,
      { time: step.time, cwd: event.cwd },
      inherited.get(step.call.id) ?? recordCall(event, facts, isWhole),
    );
  };
  const only = isWhole ? undefined : [...TOOLS.bash, ...TOOLS.file];
  for (const file of transcript ? withSubagents(transcript) : []) for (const step of readSteps(file, only)) take(step);
  for (const { file, until } of forks) {
    for (const each of withSubagents(file).slice(1))
      for (const step of readSteps(each, only)) if (step.time < until) take(step);
  }

  // The transcript has every prompt but perhaps the newest, and knows which a rewind took back.
  const prompts = kept.filter(({ prompt }) => prompt !== undefined).slice(turns.length > 1 ? -1 : 0);
  const isLive = ({ time }: HistoryEntry): boolean => !abandoned.some(([from, to]) => time >= from && time < to);
  return { entries: [...entries.values(), ...prompts].filter(isLive).sort((a, b) => a.time - b.time), turns };
}

function typedSkill(prompt: string): string | undefined {
  const name = /^\/([\w:.-]+)(?:\s|$)/.exec(prompt)?.[1];
  return name && shortName(name);
}

function entriesOf({ entries, turns }: History, span: Span, now = Infinity): HistoryEntry[] {
  const start =
    span === 'turn' ? turns.reduce((latest, time) => (time <= now ? Math.max(latest, time) : latest), 0) : 0;
  return entries.filter(({ time }) => time >= start && time <= now);
}

export function* conversation(transcript: string | undefined, journal: Journal): Generator<string> {
  const newest = journal.entries().slice(transcript ? -20 : 0);
  yield* transcript ? conversationText(transcript) : [''];
  for (const { command, edits } of newest)
    if (command ?? edits) yield JSON.stringify(command ? { command } : { file_path: edits?.[0] });
}

/** The kinds that need the calls of tools which neither edit nor run commands. Their results are most of a transcript. */
const NEED_EVERY_CALL: HistoryKind[] = ['reads', 'tools', 'skills', 'agents'];

/** `Facts.past` for a session. Its transcript is read at the first question, and off the clock. */
export function openHistory(
  transcript: () => string | undefined,
  options: () => Omit<HistoryOptions, 'isWhole'>,
  now?: () => number,
): Facts['past'] {
  const reading = (isWhole: boolean): (() => History) =>
    untimed(() => readHistory(transcript(), { ...options(), isWhole }));
  const [narrow, whole] = [reading(false), reading(true)];
  return (span, kind) => entriesOf(NEED_EVERY_CALL.includes(kind) ? whole() : narrow(), span, now?.());
}
