import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { listDir } from '../util/files.ts';
import { statePath } from './state.ts';

/** The pids of the hosts on this machine that have a server. hooks/fast names the folders. */
export function hostsWithServer(): string[] {
  const prefix = `${hostname()}.`;
  return listDir(statePath('servers'))
    .filter(({ name }) => name.startsWith(prefix) && existsSync(statePath('servers', name, 'pid')))
    .map(({ name }) => name.slice(prefix.length));
}
