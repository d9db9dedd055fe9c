import { join, relative, resolve, sep } from 'node:path';
import { isWithin } from '../../util/files.ts';

export function homeDir(): string {
  // `node:os` is loaded only if the environment does not say.
  const named = process.platform === 'win32' ? process.env.USERPROFILE : process.env.HOME;
  return named || (require('node:os') as typeof import('node:os')).homedir();
}

/** `~/.claude`, or wherever the user has moved it. */
export function configDir(): string {
  return resolve(process.env.CLAUDE_CONFIG_DIR || join(homeDir(), '.claude'));
}

/** A path as a person would write it from a folder. */
export function displayPath(file: string, from: string): string {
  if (isWithin(from, file)) return relative(from, file) || '.';
  return isWithin(homeDir(), file) ? `~${sep}${relative(homeDir(), file)}` : file;
}

/** The folder of this plugin: every bundle is in its `dist/`. */
export function pluginRoot(): string {
  return resolve(__dirname, '..');
}
