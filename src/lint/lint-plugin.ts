import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { at, atFile, type Diagnostic, type Finding, inFile, isError } from '../rules/finding.ts';
import { pluginHooks, readSettings } from '../settings/files.ts';
import { isAppleDouble, isDirectory, listDir, readText, realPath } from '../util/files.ts';
import { asObject, asString } from '../util/json.ts';
import { lineAt } from '../util/text.ts';
import { lintHooksFile } from './lint-hooks.ts';
import { lintMarketplace, lintPluginManifest, readManifest } from './lint-manifests.ts';

const FRONTMATTER = /^\ufeff?---[ \t]*\r?\n((?:.*\r?\n)*?)---/;
const UNQUOTED_SPECIAL_VALUE = /^([\w-]+): +(?!["'|>])(.*(?:: |[{}[\]*&#!%@`]).*?)\r?$/gm;
const COMPONENTS = ['commands', 'agents', 'skills', 'hooks', 'hooks.json', '.mcp.json'];

const manifestIn = (dir: string): string => join(dir, '.claude-plugin', 'plugin.json');

export function looksLikePlugin(dir: string): boolean {
  return (
    ['.claude-plugin', 'plugin.json', 'marketplace.json'].some((name) => existsSync(join(dir, name))) ||
    (!existsSync(join(dir, '.claude')) &&
      !dir.endsWith('.claude') &&
      ['commands', 'skills', 'agents', 'hooks/hooks.json'].some((name) => existsSync(join(dir, name))))
  );
}

/** Lints the plugin or marketplace in a folder, with the plugins that a marketplace holds. */
export function lintPluginFolder(dir: string): Finding[] {
  const marketplace = readManifest(dir, 'marketplace');
  const isPlugin = readManifest(dir, 'plugin') !== undefined;
  if (!marketplace && !isPlugin) {
    const stray = ['plugin.json', 'marketplace.json'].map((name) => join(dir, name)).find((file) => existsSync(file));
    const message = 'Claude Code does not look for a manifest here.';
    if (stray) return [atFile(stray).error('misplaced-component', message, 'Move it into .claude-plugin/.')];
    const fix = 'Add one, or start with: hookify plugin new DIR';
    return [atFile(manifestIn(dir)).error('bad-manifest', 'there is no manifest.', fix)];
  }
  const home = marketplace
    ? dir
    : [dirname(dir), dirname(dirname(dir))].find((above) => readManifest(above, 'marketplace'));
  const listing = home ? readManifest(home, 'marketplace') : undefined;
  const pluginDirs: string[] = [];
  const findings = home && listing ? inFile(listing.file, lintMarketplace(listing, home, pluginDirs)) : [];
  const listed = pluginDirs.map((each) => realPath(resolve(each)));
  const below = marketplace
    ? [dir, join(dir, 'plugins')].flatMap((parent) => listDir(parent).map(({ name }) => join(parent, name)))
    : [];
  const present = [dir, ...below].filter((each) => readManifest(each, 'plugin'));
  const isSound = !findings.some(isError);
  const unlisted = listing && isSound ? present.filter((each) => !listed.includes(realPath(each))) : [];
  const message = 'the marketplace does not list this plugin, so it cannot be installed.';
  const fix = `Add it to "plugins" in ${listing?.file}.`;
  return [
    ...(marketplace ? findings : []),
    ...unlisted.map((each) => atFile(manifestIn(each)).warning('unregistered-plugin', message, fix)),
    ...[...new Set([...present.map((each) => realPath(each)), ...(marketplace ? listed : [])])].flatMap(lintPlugin),
  ];
}

function lintPlugin(dir: string): Finding[] {
  const manifest = readManifest(dir, 'plugin');
  const skills = listDir(join(dir, 'skills')).map(({ name }) => join(dir, 'skills', name));
  const documents = [
    ...markdownUnder(join(dir, 'commands')),
    ...markdownUnder(join(dir, 'agents')),
    ...skills.map((skill) => join(skill, 'SKILL.md')),
  ];
  return [
    ...(manifest ? inFile(manifest.file, lintPluginManifest(manifest, dir)) : []),
    ...lintLayout(
      dir,
      skills,
      [manifest?.data.hooks, manifest?.data.mcpServers, manifest?.data.commands, manifest?.data.skills].flat(),
    ),
    ...documents
      .filter((file) => existsSync(file))
      .flatMap((file) => inFile(file, lintFrontmatter(readText(file) ?? ''))),
    ...pluginHooks('plugin', dir).flatMap((file) => lintHooksFile(file, dir)),
    ...inFile(join(dir, '.mcp.json'), lintMcp(join(dir, '.mcp.json'))),
  ];
}

/** `named` are the paths that the manifest points Claude Code to. */
function lintLayout(dir: string, skills: string[], named: unknown[]): Finding[] {
  const isUnread = (file: string): boolean =>
    existsSync(file) && !named.some((path) => typeof path === 'string' && resolve(dir, path).startsWith(file));
  const message = 'Claude Code does not load this from here.';
  const misplaced = (file: string, fix: string, severity: Finding['severity'] = 'error'): Finding[] =>
    isUnread(file) ? [atFile(file)[severity]('misplaced-component', message, fix)] : [];
  const lacksSkillFile = (skill: string): boolean =>
    isDirectory(skill)
      ? !listDir(skill).some(({ name }) => name === 'SKILL.md') && markdownUnder(skill).length > 0
      : /(?<!README)\.md$/.test(skill);
  return [
    ...COMPONENTS.flatMap((name) =>
      misplaced(
        join(dir, '.claude-plugin', name),
        "Only manifests go in .claude-plugin/. Move it to the plugin's root.",
      ),
    ),
    ...misplaced(join(dir, 'hooks.json'), 'Move it to hooks/hooks.json.'),
    ...misplaced(join(dir, 'CLAUDE.md'), 'To ship context with a plugin, use a skill.', 'warning'),
    ...skills
      .filter(lacksSkillFile)
      .flatMap((skill) => misplaced(skill, 'A skill is skills/NAME/SKILL.md.', 'warning')),
  ];
}

function markdownUnder(dir: string): string[] {
  return listDir(dir).flatMap((entry) => {
    if (entry.isDirectory()) return markdownUnder(join(dir, entry.name));
    return entry.name.endsWith('.md') && !isAppleDouble(entry.name) ? [join(dir, entry.name)] : [];
  });
}

function* lintFrontmatter(text: string): Iterable<Diagnostic> {
  const front = FRONTMATTER.exec(text)?.[1];
  if (front === undefined) {
    const fix = 'Start it with a "description" between two lines "---".';
    return yield at(1).warning('bad-frontmatter', 'the file has no frontmatter.', fix);
  }
  // Claude Code quotes the values that YAML stumbles on, and tries again.
  const quoted = front.replace(UNQUOTED_SPECIAL_VALUE, (_, key, value) => `${key}: ${JSON.stringify(value)}`);
  const document = [front, quoted]
    .map((yaml) => parseDocument(yaml, { prettyErrors: false, uniqueKeys: false }))
    .find(({ errors }) => errors.length === 0);
  if (!document) {
    const [fault] = parseDocument(front, { prettyErrors: false }).errors;
    const message = `the frontmatter is not valid YAML: ${fault?.message}.`;
    const fix = 'Fix it; until then all its keys are ignored.';
    return yield at(lineAt(front, fault?.pos[0] ?? 0) + 1).error('bad-frontmatter', message, fix);
  }
  const { description, 'allowed-tools': tools } = asObject(document.toJS());
  if (!description) {
    const fix = 'Add one, because that is how Claude knows when to use it.';
    yield at(1).warning('bad-frontmatter', 'the frontmatter has no "description".', fix);
  }
  if (![tools ?? []].flat().every((tool) => typeof tool === 'string')) {
    const { error } = at(lineAt(text, text.indexOf('allowed-tools')));
    const fix = 'Make it a string or a list of strings.';
    yield error('bad-frontmatter', '"allowed-tools" has the wrong kind of value.', fix);
  }
}

function* lintMcp(file: string): Iterable<Diagnostic> {
  if (!existsSync(file)) return;
  const { data, fault, lineOf } = readSettings('plugin', file);
  if (fault)
    return yield at(fault.line).error('bad-mcp-config', fault.message, 'Fix it; until then no server is loaded.');
  for (const [name, server] of Object.entries(asObject(data.mcpServers ?? data))) {
    const { type = 'stdio', command, url } = asObject(server);
    if (name === '$schema' || asString(type === 'stdio' ? command : url)) continue;
    const line = lineOf(data.mcpServers ? ['mcpServers', name] : [name]);
    const fix = 'Give it a "command", or a "type" such as "http" and a "url".';
    yield at(line).error('bad-mcp-config', `the server "${name}" cannot be started.`, fix);
  }
}
