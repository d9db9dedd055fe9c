// A file of: the length of an index, the index as JSON, and then each entry's content as it was on disk.
// Contents are compared where they lie, as making strings of them would double what a warm hook allocates.
import { existsSync, readFileSync } from 'node:fs';
import { attempt } from '../util/errors.ts';
import { unicodeEscape } from '../util/escape.ts';
import { writeAtomic } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { parseJson } from '../util/json.ts';
import { statePath } from './state.ts';

/** A hash of the source, set by the bundler. It is this format's version: any other build's cache is ignored. */
declare const BUILD_ID: string;

export interface Cache<T> {
  /** What was stored under the key, if it was made from this very content; or else `make()`, which is stored unless undefined. */
  get(key: string, content: Buffer, make: () => T | undefined): T | undefined;
  /** Keeps the entries that were asked for, and drops the rest. */
  save(): void;
}

/** `start` and `end` are where its content lies. */
type CacheEntry<T> = [key: string, start: number, end: number, value: T];

const HEADER_BYTES = 10;

export function openCache<T>(name: string): Cache<T> {
  const file = statePath('cache', `${BUILD_ID}-${fingerprint(name)}`);
  const { entries, contents } = attempt(() => read<T>(file)) ?? { entries: [], contents: Buffer.alloc(0) };
  const used: CacheEntry<T>[] = [];
  const added = new Map<CacheEntry<T>, Buffer>();
  let unused: Map<string, CacheEntry<T>> | undefined;
  const fits = (entry: CacheEntry<T> | undefined, key: string, content: Buffer): entry is CacheEntry<T> =>
    entry?.[0] === key && content.equals(contents.subarray(entry[1], entry[2]));

  return {
    get(key, content, make) {
      // While no file has changed, entries are asked for in the order that they were stored in.
      let entry = unused ? undefined : entries[used.length];
      if (!fits(entry, key, content)) {
        unused ??= new Map(entries.slice(used.length).map((each) => [each?.[0], each]));
        entry = unused.get(key);
        if (fits(entry, key, content)) unused.delete(key);
        else {
          const copy = Buffer.from(content);
          const value = make();
          if (value === undefined) return undefined;
          entry = [key, 0, 0, value];
          added.set(entry, copy);
        }
      }
      used.push(entry);
      return entry[3];
    },
    save() {
      if (!unused && used.length === entries.length) return;
      const parts = used.map((entry) => added.get(entry) ?? contents.subarray(entry[1], entry[2]));
      attempt(() => writeAtomic(file, serialise(used, parts)));
    },
  };
}

function read<T>(file: string): { entries: CacheEntry<T>[]; contents: Buffer } | undefined {
  if (!existsSync(file)) return undefined;
  const bytes = readFileSync(file);
  const end = HEADER_BYTES + Number(bytes.toString('latin1', 0, HEADER_BYTES));
  const entries = parseJson(bytes.toString('latin1', HEADER_BYTES, end));
  return Array.isArray(entries) ? { entries, contents: bytes.subarray(end) } : undefined;
}

function serialise<T>(entries: CacheEntry<T>[], parts: Buffer[]): Buffer {
  let end = 0;
  const placed = entries.map(([key, , , value], i): CacheEntry<T> => {
    const start = end;
    end += parts[i]?.length ?? 0;
    return [key, start, end, value];
  });
  // In ASCII, which is read without decoding, and takes half the memory.
  const index = JSON.stringify(placed).replace(/[\x80-\uffff]/g, unicodeEscape);
  return Buffer.concat([Buffer.from(String(index.length).padStart(HEADER_BYTES) + index), ...parts]);
}
