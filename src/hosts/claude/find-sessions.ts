import { basename, dirname, join } from 'node:path';
import { isWithin, listDir, realPath, targetStats } from '../../util/files.ts';
import { asObject, parseJson } from '../../util/json.ts';
import { configDir } from './dirs.ts';
import { readSteps, type Step } from './transcript.ts';

export interface PastSession {
  id: string;
  file: string;
  modified: number;
}

/** How Claude Code starts the name of a project's folder of sessions. `a/b` gets the same name as `a-b`. */
export function folderNameOf(project: string): string {
  return project.replace(/[^a-zA-Z0-9]/g, '-').slice(0, 200);
}

/** The transcripts of sessions that were started in or below these folders, newest first. */
export function findSessions(projects: readonly string[]): PastSession[] {
  const dir = join(configDir(), 'projects');
  const names = projects.map(folderNameOf);
  const isOurs = (file: string): boolean => {
    for (const { cwd } of readSteps(file)) return !cwd || projects.some((project) => isWithin(project, realPath(cwd)));
    return false;
  };
  return listDir(dir)
    .filter(({ name }) => names.some((start) => name.startsWith(start)))
    .flatMap(({ name }) =>
      listDir(join(dir, name)).map((entry) => ({
        id: entry.name.replace(/\.jsonl$/, ''),
        file: join(dir, name, entry.name),
      })),
    )
    .filter(({ file }) => file.endsWith('.jsonl') && isOurs(file))
    .map((session) => ({ ...session, modified: targetStats(session.file)?.mtimeMs ?? 0 }))
    .sort((a, b) => b.modified - a.modified);
}

/** The sessions that this one is a fork of. A fork has its parent's rows, but not its subagents, and does not name it. */
export function forkedFrom(transcript: string): { id: string; file: string; until: number }[] {
  const firstRow = (file: string): Step | undefined => {
    for (const step of readSteps(file, [])) return step;
    return undefined;
  };
  const idOf = (step: Step | undefined): unknown => asObject(parseJson(step?.line ?? '')).uuid;
  const first = firstRow(transcript);
  const until = targetStats(transcript)?.birthtimeMs;
  if (!first || !until || !idOf(first)) return [];
  return listDir(dirname(transcript)).flatMap(({ name }) => {
    const file = join(dirname(transcript), name);
    const stats = name.endsWith('.jsonl') ? targetStats(file) : undefined;
    const isParent =
      stats && stats.birthtimeMs < until && stats.mtimeMs >= first.time && idOf(firstRow(file)) === idOf(first);
    return isParent ? [{ id: basename(name, '.jsonl'), file, until }] : [];
  });
}
