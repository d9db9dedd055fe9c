import type { Dirent } from 'node:fs';
import {
  appendFileSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { attempt } from './errors.ts';
import { parseJson } from './json.ts';
import { compareText } from './text.ts';
import { dependsOn } from './while-unchanged.ts';

export function readText(file: string): string | undefined {
  dependsOn(file);
  // Asking first is ten times cheaper than the exception.
  return existsSync(file) ? attempt(() => readFileSync(file, 'utf8')) : undefined;
}

export function readJson(file: string): unknown {
  return parseJson(readText(file)?.replace(/^\ufeff/, '') ?? 'null');
}

export function listDir(dir: string): Dirent[] {
  dependsOn(dir);
  const entries = existsSync(dir) ? attempt(() => readdirSync(dir, { withFileTypes: true })) : undefined;
  return entries?.sort((a, b) => compareText(a.name, b.name)) ?? [];
}

/** On a disk that cannot hold a file's attributes, macOS keeps them in `._NAME` beside it. */
export function isAppleDouble(name: string): boolean {
  return name.startsWith('._');
}

export function isDirectory(path: string): boolean {
  dependsOn(path);
  return targetStats(path)?.isDirectory() ?? false;
}

/** Of a link, these are its own. Undefined if nothing is there, or it cannot be looked at. */
export function statsOf(path: string): Stats | undefined {
  return attempt(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** The same for what a link leads to. */
export function targetStats(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

let scratch = Buffer.alloc(0);

/** A file's first bytes, valid until the next call. It never waits on a pipe, and is quicker than asking for the size first. */
export function readUpTo(file: string, bytes: number): Buffer {
  if (scratch.length < bytes) scratch = Buffer.allocUnsafe(bytes);
  const fd = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return scratch.subarray(0, readSync(fd, scratch, 0, bytes, 0));
  } finally {
    closeSync(fd);
  }
}

export function isWithin(dir: string, path: string): boolean {
  const way = relative(dir, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The path with links resolved, even if its end does not exist yet. macOS and Windows also give the letter case that the disk has. */
export function realPath(path: string, hops = 0): string {
  const real = existsSync(path) ? attempt(() => realpathSync.native(path)) : undefined;
  if (real !== undefined) return real;
  if (dirname(path) === path || hops > 200) return path;
  const dir = realPath(dirname(path), hops + 1);
  return isLink(path) ? realPath(resolve(dir, readlinkSync(path)), hops + 10) : join(dir, basename(path));
}

/** The path with only those links resolved that lie in a folder for which `follows` holds, and none after one that does not. */
export function partlyRealPath(path: string, follows: (dir: string) => boolean, hops = 0): string {
  if (dirname(path) === path) return path;
  const dir = partlyRealPath(dirname(path), follows, hops);
  const here = join(dir, basename(path));
  if (realPath(dir) !== dir) return here;
  if (!isLink(here)) return realPath(here);
  return hops < 40 && follows(dir) ? partlyRealPath(resolve(dir, readlinkSync(here)), follows, hops + 1) : here;
}

export function isLink(path: string): boolean {
  return statsOf(path)?.isSymbolicLink() ?? false;
}

const BUSY_CODES = ['EPERM', 'EBUSY', 'EACCES'];
const MOST_RENAME_TRIES = 8;

/** On Windows a rename fails while a scanner or an editor has the target open, which is seldom for long. */
export function renameOver(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      const isBusy = process.platform === 'win32' && BUSY_CODES.includes((error as NodeJS.ErrnoException).code ?? '');
      if (!isBusy || tries === MOST_RENAME_TRIES) throw error;
      pause(5 * 2 ** tries);
    }
  }
}

export function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Replaces a file of hookify's own state in one step, with no lock: the last writer wins. Only its owner can read it. */
export function writeAtomic(file: string, content: string | Buffer): void {
  const temporary = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(temporary, content, { mode: 0o600 });
    renameOver(temporary, file);
  } catch (error) {
    attempt(() => rmSync(temporary, { force: true }));
    throw error;
  }
}

/**
 * Adds a line to a file that only its owner can read. One append is atomic, so parallel hooks need no lock.
 * The newline goes first, so that a torn line cannot spoil the next.
 */
export function appendLine(file: string, line: string): boolean {
  const done = attempt(() => {
    if (!existsSync(dirname(file))) mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    appendFileSync(file, `\n${line}`, { mode: 0o600 });
    return true;
  });
  return done === true;
}

/** Removes a file of hookify's own state, and its folder if that is then empty. */
export function removeWithFolder(file: string): void {
  attempt(() => [rmSync(file, { force: true }), rmdirSync(dirname(file))]);
}
