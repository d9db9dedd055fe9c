// The copy of a fetched pack, and its lock file.

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { baseName, normalizePath } from '../engine/paths.ts';
import { scopeDir } from '../rules/config-edit.ts';
import { PACK_LOCK } from '../rules/discover.ts';
import type { FileScope, Places } from '../rules/places.ts';
import { fileText } from '../util/file-text.ts';
import { isDirectory, isLink, isWithin, listDir, readJson, realPath } from '../util/files.ts';
import { asObject, isObject, own } from '../util/json.ts';
import { sha256 } from '../util/sha256.ts';
import { excerpt } from '../util/text.ts';
import { type FetchedPack, isPackFileName, type PackOrigin } from './fetch-pack.ts';

export interface PackLock extends PackOrigin {
  version: 1;
  commit?: string;
  /** Each file's hash, by its name. */
  files: Record<string, string>;
}

/** Git may change the line ends of a copy that is committed. */
const hashOf = (text: string): string => sha256(text.replaceAll('\r\n', '\n'));

/** Where a pack's copy is. A clone could have made a folder on the way a link to anywhere. */
export function packFolder(name: string, scope: FileScope, places: Places): string {
  if (!/^\w[\w.-]{0,99}$/.test(name))
    throw new Error(`"${excerpt(name, 80)}" cannot name a pack. Give another with --name.`);
  const dir = join(realPath(scopeDir(scope, places)), 'hookify', 'packs', name);
  if (scope !== 'user' && (realPath(dir) !== dir || !isWithin(realPath(places.project), dir)))
    throw new Error(`${dir} is reached through a link, so it was left alone.`);
  return dir;
}

export function fetchedPacks(places: Places): { name: string; scope: FileScope }[] {
  return (['project', 'user'] as const).flatMap((scope) => {
    const dir = join(scopeDir(scope, places), 'hookify', 'packs');
    return listDir(dir).flatMap(({ name }) =>
      !name.startsWith('.') && existsSync(join(dir, name, PACK_LOCK)) ? { name, scope } : [],
    );
  });
}

export function readLock(dir: string): PackLock {
  const file = join(dir, PACK_LOCK);
  const lock = asObject(readJson(file));
  const { version, source, ref = '', path = '', files } = lock;
  if (typeof version === 'number' && version > 1)
    throw new Error(`${file} was written by a newer hookify. Update hookify.`);
  const isSound = version === 1 && [source, ref, path].every((each) => typeof each === 'string') && isObject(files);
  if (!isSound || !Object.keys(asObject(files)).every(isPackFileName))
    throw new Error(`${file} is damaged. Restore it, or remove the pack and add it again.`);
  return lock as unknown as PackLock;
}

/** The files of the copy that are not as they were fetched, and those that were added to it. */
export function editedFiles(dir: string, { files }: PackLock): string[] {
  const isAsFetched = (name: string): boolean => own(files, name) === hashOf(fileText(join(dir, name)) ?? '');
  const names = readdirSync(dir, { recursive: true, encoding: 'utf8' }).map(normalizePath);
  const isEdited = (name: string): boolean =>
    isLink(join(dir, name)) || !(isDirectory(join(dir, name)) || isAsFetched(name));
  return names.filter((name) => name !== PACK_LOCK && baseName(name) !== '.DS_Store' && isEdited(name));
}

/** The new copy is made beside the old one, in a hidden folder that holds no rule in force, and then takes its place. */
export function writeCopy(dir: string, { source, ref, path }: PackOrigin, { commit, files }: FetchedPack): void {
  const [fresh, old] = ['new', 'old'].map((kind) => join(dirname(dir), `.${basename(dir)}.${kind}`)) as [
    string,
    string,
  ];
  for (const each of [fresh, old]) rmSync(each, { recursive: true, force: true });
  const hashes = Object.fromEntries([...files].map(([name, text]) => [name, hashOf(text)]));
  const lock: PackLock = { version: 1, source, ref, path, commit, files: hashes };
  for (const [name, text] of [...files, [PACK_LOCK, `${JSON.stringify(lock, null, 2)}\n`] as const]) {
    mkdirSync(dirname(join(fresh, name)), { recursive: true });
    writeFileSync(join(fresh, name), text);
  }
  if (existsSync(dir)) renameSync(dir, old);
  renameSync(fresh, dir);
  rmSync(old, { recursive: true, force: true });
}
