// The rules of the `.claude` folders above a file or a command, where the working directory has not brought them already.

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Action } from '../engine/rule.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import { ignoredAmong, listFiles } from '../util/ask-git.ts';
import { isWithin, realPath } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { leaveToHook } from '../util/in-server.ts';
import { applyOverrides } from './apply-overrides.ts';
import { sourceId } from './consent.ts';
import { discover } from './discover.ts';
import { inOrder, toEntry } from './entries.ts';
import { type Rulebook, readRules } from './load-rulebook.ts';
import { type Compiler, openReader } from './open-reader.ts';
import { type Place, type Places, placesAt } from './places.ts';
import type { Compiled, Source } from './source.ts';

const NOT_BROUGHT_IN: Action[] = ['allow', 'rewrite'];

/** Adds to the book the rules above these paths. They judge only what is under their folder, and loosen nothing. */
export function bringIn(book: Rulebook, paths: Iterable<string>, compile: Compiler): void {
  for (const place of placesAbove(paths, book.places)) {
    const sources = discover(place).filter(({ kind }) => kind === 'rule' || kind === 'maybe-rule');
    // The server's book is kept for later calls, so it must stay as it is.
    if (sources.length > 0) leaveToHook();
    if (sources.length === 0 || isLeftOut(place.root, book.places)) continue;
    const reader = openReader([place], compile);
    const compiled = readRules(sources, reader).filter(([source, each]) => !isCopy(source, each, book));
    reader.close();

    const entries = compiled.map(([source, each]) => toEntry(source, each, book.consent));
    for (const { rule } of entries) rule.within = place.root;
    applyOverrides(entries, book.config, book.consent);
    book.sources.push(...compiled.map(([source]) => source));
    book.findings.push(...reader.findings.filter(({ file }) => compiled.some(([source]) => source.file === file)));
    book.entries.push(...entries);
    const inForce = inOrder(entries).filter(
      ({ status, rule }) => status === 'on' && !NOT_BROUGHT_IN.includes(rule.action),
    );
    book.rules.push(...inForce.map(({ rule }) => rule));
  }
}

/** Adds the rules of every folder in the repository. */
export function bringInNested(book: Rulebook, compile: Compiler): Rulebook {
  const { project } = book.places;
  const files = findCheckout(project) ? listFiles(project, ['--cached', '--others', '--exclude-standard']) : [];
  // A folder whose rules are all ignored by git is found by the other files that it holds.
  bringIn(book, new Set(files?.map((name) => dirname(join(project, name)))), compile);
  return book;
}

/** The same in a copy of the book, so that nothing is put in force or shown. */
export function withNested(book: Rulebook, compile: Compiler): Rulebook {
  const lists = { entries: [...book.entries], sources: [...book.sources], rules: [], findings: [] };
  return bringInNested({ ...book, ...lists, consent: () => true }, compile);
}

function placesAbove(paths: Iterable<string>, { user, nearby, project }: Places): Place[] {
  const holders = new Set<string>();
  for (const path of paths) {
    for (let dir = resolve(path); !holders.has(dir); dir = dirname(dir)) holders.add(dir);
  }
  const known = new Set([user, ...nearby.filter(({ localOnly }) => !localOnly)].map(({ dir }) => dir));
  const found = [...holders].filter((dir) => !known.has(join(dir, '.claude')) && existsSync(join(dir, '.claude')));
  return [...new Set(found.map((dir) => realPath(dir)))].sort().flatMap((holder) => {
    const checkout = findCheckout(holder);
    const isUsers = [realPath(user.dir), join(realPath(homeDir()), '.claude')].includes(
      realPath(join(holder, '.claude')),
    );
    // A repository around the project's is another project, as it is for the working directory.
    const isAround = holder !== project && isWithin(holder, project);
    if (!checkout || isUsers || isAround || checkout.top === realPath(homeDir())) return [];
    return placesAt(holder.slice(checkout.top.length), checkout, checkout.top).filter(({ dir }) => !known.has(dir));
  });
}

/** In a dependency, or in a folder that a repository around it ignores. A worktree is part of its repository. */
function isLeftOut(holder: string, { project }: Places): boolean {
  const checkout = findCheckout(holder);
  if (!checkout) return true;
  const isIgnoredIn = (top: string, dir: string): boolean => {
    const way = relative(top, dir).split(sep);
    return way.includes('node_modules') || (top !== dir && ignoredAmong(top, [`${way.join('/')}/`]).length > 0);
  };
  if (isIgnoredIn(checkout.top, holder)) return true;
  const isInner = checkout.top === checkout.main && checkout.top !== project && isWithin(project, checkout.top);
  return isInner
    ? isIgnoredIn(findCheckout(dirname(checkout.top))?.top ?? project, checkout.top)
    : checkout.top.split(sep).includes('node_modules') && checkout.top !== project;
}

/** Another worktree's copy of a rule that the book has, and that holds there too. */
function isCopy(source: Source, { contentDigest }: Compiled, { entries }: Rulebook): boolean {
  return entries.some(
    (entry) =>
      entry.contentDigest === contentDigest &&
      entry.rule.repository === source.place.repository?.main &&
      (entry.rule.within ?? source.place.root) === source.place.root &&
      sourceId(entry.source) === sourceId(source),
  );
}
