import { basename, dirname, join, relative } from 'node:path';
import { type Disk, filesAt } from '../engine/changes/change.ts';
import { normalizePath } from '../engine/paths.ts';
import { canRunGit, listFiles, readTree } from '../util/ask-git.ts';
import { fileText } from '../util/file-text.ts';
import { isDirectory, isLink, listDir, realPath, statsOf } from '../util/files.ts';
import type { Checkout } from '../util/git.ts';
import { remembering } from '../util/once.ts';
import { composed } from '../util/text.ts';

/** Up to this many questions about a checkout are put to git one by one. Then one listing answers the rest. */
const SINGLE_QUESTIONS = 3;

type Listing = (top: string, names: string[]) => string[] | undefined;

export function realDisk(checkoutOf: (path: string) => Checkout | undefined): Disk {
  /** The names that a listing has at or under a path, each as a path that starts like the one given. Undefined if git fails. */
  const asking = (list: Listing): ((path: string) => string[] | undefined) => {
    const named = (top: string, names: string[]): Set<string> | undefined => {
      const found = list(top, names);
      return found && new Set(found);
    };
    const whole = remembering((top) => named(top, []));
    let asked = 0;
    return remembering((path) => {
      const real = isLink(path) ? join(realPath(dirname(path)), basename(path)) : realPath(path);
      const top = checkoutOf(dirname(real))?.top;
      if (top === undefined) return [];
      const onDisk = normalizePath(relative(top, real));
      const names = ++asked > SINGLE_QUESTIONS ? whole(top) : named(top, [onDisk]);
      if (!names) return undefined;
      // On a Mac, git composes the accents that the disk keeps apart.
      const spellings = [...new Set([onDisk, composed(onDisk)])];
      if (spellings.some((name) => names.has(name))) return [path];
      const under = (name: string): string[] =>
        [...names].flatMap((each) => (each.startsWith(`${name}/`) ? path + each.slice(name.length) : []));
      return isDirectory(real) ? spellings.flatMap(under) : [];
    });
  };
  const indexed = asking((top, names) => listFiles(top, ['--', ...names]));
  const committed = asking((top, names) => {
    const found = [...readTree(top, 'HEAD', names).keys()];
    return found.length > 0 || canRunGit(top) ? found : undefined;
  });
  const exists = (path: string): boolean => statsOf(path) !== undefined;
  const disk: Disk = {
    isLink,
    kind(path) {
      if (isDirectory(path)) return 'folder';
      return exists(path) ? 'file' : undefined;
    },
    text: fileText,
    list: (dir) => listDir(dir).map(({ name }) => name),
    folders: (dir) => listDir(dir).flatMap((entry) => (entry.isDirectory() ? entry.name : [])),
    // Without git, every file counts as tracked, so that a rule protects no less.
    tracked: (path) => (exists(path) ? (indexed(path)?.filter(exists) ?? filesAt(path, disk)) : []),
    isCommitted: (path) => (committed(path) ?? [path].filter(exists)).length > 0,
  };
  return disk;
}

/** A disk that holds only these files. */
export function imaginaryDisk(files: ReadonlyMap<string, string | undefined>, isCommitted = false): Disk {
  return {
    kind: (path) => (files.has(path) ? 'file' : undefined),
    text: (path) => files.get(path),
    isLink: () => false,
    list: () => [],
    folders: () => [],
    tracked: (path) => (files.has(path) ? [path] : []),
    isCommitted: () => isCommitted,
  };
}
