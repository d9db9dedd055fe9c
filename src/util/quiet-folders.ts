// Linux tells of each change in a folder, which spares the server a look at thousands of files for every question.
import { type FSWatcher, statfsSync, statSync, watch } from 'node:fs';
import { attempt } from './errors.ts';

/** ext, XFS, Btrfs, ZFS, tmpfs and overlayfs. On others, another machine may write without this kernel's knowledge. */
const LOCAL_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0x01021994, 0x794c7630];

const watched = new Map<string, { watcher: FSWatcher; stamp: string }>();

/** True only if nothing in the folder has changed since this last said false. Ask it within `afterWatcherEvents`. */
export function isQuiet(dir: string): boolean {
  // A folder above it may have been swapped, of which a watcher hears nothing.
  const stamp = attempt(() => stampOf(dir));
  if (stamp !== undefined && watched.get(dir)?.stamp === stamp) return true;
  const forget = (): void => {
    watched.get(dir)?.watcher.close();
    watched.delete(dir);
  };
  forget();
  const watcher = attempt(() => (isLocal(dir) ? watch(dir, { persistent: false }, forget) : undefined));
  if (watcher && stamp !== undefined) watched.set(dir, { watcher: watcher.on('error', forget), stamp });
  return false;
}

/** Runs the work once the watchers have heard of all that happened before now: that takes a whole turn of the event loop. */
export function afterWatcherEvents(work: () => void): void {
  setImmediate(() => setImmediate(work));
}

function isLocal(dir: string): boolean {
  return process.platform === 'linux' && LOCAL_FILE_SYSTEMS.includes(statfsSync(dir).type);
}

function stampOf(dir: string): string {
  const { dev, ino, ctimeMs } = statSync(dir);
  return `${dev} ${ino} ${ctimeMs}`;
}
