import { existsSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Agent } from '../hosts/agent.ts';
import { configDir } from '../hosts/claude/dirs.ts';
import { attempt } from '../util/errors.ts';
import { appendLine, listDir, targetStats } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';

export const IDLE_LIMIT_MS = 30 * 24 * 3_600_000;
const MOST_LOOKED_AT = 100;
const EXPIRING = [
  'sessions',
  'cache',
  'bytecode',
  'watches',
  'judged',
  'notes',
  'servers',
  'ran',
  'teardowns',
  'drafts',
];

/** A path in the state folder. Nothing there is needed for enforcement, so no failure to read or write it is fatal. */
export function statePath(...parts: string[]): string {
  return [configDir(), 'hookify-state', ...parts].join(sep);
}

/** Returns whether this is the first time that the hook runs, and could note that. */
export function recordHeartbeat({ heartbeat }: Agent, session: string): boolean {
  if (!hasRunIn(session)) appendLine(sessionMark(session), '');
  const file = statePath(heartbeat);
  if (!existsSync(file)) return appendLine(file, 'The time of this file is when the hook last ran.');
  const now = Date.now() / 1000;
  attempt(() => utimesSync(file, now, now));
  return false;
}

export function lastHeartbeat({ heartbeat }: Agent): Date | undefined {
  return targetStats(statePath(heartbeat))?.mtime;
}

export function hasRunIn(session: string): boolean {
  return existsSync(sessionMark(session));
}

function sessionMark(session: string): string {
  return statePath('ran', fingerprint(session));
}

/** Removes the sessions and caches that nothing has written to for 30 days. */
export function expireState(): void {
  const ofRepositories = listDir(statePath('summaries')).map(({ name }) => join('summaries', name));
  for (const dir of [...EXPIRING, ...ofRepositories].map((name) => statePath(name))) {
    // Looking at thousands of files would slow each start, so of those each start takes a sample.
    const sample = listDir(dir).filter((_, __, all) => Math.random() * all.length < MOST_LOOKED_AT);
    for (const file of sample.map(({ name }) => join(dir, name))) {
      attempt(() => Date.now() - statSync(file).mtimeMs > IDLE_LIMIT_MS && rmSync(file, { recursive: true }));
    }
  }
}
