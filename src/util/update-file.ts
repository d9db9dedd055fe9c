// The one way that hookify edits a file. The new content is written to a draft beside it, and renamed over it.
// The draft is also the lock: an editor goes on only while no other live process has one, and the rename releases it.

import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt, errorText } from './errors.ts';
import { listDir, pause, realPath, renameOver } from './files.ts';
import { isAlive } from './is-alive.ts';

/** Gets the file's bytes, or undefined if there is none. Returns the new content, or undefined to leave it alone. */
type Update = (current: Buffer | undefined) => string | Buffer | undefined;

const DRAFT = '.editing';
const PATIENCE_MS = 30_000;
/** No edit takes this long, so an older draft's process id has been given to another process. */
const ABANDONED_MS = 20_000;

/** Locks, reads, changes and renames. A link is followed, and a file keeps its permissions. Returns whether it wrote. */
export function updateFile(file: string, update: Update, { secret = false } = {}): boolean {
  const target = realPath(file);
  const madeFolder = explaining(file, () =>
    mkdirSync(dirname(target), { recursive: true, mode: secret ? 0o700 : 0o777 }),
  );
  const { draft, fd } = explaining(file, () => lock(target));
  try {
    const stats = statSync(target, { throwIfNoEntry: false });
    const content = update(stats && readFileSync(target));
    if (content === undefined) return false;
    explaining(file, () => {
      if (secret || stats) fchmodSync(fd, secret ? 0o600 : (stats?.mode ?? 0));
      writeFileSync(fd, content);
      fsyncSync(fd);
      renameOver(draft, target);
    });
    return true;
  } finally {
    closeSync(fd);
    rmSync(draft, { force: true });
    if (madeFolder === dirname(target) && !existsSync(target)) attempt(() => rmdirSync(madeFolder));
  }
}

/** Saves a file that must not exist yet. Returns false if it does. */
export function createFile(file: string, content: string | Buffer): boolean {
  return updateFile(file, (current) => (current ? undefined : content));
}

function lock(target: string): { draft: string; fd: number } {
  const prefix = `.${basename(target)}.`;
  const draft = join(dirname(target), `${prefix}${process.pid}-${Math.random().toString(36).slice(2)}${DRAFT}`);
  const deadline = Date.now() + PATIENCE_MS;
  for (let tries = 1; ; tries++) {
    mkdirSync(dirname(target), { recursive: true });
    const fd = openSync(draft, 'wx');
    const rival = listDir(dirname(target))
      .filter(({ name }) => name.startsWith(prefix) && name.endsWith(DRAFT) && name !== basename(draft))
      .find(
        ({ name }) => !clearIfAbandoned(join(dirname(target), name), Number.parseInt(name.slice(prefix.length), 10)),
      );
    if (!rival) return { draft, fd };
    closeSync(fd);
    rmSync(draft, { force: true });
    if (Date.now() > deadline) throw new Error(`another process is editing it, and holds ${rival.name}`);
    pause(Math.random() * Math.min(tries * 10, 200));
  }
}

/** If its editor lives after all, in another container say, that one's rename fails and it reports the failure. */
function clearIfAbandoned(draft: string, pid: number): boolean {
  const age = Date.now() - (statSync(draft, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
  if (age < ABANDONED_MS && isAlive(pid)) return false;
  rmSync(draft, { force: true });
  return true;
}

function explaining<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const isReadOnly = (error as NodeJS.ErrnoException).code === 'EROFS';
    const cause = isReadOnly ? 'its folder is read-only here' : errorText(error).replace(/, \w+(?: '.*)?$/s, '');
    const advice = isReadOnly ? " Claude Code's sandbox does that: run this in a terminal of your own." : '';
    throw new Error(`${file} could not be saved, and is unchanged (${cause}).${advice}`);
  }
}
