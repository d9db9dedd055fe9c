import { renameSync, rmSync, statSync } from 'node:fs';
import { attempt } from '../util/errors.ts';
import { appendLine, readText, targetStats, writeAtomic } from '../util/files.ts';
import { isObject, type JsonObject, parseJson } from '../util/json.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { IDLE_LIMIT_MS, statePath } from './state.ts';

export interface LogEntry {
  time: string;
  session: string;
  project: string;
  event: string;
  rule: string;
  action: string;
  /** The start of what the rule fired on, with secrets removed. */
  text: string;
  /** What a later line names it by, to give its outcome. Lines of 0.2 have none. */
  id?: string;
  outcome?: Outcome;
}

export const OUTCOMES = ['heeded', 'ignored', 'overridden', 'approved', 'declined'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** The `action` of a line that stands for a call to the judge, and not for a firing. */
export const JUDGED = 'judged';
/** The actions of lines that record an override by the user, and no firing. */
export const BY_THE_USER = { allow: 'allowed', pause: 'paused', resume: 'resumed' };

const VERSION = 1;
const ROTATE_AT_BYTES = 1 << 20;
const current = (): string => statePath('log.jsonl');
const previous = (): string => statePath('log.old.jsonl');

export function appendLog(entries: Omit<LogEntry, 'time'>[]): void {
  if (entries.length === 0) return;
  attempt(
    () =>
      (statSync(current(), { throwIfNoEntry: false })?.size ?? 0) > ROTATE_AT_BYTES &&
      renameSync(current(), previous()),
  );
  const time = new Date().toISOString();
  const lines = entries.map((entry) =>
    JSON.stringify({ version: VERSION, time, ...entry, text: safeExcerpt(entry.text, 200) }),
  );
  appendLine(current(), lines.join('\n'));
}

/** An outcome is a line of its own, so that no line is ever rewritten. 0.2 passes over such lines. */
export function appendOutcome(of: string, outcome: Outcome): void {
  appendLine(current(), JSON.stringify({ version: VERSION, time: new Date().toISOString(), of, outcome }));
}

/** Oldest first, and each firing with its outcome. An override goes to the rule's last firing in that session. */
export function readLog(): LogEntry[] {
  const lines = [previous(), current()].flatMap((file) =>
    (readText(file) ?? '').split('\n').map(parseJson).filter(isLive),
  );
  const outcomes = new Map(lines.map(({ of, outcome }) => [of, OUTCOMES.find((known) => known === outcome)]));
  const entries = lines.filter((line) => isLogEntry(line)) as unknown as LogEntry[];
  const newest = new Map<string, LogEntry>();
  for (const entry of entries) {
    const key = `${entry.session} ${entry.rule}`;
    const overridden =
      entry.action === BY_THE_USER.allow || entry.action === BY_THE_USER.pause ? newest.get(key) : undefined;
    if (overridden) overridden.outcome = 'overridden';
    entry.outcome = entry.id === undefined ? undefined : outcomes.get(entry.id);
    if (entry.id !== undefined) newest.set(key, entry);
  }
  return entries;
}

export function expireLog(): void {
  for (const file of [previous(), current()]) {
    const lines = readText(file)?.trim().split('\n');
    if (!lines) continue;
    const isIdle = Date.now() - (targetStats(file)?.mtimeMs ?? Date.now()) > IDLE_LIMIT_MS;
    if (!isIdle && isLive(parseJson(lines[0] ?? ''))) continue;
    const kept = isIdle ? [] : lines.filter((line) => isLive(parseJson(line)));
    attempt(() => (kept.length > 0 ? writeAtomic(file, kept.join('\n')) : rmSync(file)));
  }
}

function isLogEntry(line: JsonObject): boolean {
  return ['session', 'project', 'event', 'rule', 'action', 'text'].every((key) => typeof line[key] === 'string');
}

function isLive(line: unknown): line is JsonObject {
  return isObject(line) && Date.now() - Date.parse(String(line.time)) <= IDLE_LIMIT_MS;
}
