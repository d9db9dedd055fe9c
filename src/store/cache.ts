import { attempt, readText, writeAtomic } from '../util/files.ts';
import { parseJson } from '../util/json.ts';
import { fingerprint } from '../util/text.ts';
import { statePath } from './state.ts';

/** A hash of the source, set by the bundler. It is this format's version: any other build's cache is ignored. */
declare const BUILD_ID: string;

export interface Cache<T> {
  /** What was stored under the key, if it was made from this very content; or else `make()`. */
  get(key: string, content: string, make: () => T): T;
  /** Keeps the entries that were asked for, and drops the rest. */
  save(): void;
}

type Entry<T> = [key: string, content: string, value: T];

export function openCache<T>(name: string): Cache<T> {
  const file = statePath('cache', `${fingerprint(BUILD_ID + name)}.json`);
  const stored = new Map(readEntries<T>(file).map((entry) => [entry[0], entry]));
  const used: Entry<T>[] = [];
  let changed = false;
  return {
    get(key, content, make) {
      const known = stored.get(key);
      const entry: Entry<T> = known?.[1] === content ? known : [key, content, make()];
      changed ||= entry !== known;
      used.push(entry);
      return entry[2];
    },
    save() {
      if (!changed && used.length >= stored.size) return;
      const body = JSON.stringify(used);
      attempt(() => writeAtomic(file, `${BUILD_ID} ${body.length}\n${body}`, { secret: true }));
    },
  };
}

function readEntries<T>(file: string): Entry<T>[] {
  const text = readText(file) ?? '';
  const body = text.slice(text.indexOf('\n') + 1);
  return (text.startsWith(`${BUILD_ID} ${body.length}\n`) && (parseJson(body) as Entry<T>[] | undefined)) || [];
}
