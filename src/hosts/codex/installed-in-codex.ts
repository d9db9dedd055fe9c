import { statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../util/errors.ts';
import { listDir, readText } from '../../util/files.ts';
import { homeDir } from '../claude/dirs.ts';

/** When hookify was last installed or updated in Codex, if it is there and enabled. */
export function installedInCodex(): Date | undefined {
  const home = process.env.CODEX_HOME || join(homeDir(), '.codex');
  const config = readText(join(home, 'config.toml')) ?? '';
  const tables = [...config.matchAll(/^\[plugins\.["']hookify@([^"'/\\]+)["']\]([^[]*)/gm)];
  const times = tables
    .filter(([, , keys = '']) => !/^\s*enabled\s*=\s*false/m.test(keys))
    .map(([, marketplace = '']) => join(home, 'plugins', 'cache', marketplace, 'hookify'))
    .flatMap((dir) => listDir(dir).flatMap(({ name }) => attempt(() => statSync(join(dir, name)).ctimeMs) ?? []));
  return times.length > 0 ? new Date(Math.max(...times)) : undefined;
}
