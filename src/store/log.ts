import { renameSync, rmSync, statSync } from 'node:fs';
import { attempt } from '../util/errors.ts';
import { appendLine, readText, writeAtomic } from '../util/files.ts';
import { isObject, parseJson } from '../util/json.ts';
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
}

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

/** Oldest first. */
export function readLog(): LogEntry[] {
  return [previous(), current()].flatMap((file) => (readText(file) ?? '').split('\n').map(parseJson).filter(isLive));
}

export function expireLog(): void {
  for (const file of [previous(), current()]) {
    const lines = readText(file)?.trim().split('\n');
    if (!lines) continue;
    const isIdle = Date.now() - (attempt(() => statSync(file).mtimeMs) ?? Date.now()) > IDLE_LIMIT_MS;
    if (!isIdle && isLive(parseJson(lines[0] ?? ''))) continue;
    const kept = isIdle ? [] : lines.filter((line) => isLive(parseJson(line)));
    attempt(() => (kept.length > 0 ? writeAtomic(file, kept.join('\n')) : rmSync(file)));
  }
}

function isLive(entry: unknown): entry is LogEntry {
  const keys = ['time', 'session', 'project', 'event', 'rule', 'action', 'text'];
  if (!isObject(entry) || keys.some((key) => typeof entry[key] !== 'string')) return false;
  return Date.now() - Date.parse(String(entry.time)) <= IDLE_LIMIT_MS;
}
