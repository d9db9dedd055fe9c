// The files of a commit, of the index and of the work tree, in one form.

import { readFileSync, readlinkSync } from 'node:fs';
import type { Change } from '../../engine/changes/change.ts';
import type { IndexEntry } from '../../util/ask-git.ts';
import { gitLine, isUntouched, LINK_MODE, SUBMODULE_MODE, untrackedFiles } from '../../util/ask-git.ts';
import { attempt } from '../../util/errors.ts';
import { LARGEST_TEXT_BYTES } from '../../util/file-text.ts';
import { statsOf } from '../../util/files.ts';
import { once } from '../../util/once.ts';

/** A file is in git's object `oid`, or is what a line is about to write, or else is on the disk. */
export interface Stored {
  mode: string;
  oid?: string;
  written?: Change;
  isIntent?: boolean;
}

export type Tree = Map<string, Stored>;

export const FILE_MODE = '100644';
const EXECUTABLE_MODE = '100755';

const loadCrypto = (): typeof import('node:crypto') => require('node:crypto');

/** The index without its submodules. */
export function indexTree(index: Map<string, IndexEntry>): Tree {
  return new Map([...index].filter(([, { mode }]) => mode !== SUBMODULE_MODE));
}

/** What `git add` would store of each file: the tracked ones, and the others that are not ignored. */
export function workTree(top: string, index: Map<string, IndexEntry>): Tree {
  const tree: Tree = new Map();
  const trustsModes = once(() => gitLine(top, ['config', '--type=bool', '--get', 'core.fileMode']) !== 'false');
  for (const name of [...index.keys(), ...untrackedFiles(top)]) {
    const entry = index.get(name);
    if (entry?.mode === SUBMODULE_MODE) continue;
    if (entry?.isSkipped) tree.set(name, entry);
    const stats = entry?.isSkipped ? undefined : statsOf(`${top}/${name}`);
    if (!stats || stats.isDirectory()) continue;
    const ofFile = stats.mode & 0o100 ? EXECUTABLE_MODE : FILE_MODE;
    const onDisk = stats.isSymbolicLink() ? LINK_MODE : ofFile;
    const mode = !entry || onDisk === entry.mode || onDisk === LINK_MODE || trustsModes() ? onDisk : entry.mode;
    tree.set(name, { mode, oid: entry && !entry.isIntent && isUntouched(entry, stats) ? entry.oid : undefined });
  }
  return tree;
}

/** The names whose files differ in two trees. */
export function differing(top: string, base: Tree, target: Tree): string[] {
  const names = [...base.keys()].filter((name) => !isSameFile(`${top}/${name}`, base.get(name), target.get(name)));
  for (const name of target.keys()) if (!base.has(name)) names.push(name);
  return names;
}

export function isSameFile(path: string, a: Stored | undefined, b: Stored | undefined): boolean {
  if (a === b || !a || !b || a.mode !== b.mode) return a === b;
  const oid = a.oid ?? b.oid;
  if (oid === undefined) return a.written === b.written;
  return a.oid && b.oid ? a.oid === b.oid : hasObjectId(path, a.oid ? b : a, oid);
}

/** Git may have changed a file's line ends on the way to the work tree. */
function hasObjectId(path: string, { mode, written }: Stored, oid: string): boolean {
  const text = written?.text === 'exact' ? written.texts()?.after : undefined;
  const copied = written?.text === 'none' && written.origin !== written.path ? written.origin : undefined;
  if (written && text === undefined && !copied) return false;
  const read = (): Buffer => (mode === LINK_MODE ? readlinkSync(path, 'buffer') : readFileSync(copied ?? path));
  const bytes = text === undefined ? attempt(read) : Buffer.from(text);
  const isObject = (content: Buffer): boolean =>
    loadCrypto()
      .createHash(oid.length > 40 ? 'sha256' : 'sha1')
      .update(`blob ${content.length}\0`)
      .update(content)
      .digest('hex') === oid;
  if (!bytes || isObject(bytes)) return bytes !== undefined;
  const mayHaveCrlf = bytes.length <= LARGEST_TEXT_BYTES && bytes.includes('\r\n');
  return mayHaveCrlf && isObject(Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1'));
}
