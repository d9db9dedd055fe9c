// The manifests of plugins and marketplaces, judged as `claude plugin validate` judges them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { at, type Diagnostic } from '../rules/finding.ts';
import { readSettings, type SettingsFile } from '../settings/files.ts';
import { asObject, asString } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';

const text = z.optional(z.string());
const person = z.looseObject({ name: z.string() });
const pluginSchema = z.looseObject({
  name: z.string(),
  version: text,
  description: text,
  author: z.optional(person),
  homepage: z.optional(z.url()),
  repository: text,
  license: text,
  keywords: z.optional(z.array(z.string())),
});
const marketplaceSchema = z.looseObject({
  name: z.string(),
  owner: person,
  plugins: z.array(
    z.looseObject({ name: z.string(), source: z.union([z.string(), z.looseObject({ source: z.string() })]) }),
  ),
});
const PATH_KEYS = ['commands', 'agents', 'skills', 'hooks', 'mcpServers', 'outputStyles', 'lspServers'];
const OTHER_KEYS = [
  ...['$schema', 'displayName', 'icon', 'dependencies', 'userConfig', 'settings', 'channels', 'monitors', 'themes'],
  ...['experimental', 'defaultEnabled', 'metadata', 'workflows'],
];
const RESERVED_MARKETPLACES = ['claude-plugins-official', 'claude-code-plugins', 'anthropic-plugins', 'inline'];

export function readManifest(dir: string, name: 'plugin' | 'marketplace'): SettingsFile | undefined {
  const file = join(dir, '.claude-plugin', `${name}.json`);
  return existsSync(file) ? readSettings('plugin', file) : undefined;
}

export function* lintPluginManifest(manifest: SettingsFile, dir: string): Iterable<Diagnostic> {
  const { data, fault, lineOf } = manifest;
  yield* lintShape(manifest, pluginSchema);
  if (fault) return;
  if (typeof data.name === 'string') yield* lintPluginName(data.name, lineOf(['name']));
  for (const key of ['version', 'description', 'author']) {
    if (data[key] === undefined) yield at(1).warning('bad-manifest', `the manifest has no "${key}".`, 'Add it.');
  }
  const known = [...Object.keys(pluginSchema.shape), ...PATH_KEYS, ...OTHER_KEYS];
  for (const key of Object.keys(data).filter((each) => !known.includes(each))) {
    const fix = 'Claude Code ignores it. Correct it or remove it.';
    yield at(lineOf([key])).warning('unknown-key', `unknown key "${key}".${suggest(key, known)}`, fix);
  }
  for (const key of PATH_KEYS) {
    for (const path of [data[key]].flat().filter((each) => typeof each === 'string')) {
      const flaw = pathFlaw(path, dir) ?? (key === 'agents' && !path.endsWith('.md') ? 'is not a .md file' : undefined);
      const fix = 'Give a path inside the plugin that starts with "./".';
      if (flaw && !/^https?:/.test(path))
        yield at(lineOf([key])).error('bad-manifest', `"${key}": ${path} ${flaw}.`, fix);
    }
  }
}

export function lintPluginName(name: string, line: number): Diagnostic[] {
  const fix = 'Name it for what it does, in lower case with hyphens, such as "team-tools".';
  const bad = (severity: 'error' | 'warning', why: string): Diagnostic[] => [
    at(line)[severity]('bad-manifest', `the name "${name}" ${why}.`, fix),
  ];
  if (!/^\S+$/.test(name)) return bad('error', 'is empty or has a space');
  if (/^(?:claude|anthropic|cc-plugin)(?:-|$)/i.test(name)) return bad('error', 'is reserved for Anthropic');
  if (/\b(?:claude|anthropic)\b/i.test(name)) return bad('warning', "reads as one of Anthropic's");
  return /^[a-z0-9]+(?:-[a-z0-9]+)*$/.test(name) ? [] : bad('warning', 'is not in kebab-case');
}

/** Adds the folders of the plugins that it lists to `pluginDirs`. */
export function* lintMarketplace(manifest: SettingsFile, dir: string, pluginDirs: string[]): Iterable<Diagnostic> {
  const { data, lineOf } = manifest;
  yield* lintShape(manifest, marketplaceSchema);
  const { name, plugins } = marketplaceSchema.safeParse(data).data ?? {};
  if (name === undefined || !plugins) return;
  const metadata = asObject(data.metadata);
  if (!/^[A-Za-z0-9][\w.-]*$/.test(name) || RESERVED_MARKETPLACES.includes(name)) {
    const fix = 'Use a name of your own, in lower case with hyphens.';
    yield at(lineOf(['name'])).error('bad-manifest', `Claude Code refuses the marketplace name "${name}".`, fix);
  }
  if (!data.description && !metadata.description)
    yield at(1).warning('bad-manifest', 'the marketplace has no description.', 'Add "metadata": {"description": "…"}.');
  if (plugins.length === 0)
    yield at(lineOf(['plugins'])).warning('bad-manifest', 'the marketplace lists no plugins.', 'Add one.');

  for (const [i, entry] of plugins.entries()) {
    const { error, warning } = at(lineOf(['plugins', i]));
    if (plugins.findIndex((other) => other.name === entry.name) < i)
      yield error('bad-manifest', `"${entry.name}" is listed twice.`, 'Remove or rename one.');
    if (typeof entry.source !== 'string') continue;
    const root = asString(metadata.pluginRoot);
    const path = root && !entry.source.startsWith('.') ? `${root}/${entry.source}` : entry.source;
    const flaw = pathFlaw(path, dir);
    if (flaw) {
      const fix = 'Give a path inside the marketplace that starts with "./".';
      yield error('bad-manifest', `the source ${path} ${flaw}.`, fix);
      continue;
    }
    pluginDirs.push(join(dir, path));
    const { version } = readManifest(join(dir, path), 'plugin')?.data ?? {};
    if (entry.version && version && entry.version !== version) {
      const message = `the entry says version ${entry.version}, but plugin.json says ${version}, and wins.`;
      yield warning('bad-manifest', message, 'Remove the version here.');
    }
  }
}

function lintShape({ data, fault, lineOf }: SettingsFile, schema: z.ZodMiniType): Diagnostic[] {
  if (fault) return [at(fault.line).error('bad-manifest', fault.message, 'Fix it; until then it cannot be loaded.')];
  return (schema.safeParse(data).error?.issues ?? []).map((issue) => {
    const path = issue.path.map((key) => (typeof key === 'number' ? key : String(key)));
    const fix = issue.code === 'invalid_type' ? `Make it of the type ${issue.expected}.` : 'Correct it.';
    return at(lineOf(path)).error(
      'bad-manifest',
      `"${path.join('.')}" is missing or has the wrong kind of value.`,
      fix,
    );
  });
}

function pathFlaw(path: string, dir: string): string | undefined {
  if (!path.startsWith('./') && path !== '.') return 'does not start with "./"';
  if (path.split('/').includes('..')) return 'leads outside';
  return existsSync(join(dir, path)) ? undefined : 'does not exist';
}
