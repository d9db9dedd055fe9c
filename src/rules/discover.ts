// Which files in a place are hookify's, going by their names.
import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { configDir, pluginRoot } from '../hosts/claude/dirs.ts';
import { isDirectory, listDir, realPath } from '../util/files.ts';
import type { Place } from './places.ts';
import type { Source, SourceKind } from './source.ts';

export const CONTEXT_NAME = /^(?:.+-(?:pre|post|start|end)|prompt-submit|agent-stop|notification-receive)$/;
const CONTEXT_FOLDERS = ['slash-command', 'skill'];
const NEAR_MISS = /\.(?:md|markdown|txt|yml|yaml|local)$/;
const MOST_FOLDERS = 1000;
const SUFFIXES = ['.local.md', '.global.md', '.md'];

/** `seen` holds the real paths already taken, so that no file is loaded twice. */
export function discover(place: Place, seen: Set<string>): Source[] {
  const sources: Source[] = [];
  const add = (kind: SourceKind, { file, real }: Found, name: string, local = false): void => {
    if (seen.has(real) || (place.localOnly && !local)) return;
    seen.add(real);
    const scope = place.repository ? (local ? 'local' : 'project') : 'user';
    sources.push({ kind, file, name, scope, place });
  };
  const addRules = (dir: string): void => {
    for (const found of filesUnder(dir)) {
      const name = found.name.toLowerCase();
      if (name.endsWith('.md'))
        add(name === 'readme.md' ? 'maybe-rule' : 'rule', found, nameFromFile(found.name), name.endsWith('.local.md'));
    }
  };

  // Plain string tests: on a warm run, compiling a regex costs as much as reading five files.
  for (const found of entriesOf(place.dir)) {
    const name = found.name.toLowerCase();
    const isLocal = name.endsWith('.local.md');
    if (name.startsWith('hookify.') && name.endsWith('.md') && name !== 'hookify.md' && name !== 'hookify.local.md')
      add('rule', found, nameFromFile(found.name), isLocal);
    else if (isLocal) add('maybe-rule', found, nameFromFile(found.name), true);
    else if (name === 'hookify' && found.isFolder) addRules(found.file);
    else if (name === 'context')
      for (const [file, contextSlot] of contextFiles(found.file)) add('context', file, contextSlot);
    else if (name === 'hookify.yaml' || name === 'hookify.local.yaml')
      add('config', found, name, name !== 'hookify.yaml');
    else if (name === 'gates.json') add('gates', found, name);
    else if (name.includes('hookify') && !name.startsWith('hookify-state') && NEAR_MISS.test(name))
      add('stray', found, found.name);
  }
  const topGates = join(dirname(place.dir), 'gates.json');
  if (place.repository && existsSync(topGates)) add('gates', { file: topGates, real: topGates } as Found, 'gates.json');
  return sources;
}

/** False for a path that `discover` could never find. It looks at the name alone. */
export function mayBeSource(file: string): boolean {
  const inFolder = file.replace(configDir(), `${sep}.claude`).replaceAll('\\', '/');
  return /\/\.claude\/(?:\.?hookify|context\/|[^/]*\.local\.md$)|\/gates\.json$/i.test(inFolder);
}

export function packsDir(): string {
  return join(pluginRoot(), 'packs');
}

export function packNames(): string[] {
  return listDir(packsDir()).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));
}

export function discoverPack(pack: string, root: string): Source[] {
  const place = { dir: join(packsDir(), pack), root };
  return listDir(place.dir)
    .filter(({ name }) => name.endsWith('.md') && name !== 'README.md')
    .map(({ name }) => ({
      kind: 'rule',
      file: place.dir + sep + name,
      name: nameFromFile(name),
      scope: 'pack',
      place,
    }));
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
  const entries = listDir(dir);
  const realDir = entries.length > 0 ? realPath(dir) : dir;
  return entries.map((entry) => {
    const { name } = entry;
    const file = dir + sep + name;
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
