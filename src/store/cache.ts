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
  const file = statePath('cache', `${BUILD_ID}-${fingerprint(name)}.json`);
  const parsed = parseJson(readText(file) ?? '[]');
  const stored = Array.isArray(parsed) ? (parsed as Entry<T>[]) : [];
  const used: Entry<T>[] = [];
  let byContent: Map<string | undefined, Entry<T>> | undefined;
  return {
    get(key, content, make) {
      const fits = (entry: Entry<T> | undefined): entry is Entry<T> => entry?.[0] === key && entry[1] === content;
      // While no file has changed, entries are asked for in the order that they were stored in.
      let entry = stored[used.length];
      if (!fits(entry)) {
        byContent ??= new Map(stored.map((each) => [`${each?.[0]}\n${each?.[1]}`, each]));
        entry = byContent.get(`${key}\n${content}`) ?? [key, content, make()];
        // Two files may be alike, but must not share a value.
        entry = structuredClone(entry);
      }
      used.push(entry);
      return entry[2];
    },
    save() {
      if (byContent || used.length < stored.length)
        attempt(() => writeAtomic(file, JSON.stringify(used), { secret: true }));
    },
  };
}
