// The one place that starts git for the hook. `git status` and `git diff` would run a repository's filters,
// so only commands that list and print are used, and files are compared by the callers.

import { dirname } from 'node:path';
import { untimed } from './cpu-limit.ts';
import { asText, LARGEST_TEXT_BYTES } from './file-text.ts';

/** What the index holds of a file. `mtimeMs` and `size` are the file's, from when git last looked. */
export interface IndexEntry {
  oid: string;
  mode: string;
  mtimeMs: number;
  size: number;
  /** A sparse checkout leaves it out. */
  isSkipped: boolean;
  /** `git add -N` has named it, and a commit leaves it out. */
  isIntent: boolean;
}

type GitSubcommand =
  | 'ls-files'
  | 'ls-tree'
  | 'cat-file'
  | 'check-ignore'
  | 'check-attr'
  | 'config'
  | 'rev-parse'
  | 'symbolic-ref'
  | 'merge-base'
  | 'rev-list'
  | 'diff-tree'
  | 'log'
  | 'fetch';

/** `node:child_process` takes 7 ms to load, so it is loaded only when git must really be run. */
const childProcess = untimed((): typeof import('node:child_process') => require('node:child_process'));

export const SUBMODULE_MODE = '160000';
export const LINK_MODE = '120000';
const INDEX_ENTRY =
  /(\S) (\d+) (\w+) \d\t([^\0]+)\0[^\n]*\n {2}mtime: (\d+):(\d+)\n[^\n]*\n[^\n]*\n {2}size: (\d+)\s+flags: (\w+)/g;
const INTENT_TO_ADD = 0x20000000;
const TREE_ENTRY = /(\d+) \w+ (\w+)\t([^\0]+)\0/g;

let mayFetch = false;

/** Only `hookify check` lets git fetch what a shallow or partial clone lacks. */
export function allowFetching(): void {
  mayFetch = true;
}

/** How git is started: it takes no lock, and starts no monitor and no fetch. */
function gitCall(
  dir: string,
  args: [GitSubcommand, ...string[]],
): [string[], { cwd: string; env: NodeJS.ProcessEnv; windowsHide: true }] {
  const env = {
    ...process.env,
    GIT_OPTIONAL_LOCKS: '0',
    ...(mayFetch ? { GIT_TERMINAL_PROMPT: '0' } : { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '' }),
  };
  const literal = args[0] === 'check-ignore' ? [] : ['--literal-pathspecs'];
  const settings = ['core.fsmonitor=false', 'diff.suppressBlankEmpty=false'].flatMap((setting) => ['-c', setting]);
  // Windows looks for a program in the working directory first.
  return [[...settings, ...literal, '-C', dir, ...args], { cwd: dirname(process.execPath), env, windowsHide: true }];
}

/** Undefined if git fails or is not there. */
function askGit(dir: string, args: [GitSubcommand, ...string[]], input?: string): Buffer | undefined {
  const [words, options] = gitCall(dir, args);
  const { status, stdout } = childProcess().spawnSync('git', words, {
    ...options,
    input,
    maxBuffer: 1 << 29,
    timeout: mayFetch ? 600_000 : 30_000,
  });
  return status === 0 ? stdout : undefined;
}

/** What git prints, as it comes. `failed` is called at the end if git did not succeed. */
export async function* streamGit(
  dir: string,
  args: [GitSubcommand, ...string[]],
  failed: () => void,
): AsyncGenerator<Buffer> {
  const [words, options] = gitCall(dir, args);
  const git = childProcess().spawn('git', words, { ...options, stdio: ['ignore', 'pipe', 'ignore'] });
  const ended = new Promise((resolve) => git.once('close', resolve).once('error', resolve));
  yield* git.stdout;
  if ((await ended) !== 0) failed();
}

export function gitLine(dir: string, args: [GitSubcommand, ...string[]]): string | undefined {
  return askGit(dir, args)?.toString().trim();
}

/** False if git is missing, is the stub that a new Mac has, or refuses the repository. */
export function canRunGit(dir: string): boolean {
  return askGit(dir, ['rev-parse', '--git-dir']) !== undefined;
}

/** Names from the top of the checkout, which `top` must be. */
export function listFiles(top: string, args: string[]): string[] | undefined {
  return askGit(top, ['ls-files', '-z', ...args])
    ?.toString()
    .split('\0')
    .filter(Boolean);
}

/** A repository inside this one is listed as a folder, and left out. */
export function untrackedFiles(top: string): string[] {
  return listFiles(top, ['--others', '--exclude-standard'])?.filter((name) => !name.endsWith('/')) ?? [];
}

export function readIndex(top: string): Map<string, IndexEntry> | undefined {
  const listing = askGit(top, ['ls-files', '-z', '-t', '--stage', '--debug'])?.toString();
  if (listing === undefined) return undefined;
  const entries = new Map<string, IndexEntry>();
  for (const [, tag, mode = '', oid = '', name = '', seconds, nanos, size, flags = ''] of listing.matchAll(
    INDEX_ENTRY,
  )) {
    const mtimeMs = Number(seconds) * 1000 + Number(nanos) / 1e6;
    entries.set(name, {
      oid,
      mode,
      mtimeMs,
      size: Number(size),
      isSkipped: tag === 'S',
      isIntent: (Number.parseInt(flags, 16) & INTENT_TO_ADD) !== 0,
    });
  }
  return entries;
}

/** Whether a file is as git last saw it, so that it need not be read. */
export function isUntouched(entry: IndexEntry, { size, mtimeMs }: { size: number; mtimeMs: number }): boolean {
  return size === entry.size && Math.abs(mtimeMs - entry.mtimeMs) < 0.002;
}

/** The object of each file in a commit. Submodules are left out. */
export function readTree(
  top: string,
  commit: string,
  paths: string[] = [],
): Map<string, { mode: string; oid: string }> {
  const listing = askGit(top, ['ls-tree', '-r', '-z', commit, '--', ...paths])?.toString() ?? '';
  const entries = [...listing.matchAll(TREE_ENTRY)].filter(([, mode]) => mode !== SUBMODULE_MODE);
  return new Map(entries.map(([, mode = '', oid = '', name = '']) => [name, { mode, oid }]));
}

/** The commits that these names stand for. A name that is none is left out. */
export function resolveCommits(dir: string, names: string[]): string[] {
  const input = names.flatMap((name) => (name.includes('\n') ? [] : `${name}^{commit}\n`)).join('');
  return (
    askGit(dir, ['cat-file', '--batch-check'], input)
      ?.toString()
      .match(/^\w+(?= commit \d+$)/gm) ?? []
  );
}

/** The size of each object that git has. */
export function objectSizes(top: string, oids: string[]): Map<string, number> {
  const listing = oids.length > 0 ? askGit(top, ['cat-file', '--batch-check'], `${oids.join('\n')}\n`) : undefined;
  return new Map(
    [...(listing?.toString() ?? '').matchAll(/^(\w+) blob (\d+)$/gm)].map(([, oid = '', size]) => [oid, Number(size)]),
  );
}

/** The texts of objects. A binary or large one has none. */
export function readObjects(top: string, oids: string[]): Map<string, string | undefined> {
  const lines = (list: string[]): string => list.map((oid) => `${oid}\n`).join('');
  const small = [...objectSizes(top, [...new Set(oids)])]
    .map(([oid, size]) => ({ header: `${oid} blob ${size}`, oid, size }))
    .filter(({ size }) => size <= LARGEST_TEXT_BYTES);

  const output = small.length > 0 && askGit(top, ['cat-file', '--batch'], lines(small.map(({ oid }) => oid)));
  const texts = new Map<string, string | undefined>();
  let at = 0;
  for (const { header, oid, size } of small) {
    const start = at + header.length + 1;
    if (output) texts.set(oid, asText(output.subarray(start, start + size)));
    at = start + size + 1;
  }
  return texts;
}

/** Those of the names that git ignores. */
export function ignoredAmong(top: string, names: string[]): string[] {
  const input = names.map((name) => `./${name}\0`).join('');
  const found = names.length > 0 ? askGit(top, ['check-ignore', '-z', '--stdin'], input) : undefined;
  return (found?.toString().split('\0') ?? []).filter(Boolean).map((name) => name.slice(2));
}

/** Those of the names whose text a filter such as git-lfs changes on its way into a commit. */
export function filteredAmong(top: string, names: string[]): string[] {
  const input = names.map((name) => `${name}\0`).join('');
  const found = names.length > 0 ? askGit(top, ['check-attr', '-z', '--stdin', 'filter'], input) : undefined;
  const rows = [...(found?.toString() ?? '').matchAll(/([^\0]+)\0filter\0([^\0]*)\0/g)];
  return rows.flatMap(([, name = '', filter]) => (filter === 'unspecified' || filter === 'unset' ? [] : name));
}
