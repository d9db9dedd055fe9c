import { existsSync } from 'node:fs';
import { attempt } from '../util/errors.ts';
import { pause, readJson, removeWithFolder, writeAtomic } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { isAlive } from '../util/is-alive.ts';
import { asObject } from '../util/json.ts';
import { statePath } from './state.ts';

// Whether a project has been torn down since it was set up, and by which process if that is still at work.

interface Teardown {
  pid?: number;
  /** When its timeout ends it. */
  until?: number;
}

const POLL_MS = 50;
const fileOf = (project: string): string => statePath('teardowns', `${fingerprint(project)}.v1.json`);

export function noteTeardown(project: string, running: Teardown = {}): void {
  attempt(() => writeAtomic(fileOf(project), JSON.stringify(running)));
}

/** Waits for a teardown that still runs. Returns whether there has been one since this was last called. */
export function awaitTeardown(project: string): boolean {
  const isRunning = (): boolean => {
    const { pid, until } = asObject(readJson(fileOf(project)));
    return typeof pid === 'number' && Date.now() < Number(until) && isAlive(pid);
  };
  while (isRunning()) pause(POLL_MS);
  if (!existsSync(fileOf(project))) return false;
  removeWithFolder(fileOf(project));
  return true;
}
