import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { listDir, readText } from '../util/files.ts';
import { statePath } from './state.ts';

export interface ServerStatus {
  /** The pid of the Claude Code that it serves. */
  host: string;
  isListening: boolean;
  /** Why its self-test failed. */
  fault: string | undefined;
}

/** The servers on this machine. hooks/fast names the folders. */
export function listServers(): ServerStatus[] {
  const prefix = `${hostname()}.`;
  return listDir(statePath('servers'))
    .filter(({ name }) => name.startsWith(prefix))
    .map(({ name }) => ({
      host: name.slice(prefix.length),
      isListening: existsSync(statePath('servers', name, 'pid')),
      fault: readText(statePath('servers', name, 'failed')),
    }));
}
