// What the server keeps between questions: a value, for as long as the files that it was made from are as they were.
import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from './errors.ts';
import { groupBy } from './group-by.ts';
import { isLeftToHook, isServer } from './in-server.ts';
import { remembering } from './once.ts';
import { isQuiet } from './quiet-folders.ts';

interface Dependency {
  path: string;
  /** What the file held, or the folder listed. */
  content: string;
  /** Absent if a later change might leave them as they are. */
  stats?: Pick<Stats, 'ino' | 'ctimeMs'>;
  /** The folder that any change to it goes through. A link has none. */
  folder?: string;
}

/** The coarsest clock of a file system: two changes that are this close may get one time. */
const CLOCK_STEP_MS = 2000;
const MOST_KEPT = 3;
const FEWEST_TO_WATCH = 100;
const MISSING = { ino: 0, ctimeMs: 0 };
const kept = new Map<string, { value: unknown; groups: [folder: string | undefined, Dependency[]][] }>();
let noted: Dependency[] | undefined;

/** The server calls this at the start of each question. */
export function forgetChanged(): void {
  const wasQuiet = remembering(isQuiet);
  for (const [key, { groups }] of kept) {
    const holds = groups.every(
      ([folder, group]) => (folder && group.length >= FEWEST_TO_WATCH && wasQuiet(folder)) || group.every(isUnchanged),
    );
    if (!holds) kept.delete(key);
  }
}

/** In the server, the value from last time, until something that `make` looked at has changed. In a hook, just `make()`. */
export function whileUnchanged<T>(key: string, make: () => T): T {
  if (!isServer()) return make();
  const earlier = kept.get(key);
  if (earlier) return earlier.value as T;
  if (kept.size >= MOST_KEPT) kept.clear();
  const dependencies: Dependency[] = [];
  noted = dependencies;
  try {
    const value = make();
    if (!isLeftToHook()) kept.set(key, { value, groups: [...groupBy(dependencies, ({ folder }) => folder)] });
    return value;
  } finally {
    noted = undefined;
  }
}

/** Comes before a file or folder is read, or found to be missing. */
export function dependsOn(path: string): void {
  noted?.push(look(path));
}

function isUnchanged(dependency: Dependency): boolean {
  const { path, stats, content } = dependency;
  const { ino, ctimeMs } = attempt(() => statSync(path, { throwIfNoEntry: false })) ?? MISSING;
  if (stats?.ino === ino && stats.ctimeMs === ctimeMs) return true;
  return Object.assign(dependency, look(path)).content === content;
}

function look(path: string): Dependency {
  const found = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (!found) return { path, content: '', stats: MISSING };
  const { ino, ctimeMs } = found;
  const isSettled = Date.now() - ctimeMs > CLOCK_STEP_MS;
  const real = attempt(() => realpathSync.native(path));
  const folder = found.isFile() && found.nlink === 1 && real === path ? dirname(path) : undefined;
  return {
    path,
    content: [real, folder, attempt(() => contentOf(path, found)) ?? 'unreadable'].join('\0'),
    stats: isSettled ? { ino, ctimeMs } : undefined,
    folder,
  };
}

function contentOf(path: string, stats: Stats): string {
  if (stats.isDirectory()) {
    const entries = readdirSync(path, { withFileTypes: true });
    return entries.map((each) => `${each.name} ${each.isDirectory()} ${each.isSymbolicLink()}`).join('\0');
  }
  const isPlain = stats.isFile() && stats.size < 1 << 20;
  return isPlain ? readFileSync(path, 'latin1') : String(Math.random());
}
