import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { RuleEntry } from '../rules/entries.ts';
import { decode } from '../util/encoding.ts';
import { isDirectory, readJson } from '../util/files.ts';
import { asArray, asObject, formatJson, parseJson } from '../util/json.ts';
import { updateFile } from '../util/update-file.ts';
import { scaffold } from './scaffold.ts';

/** Renews what hookify put into a plugin, and leaves the rest of it alone. `rules` is asked only if the folder is one. */
export function updatePlugin(dir: string, rules: () => RuleEntry[]): { version: string; removed: string[] } {
  const manifestFile = join(dir, '.claude-plugin', 'plugin.json');
  const manifest = asObject(readJson(manifestFile));
  if (
    typeof manifest.name !== 'string' ||
    !isDirectory(join(dir, 'rules')) ||
    !existsSync(join(dir, 'dist', 'hook.cjs'))
  )
    throw new Error(`${dir} is not a plugin that was made with --with-rules, so nothing was changed.`);

  const fresh = scaffold({ name: manifest.name, description: '', author: '', bundledRules: rules() });
  const renewed = Object.entries(fresh).filter(([path]) => /^(?:rules|dist|hooks)\//.test(path));
  const stored = readdirSync(join(dir, 'rules'), { recursive: true, encoding: 'utf8' }).map(
    (name) => `rules/${name.replaceAll('\\', '/')}`,
  );
  const removed = stored.filter((path) => path.endsWith('.md') && !(path in fresh));
  for (const [path, content] of renewed) {
    const isHooks = path.startsWith('hooks/') && path.endsWith('.json');
    updateFile(join(dir, path), (current) => (isHooks && current ? withOwnHooks(String(content), current) : content));
  }
  for (const path of removed) rmSync(join(dir, path));

  const version = String(manifest.version ?? '0.1.0').replace(/\d+(?=\D*$)/, (last) => String(Number(last) + 1));
  updateFile(manifestFile, () => formatJson({ ...manifest, version }));
  return { version, removed };
}

/** hookify's hooks as they are now, and the plugin's own as they were. */
function withOwnHooks(fresh: string, current: Buffer): string {
  const events = asObject(asObject(parseJson(fresh)).hooks);
  const stored = asObject(parseJson(decode(current).text));
  for (const [event, groups] of Object.entries(asObject(stored.hooks))) {
    const kept = asArray(groups).filter((group) => !JSON.stringify(group).includes('/dist/hook.cjs'));
    if (kept.length > 0) events[event] = [...asArray(events[event]), ...kept];
  }
  return formatJson({ ...stored, hooks: events });
}
