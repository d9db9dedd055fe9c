import { lstatSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Disk } from '../engine/changes/change.ts';
import { normalizePath } from '../engine/paths.ts';
import { attempt } from '../util/errors.ts';
import { fileText } from '../util/file-text.ts';
import { isDirectory, listDir, realPath } from '../util/files.ts';
import type { Checkout } from '../util/git.ts';
import { remembering } from '../util/once.ts';
import { loadGit } from './load-git.ts';

/** Up to this many questions about a checkout are put to git one by one. Then one listing answers the rest. */
const SINGLE_QUESTIONS = 3;

export function realDisk(checkoutOf: (path: string) => Checkout | undefined): Disk {
  /** The names that a listing has at or under a path, each as a path that starts like the one given. */
  const asking = (list: (top: string, names: string[]) => string[]): ((path: string) => string[]) => {
    const whole = remembering((top) => new Set(list(top, [])));
    let asked = 0;
    return remembering((path) => {
      const real = join(realPath(dirname(path)), basename(path));
      const top = checkoutOf(dirname(real))?.top;
      if (top === undefined) return [];
      const name = normalizePath(relative(top, real));
      const names = ++asked > SINGLE_QUESTIONS ? whole(top) : new Set(list(top, [name]));
      if (names.has(name)) return [path];
      return isDirectory(real)
        ? [...names].flatMap((each) => (each.startsWith(`${name}/`) ? path + each.slice(name.length) : []))
        : [];
    });
  };
  const indexed = asking((top, names) => loadGit().listFiles(top, ['--', ...names]) ?? []);
  const committed = asking((top, names) => [...loadGit().readTree(top, 'HEAD', names).keys()]);
  const exists = (path: string): boolean => attempt(() => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
  return {
    kind(path) {
      if (isDirectory(path)) return 'folder';
      return exists(path) ? 'file' : undefined;
    },
    text: fileText,
    list: (dir) => listDir(dir).map(({ name }) => name),
    tracked: (path) => (exists(path) ? indexed(path).filter(exists) : []),
    isCommitted: (path) => committed(path).length > 0,
  };
}

/** A disk that holds only these files. */
export function imaginaryDisk(files: ReadonlyMap<string, string | undefined>, isCommitted = false): Disk {
  return {
    kind: (path) => (files.has(path) ? 'file' : undefined),
    text: (path) => files.get(path),
    list: () => [],
    tracked: (path) => (files.has(path) ? [path] : []),
    isCommitted: () => isCommitted,
  };
}
