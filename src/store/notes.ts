// Small things that a session keeps until they are dealt with. Its folder exists only while there are any.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../util/errors.ts';
import { listDir, readJson, removeWithFolder, writeAtomic } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { isAlive } from '../util/is-alive.ts';
import { isObject, type JsonObject } from '../util/json.ts';
import { statePath } from './state.ts';

export interface Notes {
  /** The notes whose kind this is. */
  all(kind: string): JsonObject[];
  get(kind: string, id?: string): JsonObject | undefined;
  put(kind: string, note: JsonObject & { id?: string }): void;
  remove(kind: string, id?: string): void;
  /** Removes the notes of a kind, damaged ones too. */
  clear(kind: string): void;
}

export function openNotes(session: string): Notes {
  const dir = statePath('notes', `${fingerprint(session)}.v1`);
  const fileOf = (kind: string, id = ''): string => join(dir, `${kind}.${fingerprint(id)}`);
  return {
    all: (kind) => notesIn(dir, kind),
    get: (kind, id) => [readJson(fileOf(kind, id))].find(isObject),
    put: (kind, note) => void attempt(() => writeAtomic(fileOf(kind, note.id), JSON.stringify(note))),
    remove: (kind, id) => void (existsSync(fileOf(kind, id)) && removeWithFolder(fileOf(kind, id))),
    clear(kind) {
      for (const { name } of listDir(dir)) if (name.startsWith(`${kind}.`)) removeWithFolder(join(dir, name));
    },
  };
}

/** The names of the rules that are paused in a session, or if none is given, in any session of the project that still runs. */
export function pausedRules(project: string, session: string | undefined): string[] {
  const ofProject = (): JsonObject[] =>
    listDir(statePath('notes'))
      .flatMap(({ name }) => notesIn(statePath('notes', name), 'paused'))
      .filter((note) => note.project === project && (note.host === undefined || isAlive(Number(note.host))));
  return (session ? openNotes(session).all('paused') : ofProject()).map(({ id }) => String(id));
}

function notesIn(dir: string, kind: string): JsonObject[] {
  return listDir(dir)
    .filter(({ name }) => name.startsWith(`${kind}.`) && !name.endsWith('.tmp'))
    .map(({ name }) => readJson(join(dir, name)))
    .filter(isObject);
}
