// `hookify packs add`, `update` and `remove`, for packs from a git repository or a folder.

import { existsSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { baseName, normalizePath } from '../engine/paths.ts';
import { lintDraft } from '../lint/lint-deep.ts';
import { type FetchedPack, fetchPack, isGitUrl, type PackOrigin } from '../plugins/fetch-pack.ts';
import { editedFiles, fetchedPacks, type PackLock, packFolder, readLock, writeCopy } from '../plugins/pack-copy.ts';
import { nameFromFile } from '../rules/discover.ts';
import { isError } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { packNames } from '../rules/packs.ts';
import type { FileScope } from '../rules/places.ts';
import { fileText, isSameText } from '../util/file-text.ts';
import { listOfFiles, plural } from '../util/text.ts';
import { printDiff } from './kit/apply-change.ts';
import { confirm, UsageError } from './kit/input.ts';
import { print, printFindings, shownPath } from './kit/output.ts';
import { openPlaces, openRulebook } from './kit/selection.ts';

export interface PackFlags {
  scope?: FileScope;
  path?: string;
  name?: string;
  yes?: boolean;
}

/** A bare word always names a shipped pack. */
export function isPackSource(word: string): boolean {
  return /[/\\:#]|^\.\.?$/.test(word);
}

export function addFetched(written: string, { scope = 'project', path, name: given }: PackFlags): void {
  if (scope === 'local') throw new UsageError('a fetched pack is for the project, or with --scope user for you.');
  const book = openRulebook();
  const [place = '', ref] = written.split(/#(.*)/s);
  const folder =
    scope === 'user' ? resolve(place) : `./${normalizePath(relative(book.places.project, resolve(place)))}`;
  const origin = { source: isGitUrl(place) || /^-|::|:\/\//.test(place) ? place : folder, ref, path };
  const pack = fetchSound(origin, book);
  const name =
    given ??
    baseName(normalizePath(`${isGitUrl(place) ? place.replace(':', '/') : resolve(place)}/${path ?? ''}`)).replace(
      /^\.|\.git$/g,
      '',
    );
  const dir = packFolder(name, scope, book.places);
  if (packNames().includes(name)) throw new Error(`hookify ships a pack called ${name}. Give this one another --name.`);
  if (existsSync(dir))
    throw new Error(`${shownPath(dir)} exists. Use: hookify packs update ${name}, or give another --name.`);
  writeCopy(dir, origin, pack);
  print(
    `Copied ${plural(pack.files.size, 'rule')} to ${shownPath(dir)}.`,
    scope === 'user' ? '' : ' Commit that folder.',
    waitingNote(name),
  );
}

export async function updateFetched(wanted: string | undefined, { scope: only, yes }: PackFlags): Promise<void> {
  const book = openRulebook();
  const packs = fetchedPacks(book.places).filter(
    ({ name, scope }) => (wanted ?? name) === name && (only ?? scope) === scope,
  );
  if (wanted !== undefined && packs.length === 0)
    throw new Error(`there is no fetched pack "${wanted}". See: hookify packs`);
  if (packs.length === 0) print('No pack has been fetched. Shipped packs are updated with hookify itself.');
  for (const { name, scope } of packs) {
    const dir = packFolder(name, scope, book.places);
    const lock = readLock(dir);
    assertUnedited(dir, lock);

    print(`Fetching ${name} from ${lock.source}`);
    const pack = fetchSound(lock, book);
    const versions = [...new Set([...Object.keys(lock.files), ...pack.files.keys()])]
      .map((file) => ({ file, before: fileText(join(dir, file)) ?? '', after: pack.files.get(file) ?? '' }))
      .filter(({ before, after }) => !isSameText(before, after));
    for (const { file, before, after } of versions) printDiff(`${name}/${file}`, before, after);
    if (versions.length > 0) await confirm(`Update ${name}?`, yes);
    // The fetch and the question take time.
    assertUnedited(dir, lock);
    if (versions.length > 0) writeCopy(dir, lock, pack);
    print(
      versions.length > 0
        ? `Updated ${name}.${waitingNote(name)}`
        : `${name} is up to date${lock.ref ? ` with ${lock.ref}` : ''}.`,
    );
  }
}

/** Returns whether there was such a pack. Your own is removed only on request, or if the project has none of that name. */
export function removeFetched(wanted: string, only: FileScope | undefined): boolean {
  const places = openPlaces();
  const found = fetchedPacks(places).find(({ name, scope }) => name === wanted && (only ?? scope) === scope);
  if (!found) return false;
  const dir = packFolder(found.name, found.scope, places);
  rmSync(dir, { recursive: true });
  print(`Deleted ${shownPath(dir)}.`);
  return true;
}

function assertUnedited(dir: string, lock: PackLock): void {
  const edited = editedFiles(dir, lock);
  if (edited.length > 0)
    throw new Error(
      `${shownPath(dir)} was not updated, because ${listOfFiles(edited)} was changed here. Move your version out of it first.`,
    );
}

function fetchSound(origin: PackOrigin, book: Rulebook): FetchedPack {
  const pack = fetchPack(origin, book.places.project);
  const errors = [...pack.files].flatMap(([file, text]) =>
    lintDraft(Buffer.from(text), book, { name: nameFromFile(baseName(file)), file: resolve(file) }).findings.filter(
      isError,
    ),
  );
  printFindings(errors);
  if (errors.length > 0) throw new Error('the pack has errors, so nothing was copied.');
  return pack;
}

function waitingNote(name: string): string {
  const waits = openRulebook().entries.some(
    ({ source, status }) => source.copiedFrom === name && status === 'untrusted',
  );
  return waits ? ' What it would run, approve or rewrite waits for your trust: hookify trust' : '';
}
