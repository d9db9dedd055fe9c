// Reads a pack's rule files from a git repository or a folder. Nothing of the source is checked out or run.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { normalizePath } from '../engine/paths.ts';
import { MOST_RULES } from '../rules/load-rulebook.ts';
import { LARGEST_FILE_BYTES } from '../rules/source.ts';
import { LINK_MODE, readObjects, readTree, resolveCommits } from '../util/ask-git.ts';
import { fileText } from '../util/file-text.ts';
import { isDirectory, listDir, realPath } from '../util/files.ts';
import { excerpt } from '../util/text.ts';

export interface PackOrigin {
  /** A git URL, or a folder. */
  source: string;
  ref?: string;
  /** The folder of the source that holds the rules. */
  path?: string;
}

export interface FetchedPack {
  commit?: string;
  /** Each text by its name in the pack. */
  files: Map<string, string>;
}

const GIT_URL =
  /^(?:(?:https?|ssh|git):\/\/(?:[\w.-]+@)?\w[\w.-]*(?::\d+)?\/|file:\/\/\/|[\w.][\w.-]*@\w[\w.-]*:(?![-:]))[\w./~%+ -]+$/;
const REF = /^\w[\w./+-]*$/;
const FILE_PART = /^[\p{L}\p{N}_][\p{L}\p{N}_. +-]*$/u;
const NO_RULE = /(?:^|\/)(?:readme|changelog|licen[cs]e|contributing|security|code_of_conduct|claude|agents)\.md$/i;
const FETCH_MS = 120_000;

export function isGitUrl(source: string): boolean {
  return GIT_URL.test(source);
}

export function isRef(ref: string): boolean {
  return REF.test(ref) && !ref.includes('..');
}

export function isPackFileName(name: string): boolean {
  return name.endsWith('.md') && name.split('/').every((part) => FILE_PART.test(part));
}

/** A folder is found from `base`. */
export function fetchPack({ source, ref, path = '.' }: PackOrigin, base: string): FetchedPack {
  const [folder, dir] = [resolve(base, source), normalizePath(path)];
  if (!isGitUrl(source) && (/^-|::|:\/\//.test(source) || !isDirectory(folder)))
    throw new Error(`"${excerpt(source, 80)}" is neither a folder nor a git URL without a password.`);
  if (ref !== undefined && !isRef(ref))
    throw new Error(`"${excerpt(ref, 80)}" cannot name a branch, a tag or a commit.`);
  if (isAbsolute(dir) || dir.split('/').includes('..'))
    throw new Error(`the path "${excerpt(path, 80)}" leads out of the source.`);
  if (isGitUrl(source)) return fromGit(source, ref, dir);
  const isRepository = existsSync(join(folder, '.git')) || existsSync(join(folder, 'objects'));
  return isRepository || ref !== undefined ? fromGit(folder, ref, dir) : fromFolder(folder, dir);
}

function fromGit(url: string, ref: string | undefined, dir: string): FetchedPack {
  const temp = mkdtempSync(join(tmpdir(), 'hookify-pack-'));
  const { GIT_DIR: _, GIT_INDEX_FILE: __, ...inherited } = process.env;
  const env = { ...inherited, GIT_ALLOW_PROTOCOL: 'https:http:ssh:git:file' };
  const git = (...args: string[]): void => {
    const { status, stderr, error } = spawnSync('git', ['-C', temp, ...args], {
      cwd: temp,
      env,
      encoding: 'utf8',
      timeout: FETCH_MS,
    });
    if (status !== 0) throw new Error(`git could not fetch ${url}: ${excerpt(error?.message ?? stderr.trim(), 400)}`);
  };
  try {
    git('init', '-q', '--bare', '--template=');
    git('fetch', '-q', '--depth=1', '--no-tags', '--', url, ref ?? 'HEAD');
    const [commit = ''] = resolveCommits(temp, ['FETCH_HEAD']);
    const regular = [...readTree(temp, commit, [dir])].filter(([, { mode }]) => mode !== LINK_MODE);
    const oids = new Map(regular.map(([name, { oid }]) => [dir === '.' ? name : name.slice(dir.length + 1), oid]));
    const names = ruleNames([...oids.keys()]);
    const objects = readObjects(
      temp,
      names.flatMap((name) => oids.get(name) ?? []),
    );
    return { commit, files: withTexts(names, (name) => objects.get(oids.get(name) ?? '')) };
  } finally {
    rmSync(temp, { recursive: true, force: true });
  }
}

function fromFolder(folder: string, dir: string): FetchedPack {
  const start = join(realPath(folder), dir);
  if (realPath(start) !== start) throw new Error(`${dir} is a link, and no link is followed.`);
  return { files: withTexts(ruleNames(regularFiles(start)), (name) => fileText(join(start, name))) };
}

/** The names of the files under a folder, without links and what is hidden. */
export function regularFiles(dir: string): string[] {
  return listDir(dir).flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    if (entry.isDirectory()) return regularFiles(join(dir, entry.name)).map((name) => `${entry.name}/${name}`);
    return entry.isFile() ? entry.name : [];
  });
}

function ruleNames(all: string[]): string[] {
  const names = all.filter((name) => name.endsWith('.md') && !NO_RULE.test(name) && !/(?:^|\/)\./.test(name)).sort();
  if (names.length === 0)
    throw new Error('the source holds no rule file there. Name their folder, as in --path .claude');
  if (names.length > MOST_RULES)
    throw new Error(`the source holds ${names.length} files, and at most ${MOST_RULES} rules are loaded.`);
  return names;
}

function withTexts(names: string[], read: (name: string) => string | undefined): Map<string, string> {
  const taken = new Set<string>();
  const entries = names.map((name): [string, string] => {
    // A `local` rule would outrank the project's own, and git would ignore it.
    const copy = name.replace(/(?:\.local)+\.md$/i, '.md');
    const text = read(name);
    if (!isPackFileName(name)) throw new Error(`${excerpt(name, 80)} has a name that not every system can store.`);
    if (taken.has(copy.toLowerCase())) throw new Error(`two of the files would be ${copy}.`);
    if (text === undefined || Buffer.byteLength(text) > LARGEST_FILE_BYTES)
      throw new Error(`${name} is larger than 256 KB, or is not text.`);
    taken.add(copy.toLowerCase());
    return [copy, text];
  });
  return new Map(entries);
}
