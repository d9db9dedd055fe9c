// What a hook keeps of the files before a call, for the hook after it. A session's folder exists only while one is open.
// The first line of a watch is what was kept. Each further line is from a call that overlapped it.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../util/errors.ts';
import { appendLine, listDir, readText, removeWithFolder, writeAtomic } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { asObject, asString, type JsonObject, parseJson } from '../util/json.ts';
import { statePath } from './state.ts';

export interface Watches {
  keep(call: string, content: unknown): void;
  /** Reads a watch, and ends it. */
  take(call: string): { content: unknown; overlaps: string[] } | undefined;
  /** Deletes the watches whose content passes the test. */
  discard(test: (content: JsonObject) => boolean): void;
  /** Tells the open watches of other calls that this one is at work: on a file, or with '' on any. */
  overlap(call: string, file: string): void;
}

/** Claude Code ends a command after ten minutes. An older watch is that of a call which the user declined. */
const LONGEST_CALL_MS = 15 * 60_000;

export function openWatches(session: string): Watches {
  const dir = statePath('watches', fingerprint(session));
  const fileOf = (call: string): string => join(dir, fingerprint(call));
  return {
    keep: (call, content) => void attempt(() => writeAtomic(fileOf(call), JSON.stringify(content))),
    take(call) {
      const [first, ...rest] = readText(fileOf(call))?.split('\n') ?? [];
      if (first === undefined) return undefined;
      removeWithFolder(fileOf(call));
      return { content: parseJson(first), overlaps: rest.map((line) => asString(parseJson(line)) ?? '') };
    },
    discard(test) {
      for (const file of listDir(dir).map(({ name }) => join(dir, name)))
        if (test(asObject(parseJson(readText(file)?.split('\n', 1)[0] ?? '')))) removeWithFolder(file);
    },
    overlap(call, file) {
      const others = listDir(dir)
        .map(({ name }) => join(dir, name))
        .filter((each) => each !== fileOf(call));
      const isStale = (each: string): boolean =>
        Date.now() - (attempt(() => statSync(each).birthtimeMs || statSync(each).mtimeMs) ?? 0) > LONGEST_CALL_MS;
      for (const other of others) {
        if (isStale(other)) removeWithFolder(other);
        else appendLine(other, JSON.stringify(file));
      }
    },
  };
}
