// Which files in a place are hookify's, going by their names.

import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { configDir } from '../hosts/claude/dirs.ts';
import { isAppleDouble, isDirectory, listDir, realPath } from '../util/files.ts';
import { dependsOn } from '../util/while-unchanged.ts';
import type { Place } from './places.ts';
import type { Source, SourceIdentity, SourceKind } from './source.ts';
import { governs } from './untrusted.ts';

export const CONTEXT_NAME = /^(?:.+-(?:pre|post|start|end)|prompt-submit|agent-stop|notification-receive)$/;
const CONTEXT_FOLDERS = ['slash-command', 'skill'];
const NEAR_MISS = /\.(?:md|markdown|txt|yml|yaml|local)$/;
const NAMELESS = ['hookify.md', 'hookify.local.md'];
const SOURCE_PATH = /\/\.claude\/(?:\.?hookify|context\/|[^/]*\.local\.md$)|\/gates\.json$/i;
export const PACK_LOCK = 'pack.lock.json';
const MOST_FOLDERS = 1000;
const SUFFIXES = ['.local.md', '.global.md', '.md'];

/** `seen` holds the files already taken by their real paths, so that none is loaded twice. */
export function discover(place: Place, seen = new Map<string, Source>()): Source[] {
  const sources: Source[] = [];
  const add = ({ file, real }: Pick<Found, 'file' | 'real'>, { kind, name }: SourceIdentity): void => {
    const lower = file.toLowerCase();
    const isLocal = kind === 'config' ? lower.endsWith('.local.yaml') : isRuleKind(kind) && lower.endsWith('.local.md');
    if (place.localOnly && !isLocal) return;
    const scopeInProject = isLocal ? 'local' : 'project';
    const copiedFrom = fetchedPackOf(file, place);
    // What was fetched into the home is no more the user's own than a shipped pack is.
    const scopeInHome = copiedFrom ? 'pack' : 'user';
    const source: Source = {
      kind,
      file,
      name,
      scope: place.repository ? scopeInProject : scopeInHome,
      place,
      copiedFrom,
    };
    // A link cannot take over a file that its own has no say over, and then switch it off as its own.
    const earlier = seen.get(real);
    if (earlier && governs(earlier, source)) return;
    seen.set(real, source);
    sources.push(source);
  };

  for (const found of entriesOf(place.dir)) {
    const name = found.name.toLowerCase();
    if (name === 'context') {
      for (const [file, slot] of contextFiles(found.file)) add(file, { kind: 'context', name: slot });
    } else if (name === 'hookify' && found.isFolder) {
      for (const file of filesUnder(found.file).filter(isMarkdown)) {
        add(file, {
          kind: file.name.toLowerCase() === 'readme.md' ? 'maybe-rule' : 'rule',
          name: nameFromFile(file.name),
        });
      }
    } else {
      const identity = identify(found.name);
      if (identity) add(found, identity);
    }
  }
  const topGates = join(dirname(place.dir), 'gates.json');
  dependsOn(topGates);
  if (place.repository && existsSync(topGates))
    add({ file: topGates, real: topGates }, { kind: 'gates', name: 'gates.json' });
  return sources;
}

function fetchedPackOf(file: string, { dir }: Place): string | undefined {
  const packs = `${dir}${sep}hookify${sep}packs${sep}`;
  const name = file.startsWith(packs) ? file.slice(packs.length).split(sep, 1)[0] : undefined;
  return name && existsSync(packs + name + sep + PACK_LOCK) ? name : undefined;
}

/** What a file directly in `.claude/` is. Plain string tests: on a warm run, a regex costs as much as reading five files. */
function identify(written: string): SourceIdentity | undefined {
  const name = written.toLowerCase();
  const isNamedRule = name.startsWith('hookify.') && name.endsWith('.md') && !NAMELESS.includes(name);
  if (isNamedRule) return { kind: 'rule', name: nameFromFile(written) };
  if (name.endsWith('.local.md')) return { kind: 'maybe-rule', name: nameFromFile(written) };
  if (name === 'hookify.yaml' || name === 'hookify.local.yaml') return { kind: 'config', name };
  if (name === 'gates.json') return { kind: 'gates', name };
  const isNearMiss = name.includes('hookify') && !name.startsWith('hookify-state') && NEAR_MISS.test(name);
  return isNearMiss ? { kind: 'stray', name: written } : undefined;
}

function isRuleKind(kind: SourceKind): boolean {
  return kind === 'rule' || kind === 'maybe-rule';
}

function isMarkdown({ name }: Found): boolean {
  return name.toLowerCase().endsWith('.md');
}

/** False for a path that `discover` could never find. It looks at the name alone. */
export function mayBeSource(file: string): boolean {
  const inFolder = file.replace(configDir(), `${sep}.claude`).replaceAll('\\', '/');
  return SOURCE_PATH.test(inFolder);
}

/** The name that a rule gets from its file. */
export function nameFromFile(fileName: string): string {
  const lower = fileName.toLowerCase();
  const suffix = SUFFIXES.find((each) => lower.endsWith(each)) ?? '';
  const stem = fileName.slice(0, fileName.length - suffix.length);
  return (lower.startsWith('hookify.') && stem.slice('hookify.'.length)) || stem;
}

interface Found {
  name: string;
  file: string;
  real: string;
  isFolder: boolean;
}

function entriesOf(dir: string): Found[] {
  const entries = listDir(dir).filter(({ name }) => !isAppleDouble(name));
  const realDir = entries.length > 0 ? realPath(dir) : dir;
  return entries.map((entry) => {
    const { name } = entry;
    const file = dir + sep + name;
    if (entry.isSymbolicLink()) dependsOn(file);
    if (entry.isSymbolicLink()) return { name, file, real: realPath(file), isFolder: isDirectory(file) };
    return { name, file, real: realDir === dir ? file : realDir + sep + name, isFolder: entry.isDirectory() };
  });
}

/** `walked` holds real paths, so that no link leads in a circle, or through a whole disk. */
function filesUnder(dir: string, walked = new Set<string>()): Found[] {
  const real = realPath(dir);
  if (walked.has(real) || walked.size >= MOST_FOLDERS) return [];
  walked.add(real);
  return entriesOf(dir)
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((found) => (found.isFolder ? filesUnder(found.file, walked) : [found]));
}

/** Each context file with its name: `edit-pre`, or `skill/tdd-start` for `skill/tdd-start.md` and `skill/tdd/start.md`. */
function contextFiles(dir: string): [Found, string][] {
  const named = filesUnder(dir).flatMap((found): [Found, string][] => {
    const parts = found.file
      .slice(dir.length + 1)
      .toLowerCase()
      .split(sep);
    const folder = parts.length > 1 ? parts.shift() : undefined;
    const stem = /^(.+)\.md$/.exec(parts.join('-'))?.[1] ?? '';
    if (!CONTEXT_NAME.test(stem) || (folder && !(CONTEXT_FOLDERS.includes(folder) && /-(?:start|end)$/.test(stem))))
      return [];
    return [[found, folder ? `${folder}/${stem}` : stem]];
  });
  return named.sort(([, a], [, b]) => Number(a.includes('/')) - Number(b.includes('/')));
}
