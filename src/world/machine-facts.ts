import type { Facts } from '../engine/world.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import { isDirectory, realPath } from '../util/files.ts';
import { readBranch } from '../util/git.ts';
import { untimed } from './budget.ts';

/** unbash loads only when a rule could match a shell line. */
const shell = untimed((): typeof import('../engine/shell/parse-shell.ts') => require('../engine/shell/parse-shell.ts'));

/** The facts of this machine, in a session where nothing has happened yet. */
export function machineFacts(): Facts {
  const bash = remembering((line) => shell().parseShell(line));
  const powershell = remembering((line) => shell().parseShell(line, 'powershell'));
  return {
    home: homeDir(),
    env: (name) => (Object.hasOwn(process.env, name) ? process.env[name] : undefined),
    realPath: remembering((path) => realPath(path)),
    isFolder: isDirectory,
    git: remembering(readBranch),
    past: () => [],
    invoked: () => [],
    transcript: () => [''],
    parseShell: (line, dialect) => (dialect === 'powershell' ? powershell(line) : bash(line)),
  };
}

/** Forgets all now and then, so that a long history or replay does not pile up in memory. */
function remembering<T>(work: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (known.size > 500) known.clear();
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key) as T;
  };
}
