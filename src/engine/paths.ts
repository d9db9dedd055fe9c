// Paths as text, with `/` as the separator on every platform.
import { composed } from '../util/text.ts';
import { mayMatch } from './regex.ts';
import type { Glob } from './rule.ts';
import type { Facts } from './world.ts';

/** A drive in lower case, a backslash, a repeated or final slash, or a `.` or `..` for a name. */
const NOT_NORMAL = /^[a-z]:\/|\\|\/\/|\/$|(?:^|\/)\.\.?(?:\/|$)/;

/** What a path is relative to. */
export interface PathContext {
  cwd: string;
  root: string;
  facts: Facts;
}

/** One spelling of a file, with the root and home spelled the same way. */
export interface Location {
  path: string;
  root: string;
  home: string;
  facts: Facts;
  /** Where the file is in another worktree, `root` is there. This is the rule's own, and the way from it to the worktrees. */
  ownRoot?: { path: string; worktrees: string };
}

/** A file as it was named, then with the links outside repositories resolved, and last with all resolved. Repeats are left out. */
export function locate(file: string, { cwd, root, facts }: PathContext): Location[] {
  const named = {
    path: resolve(cwd, file, facts.home),
    root: normalizePath(root),
    home: normalizePath(facts.home),
    facts,
  };
  const resolved = {
    path: facts.realPath(named.path),
    root: facts.realPath(named.root),
    home: facts.realPath(named.home),
    facts,
  };
  const same = resolved.path === named.path && resolved.root === named.root && resolved.home === named.home;
  const moved = inOwnWorktree(resolved, facts);
  if (same) return [moved];
  const settled = facts.settledPath(named.path);
  return [
    moved === resolved ? named : { ...named, root: moved.root, ownRoot: moved.ownRoot },
    ...(settled === named.path || settled === moved.path ? [] : [{ ...moved, path: settled }]),
    moved,
  ];
}

/** The folders of a glob that come before its first wildcard, or all of it if it has none. */
export function fixedStart(glob: string): string {
  return glob.replace(/\/?[^/]*[*?[{(].*/s, '');
}

/** The path as it would be spelt by way of `start`, where that leads through a link to it. On a Mac, `/tmp` does. */
export function byWayOf(start: string, path: string, facts: Facts): string | undefined {
  if (start === '' || start === '~') return undefined;
  const written = resolve('/', start, facts.home);
  const settled = facts.settledPath(written);
  const rest = settled === written ? undefined : inside(settled, path);
  return rest && normalizePath(`${start}/${rest}`);
}

/** The root's place in the worktree that holds the file. */
function inOwnWorktree(location: Location, facts: Facts): Location {
  const [ours, theirs] = [facts.checkout(location.root), facts.checkout(location.path)];
  if (!ours || !theirs || ours.main !== theirs.main || ours.top === theirs.top) return location;
  const root = normalizePath(`${theirs.top}/${inside(ours.top, location.root)}`);
  const worktrees = `${relative(location.root, normalizePath(`${theirs.top}/..`))}/`;
  return { ...location, root, ownRoot: { path: location.root, worktrees } };
}

/** The texts that a condition on a path is tried on. */
export function spellings(locations: Location[]): string[] {
  return locations.flatMap(({ path, root }) => [path, inside(root, path) ?? path]).map(composed);
}

export function globsMatch(globs: readonly Glob[], location: Location): boolean {
  return selects(globs, (glob) => globMatches(glob, location));
}

/** Whether one glob matches, be it to take in or to leave out. */
export function globMatches(glob: Glob, location: Location): boolean {
  const text = anchored(glob, location);
  if (text !== undefined && globMatchesText(glob, composed(text))) return true;
  const respelled = glob.start && byWayOf(glob.start, location.path, location.facts);
  return Boolean(respelled && globMatchesText(glob, composed(respelled.replace(/^~\//, ''))));
}

export function globMatchesText(glob: Glob, text: string): boolean {
  return mayMatch(glob, text) && new RegExp(glob.source, glob.flags).test(text);
}

/** Whether a glob takes the subject in and none leaves it out. With exclusions alone, all else is taken in. */
export function selects(globs: readonly Glob[], hit: (glob: Glob) => boolean): boolean {
  const included = globs.every((glob) => glob.excludes) || globs.some((glob) => !glob.excludes && hit(glob));
  return included && !globs.some((glob) => glob.excludes && hit(glob));
}

function anchored({ anchor, text }: Glob, { path, root, home, ownRoot }: Location): string | undefined {
  if (anchor === 'name') return baseName(path);
  if (anchor === 'absolute') return path;
  if (anchor === 'home') return inside(home, path);
  // A glob that names the folder of the worktrees means them.
  if (ownRoot && text.replace(/^!/, '').startsWith(ownRoot.worktrees)) return relative(ownRoot.path, path);
  return text.includes('../') ? relative(root, path) : inside(root, path);
}

export function isAbsolute(path: string): boolean {
  return /^(?:[A-Za-z]:)?[/\\]/.test(path);
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function resolve(cwd: string, path: string, home: string): string {
  if (path === '~' || path.startsWith('~/') || path.startsWith('~\\')) return normalizePath(home + path.slice(1));
  // Git Bash writes `C:\` as `/c/`.
  if (home[1] === ':' && /^\/[a-z](?:\/|$)/i.test(path)) return normalizePath(`${path[1]}:/${path.slice(2)}`);
  return normalizePath(isAbsolute(path) ? path : `${cwd}/${path}`);
}

/** Turns `\` into `/`, and folds `.`, `..` and repeated or final slashes. */
export function normalizePath(path: string): string {
  if (path !== '' && !NOT_NORMAL.test(path)) return path;
  const text = path.replaceAll('\\', '/');
  const top = /^(?:[A-Za-z]:)?\//.exec(text)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of text.slice(top.length).split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.' && !(part === '..' && top)) parts.push(part);
  }
  const share = path.startsWith('\\\\') ? '/' : '';
  return share + top.toUpperCase() + parts.join('/') || '.';
}

/** The path relative to a folder that holds it, or undefined. */
export function inside(dir: string, path: string): string | undefined {
  // Windows pays no heed to letter case.
  const [outer, inner] = dir[1] === ':' ? [dir.toLowerCase(), path.toLowerCase()] : [dir, path];
  if (inner === outer) return '.';
  const prefix = outer.endsWith('/') ? outer : `${outer}/`;
  return inner.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

export function relative(dir: string, path: string): string {
  const parent = normalizePath(`${dir}/..`);
  return inside(dir, path) ?? (parent === dir || !isAbsolute(dir) ? path : `../${relative(parent, path)}`);
}
