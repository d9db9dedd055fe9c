import { join } from 'node:path';
import { attempt } from '../util/errors.ts';
import { listDir, readJson, targetStats, writeAtomic } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { asObject } from '../util/json.ts';
import { compareText } from '../util/text.ts';
import { IDLE_LIMIT_MS, statePath } from './state.ts';

// What a repository's sessions leave for later ones. A summary is saved under its session, its branch and each of its links,
// so that finding one reads one file, however many sessions there have been.

export interface SessionSummary {
  session: string;
  time: string;
  /** '' outside git. */
  branch: string;
  links: string[];
  summary: string;
  /** Claude's last reply, for when the summary is made again. */
  reply: string;
}

export type SummaryKey = 'session' | 'branch' | 'link';

const VERSION = 1;
const folderOf = (repository: string): string => statePath('summaries', fingerprint(repository));
const fileOf = (repository: string, by: SummaryKey, value: string): string =>
  join(folderOf(repository), `${by}.${fingerprint(value)}.json`);

export function saveSummary(repository: string, summary: SessionSummary): void {
  const save = (by: SummaryKey, value: string): void =>
    attempt(() => writeAtomic(fileOf(repository, by, value), JSON.stringify({ version: VERSION, ...summary })));
  save('session', summary.session);
  save('branch', summary.branch);
  for (const link of summary.links) save('link', link);
}

export function findSummary(repository: string, by: SummaryKey, value: string): SessionSummary | undefined {
  return readSummaryFile(fileOf(repository, by, value));
}

/** Newest first. */
export function listSummaries(repository: string): SessionSummary[] {
  return listDir(folderOf(repository))
    .filter(({ name }) => name.startsWith('session.') && name.endsWith('.json'))
    .flatMap(({ name }) => readSummaryFile(join(folderOf(repository), name)) ?? [])
    .sort((a, b) => compareText(b.time, a.time));
}

function readSummaryFile(file: string): SessionSummary | undefined {
  const { version, session, time, branch, links, summary, reply } = asObject(readJson(file));
  const isWhole =
    version === VERSION &&
    Array.isArray(links) &&
    [session, time, branch, summary, reply, ...links].every((each) => typeof each === 'string');
  const since = Math.min(Date.parse(String(time)), targetStats(file)?.mtimeMs ?? 0);
  return isWhole && Date.now() - since <= IDLE_LIMIT_MS
    ? ({ session, time, branch, links, summary, reply } as SessionSummary)
    : undefined;
}
