import { resolve } from 'node:path';
import type { Change } from '../engine/changes/change.ts';
import { mayRead, mayWrite } from '../engine/changes/may-touch.ts';
import { type Event, lineOf, PATCH } from '../engine/event.ts';
import type { HistoryEntry } from '../engine/history.ts';
import { isEdit } from '../engine/history-fields.ts';
import { parsedLine } from '../engine/line-fields.ts';
import { readTestRun } from '../engine/tests/read-test-run.ts';
import type { Facts } from '../engine/world.ts';
import { hasFinished, subagentOf } from '../hosts/claude/completed-call.ts';

type Recorded = Omit<HistoryEntry, 'id' | 'time' | 'cwd'>;

/** What a call that has just ended adds to the history. Most lines need to be parsed only `withReads`. */
export function recordCall(event: Event, facts: Facts, withReads = true): Recorded | undefined {
  const { tool, stage, subjects } = event;
  if (event.shell) return recordLine(event, facts, withReads);
  if (stage !== 'after') return undefined;

  if (tool === PATCH)
    return { tool, ...editsOf(facts.effects(event).changes.filter((change) => isEdit(change, facts))) };
  const [file] = event.field('file_path') ?? [];
  const subagent = subagentOf(event);
  if (subjects.skill) return { tool, skill: event.field('skill_name')?.[0] };
  if (subagent) return { tool, agent: subagent.isRunning ? undefined : subagent.type };
  if (file === undefined) return { tool };
  // Listing a folder is not reading it.
  if (subjects.read) return tool === 'Glob' || tool === 'LS' ? { tool } : { tool, reads: [resolve(event.cwd, file)] };
  if (!subjects.file || !facts.inProject(resolve(event.cwd, file))) return { tool };
  const isNew = event.reported()[0]?.kind === 'create';
  return { tool, edits: [file], created: isNew ? [file] : undefined };
}

function recordLine(event: Event, facts: Facts, withReads: boolean): Recorded {
  const [line, isDone] = [lineOf(event), hasFinished(event)];
  const { succeeded } = event.result ?? {};
  const ending = succeeded ? { tool: event.tool, command: line } : { failed: line };
  const reads = withReads && mayRead(event) ? facts.reads(event).map(({ path }) => path) : [];
  const recorded: Recorded = isDone ? Object.assign(ending, { tests: readTestRun(event, facts) }) : { started: line };
  // A line that failed has read only the files that are there.
  recorded.reads = reads.filter((path) => succeeded || facts.disk.kind(path));
  const changes = mayWrite(event) ? facts.effects(event).changes.filter((change) => isEdit(change, facts)) : [];
  if (changes.length === 0) return recorded;

  const editors = new Set(changes.map((change) => change.command));
  const editsAt = parsedLine({ event, facts }).commands.findLastIndex((each) => editors.has(each));
  return { ...recorded, ...editsOf(changes), editsAt: editsAt < 0 ? undefined : editsAt };
}

function editsOf(changes: Change[]): Recorded {
  const created = changes.flatMap(({ path, kind }) => (kind === 'create' ? path : []));
  return { edits: changes.map(({ path }) => path), created };
}
