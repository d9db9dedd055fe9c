// The manifests of plugins and marketplaces, judged as `claude plugin validate` judges them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { error, type Finding, inFile, type Remark, warning } from '../rules/finding.ts';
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
  '$schema',
  'displayName',
  'icon',
  'dependencies',
  'userConfig',
  'settings',
  'channels',
  'monitors',
  'themes',
  'experimental',
  'defaultEnabled',
  'metadata',
  'workflows',
];
const RESERVED_MARKETPLACES = ['claude-plugins-official', 'claude-code-plugins', 'anthropic-plugins', 'inline'];

export function readManifest(dir: string, name: 'plugin' | 'marketplace'): SettingsFile | undefined {
  const file = join(dir, '.claude-plugin', `${name}.json`);
  return existsSync(file) ? readSettings('plugin', file) : undefined;
}

export function lintPluginManifest(manifest: SettingsFile, dir: string): Finding[] {
  const { file, data, fault, lineOf } = manifest;
  const remarks = shapeRemarks(manifest, pluginSchema);
  if (fault) return inFile(file, remarks);
  if (typeof data.name === 'string') remarks.push(...lintPluginName(data.name, lineOf(['name'])));
  for (const key of ['version', 'description', 'author'].filter((each) => data[each] === undefined)) {
    remarks.push(warning('bad-manifest', { line: 1, message: `the manifest has no "${key}".`, fix: 'Add it.' }));
  }
  const known = [...Object.keys(pluginSchema.shape), ...PATH_KEYS, ...OTHER_KEYS];
  for (const key of Object.keys(data).filter((each) => !known.includes(each))) {
    remarks.push(
      warning('unknown-key', {
        line: lineOf([key]),
        message: `unknown key "${key}".${suggest(key, known)}`,
        fix: 'Claude Code ignores it. Correct it or remove it.',
      }),
    );
  }
  for (const key of PATH_KEYS) {
    for (const path of [data[key]].flat().filter((each) => typeof each === 'string')) {
      const flaw = pathFlaw(path, dir) ?? (key === 'agents' && !path.endsWith('.md') ? 'is not a .md file' : undefined);
      if (flaw && !/^https?:/.test(path))
        remarks.push(
          error('bad-manifest', {
            line: lineOf([key]),
            message: `"${key}": ${path} ${flaw}.`,
            fix: 'Give a path inside the plugin that starts with "./".',
          }),
        );
    }
  }
  return inFile(file, remarks);
}

export function lintPluginName(name: string, line: number): Remark[] {
  const fix = 'Name it for what it does, in lower case with hyphens, such as "team-tools".';
  if (!/^\S+$/.test(name))
    return [error('bad-manifest', { line, message: `the name "${name}" is empty or has a space.`, fix })];
  if (/^(?:claude|anthropic|cc-plugin)(?:-|$)/i.test(name))
    return [error('bad-manifest', { line, message: `the name "${name}" is reserved for Anthropic.`, fix })];
  if (/\b(?:claude|anthropic)\b/i.test(name))
    return [warning('bad-manifest', { line, message: `the name "${name}" reads as one of Anthropic's.`, fix })];
  return /^[a-z0-9]+(?:-[a-z0-9]+)*$/.test(name)
    ? []
    : [warning('bad-manifest', { line, message: `the name "${name}" is not in kebab-case.`, fix })];
}

/** Also gives the folders of the plugins that it lists. */
export function lintMarketplace(manifest: SettingsFile, dir: string): { findings: Finding[]; pluginDirs: string[] } {
  const { file, data, lineOf } = manifest;
  const remarks = shapeRemarks(manifest, marketplaceSchema);
  const { name, plugins } = marketplaceSchema.safeParse(data).data ?? {};
  if (name === undefined || !plugins) return { findings: inFile(file, remarks), pluginDirs: [] };
  const metadata = asObject(data.metadata);
  if (!/^[A-Za-z0-9][\w.-]*$/.test(name) || RESERVED_MARKETPLACES.includes(name)) {
    remarks.push(
      error('bad-manifest', {
        line: lineOf(['name']),
        message: `Claude Code refuses the marketplace name "${name}".`,
        fix: 'Use a name of your own, in lower case with hyphens.',
      }),
    );
  }
  if (!data.description && !metadata.description)
    remarks.push(
      warning('bad-manifest', {
        line: 1,
        message: 'the marketplace has no description.',
        fix: 'Add "metadata": {"description": "…"}.',
      }),
    );
  if (plugins.length === 0)
    remarks.push(
      warning('bad-manifest', {
        line: lineOf(['plugins']),
        message: 'the marketplace lists no plugins.',
        fix: 'Add one.',
      }),
    );

  const pluginDirs = plugins.flatMap((entry, i) => {
    const line = lineOf(['plugins', i]);
    if (plugins.findIndex((other) => other.name === entry.name) < i)
      remarks.push(
        error('bad-manifest', { line, message: `"${entry.name}" is listed twice.`, fix: 'Remove or rename one.' }),
      );
    if (typeof entry.source !== 'string') return [];
    const root = asString(metadata.pluginRoot);
    const path = root && !entry.source.startsWith('.') ? `${root}/${entry.source}` : entry.source;
    const flaw = pathFlaw(path, dir);
    if (flaw) {
      remarks.push(
        error('bad-manifest', {
          line,
          message: `the source ${path} ${flaw}.`,
          fix: 'Give a path inside the marketplace that starts with "./".',
        }),
      );
      return [];
    }
    const { version } = readManifest(join(dir, path), 'plugin')?.data ?? {};
    if (entry.version && version && entry.version !== version) {
      remarks.push(
        warning('bad-manifest', {
          line,
          message: `the entry says version ${entry.version}, but plugin.json says ${version}, and wins.`,
          fix: 'Remove the version here.',
        }),
      );
    }
    return [join(dir, path)];
  });
  return { findings: inFile(file, remarks), pluginDirs };
}

function shapeRemarks({ data, fault, lineOf }: SettingsFile, schema: z.ZodMiniType): Remark[] {
  if (fault)
    return [
      error('bad-manifest', {
        line: fault.line,
        message: fault.message,
        fix: 'Mend it; until then it cannot be loaded.',
      }),
    ];
  return (schema.safeParse(data).error?.issues ?? []).map((issue) => {
    const path = issue.path.map((key) => (typeof key === 'number' ? key : String(key)));
    const expected = issue.code === 'invalid_type' ? `Make it of the type ${issue.expected}.` : 'Correct it.';
    return error('bad-manifest', {
      line: lineOf(path),
      message: `"${path.join('.')}" is missing or has the wrong kind of value.`,
      fix: expected,
    });
  });
}

function pathFlaw(path: string, dir: string): string | undefined {
  if (!path.startsWith('./') && path !== '.') return 'does not start with "./"';
  if (path.split('/').includes('..')) return 'leads outside';
  return existsSync(join(dir, path)) ? undefined : 'does not exist';
}
