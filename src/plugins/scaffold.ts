// The files of a new plugin, by path.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pluginRoot } from '../hosts/claude/dirs.ts';
import { hooksFiles, RECENT_HOOKS_FILE } from '../hosts/claude/hooks-files.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { listDir } from '../util/files.ts';
import { asArray, asObject, formatJson, type JsonObject } from '../util/json.ts';

export interface Scaffold {
  name: string;
  description: string;
  author: string;
  skill?: string;
  command?: string;
  agent?: string;
  /** The event of a starter hook. */
  hook?: string;
  /** The rules and context files to carry, with hookify's runtime. */
  bundledRules?: RuleEntry[];
}

export type Files = Record<string, string | Buffer>;

const STARTER_HOOK = `// The event comes as JSON on stdin. To block, print the reason on stderr and exit with 2.
const payload = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
console.error(\`Saw \${payload.hook_event_name}\`);
`;

export function scaffold(plan: Scaffold): Files {
  const { name, description, author, skill, command, agent, hook, bundledRules } = plan;
  const manifest = {
    name,
    version: '0.1.0',
    description,
    author: { name: author },
    ...(bundledRules && { hooks: [`./${RECENT_HOOKS_FILE}`] }),
  };
  const marketplace = {
    name,
    owner: { name: author },
    metadata: { description },
    plugins: [{ name, source: './', description }],
  };
  const files: Files = {
    '.claude-plugin/plugin.json': formatJson(manifest),
    '.claude-plugin/marketplace.json': formatJson(marketplace),
    'README.md': readme(plan),
    ...(bundledRules && { ...bundledFiles(bundledRules), ...runtimeFiles() }),
  };
  if (skill)
    files[`skills/${skill}/SKILL.md`] =
      `---\nname: ${skill}\ndescription: Say here what the skill is for, and when Claude should use it.\n---\n\nWrite the instructions here.\n`;
  if (command)
    files[`commands/${command}.md`] =
      '---\ndescription: Say here what the command does.\n---\n\nWrite the prompt here. The user added: $ARGUMENTS\n';
  if (agent)
    files[`agents/${agent}.md`] =
      `---\nname: ${agent}\ndescription: Say here when Claude should hand work to this agent.\n---\n\nWrite the agent's instructions here.\n`;

  const hooks = bundledRules ? hooksFiles({ hasBundledRules: true }) : {};
  if (hook) {
    const events: JsonObject = asObject(asObject(hooks['hooks/hooks.json']).hooks);
    const group = { hooks: [{ type: 'command', command: 'node "${CLAUDE_PLUGIN_ROOT}/hooks/hook.cjs"' }] };
    hooks['hooks/hooks.json'] = { hooks: { ...events, [hook]: [...asArray(events[hook]), group] } };
    files['hooks/hook.cjs'] = STARTER_HOOK;
  }
  for (const [path, content] of Object.entries(hooks)) files[path] = formatJson(content);
  return files;
}

/** The plugin's `rules/` is laid out like `.claude/`. Two rules of one name get folders of their own. */
function bundledFiles(entries: readonly RuleEntry[]): Files {
  const files: Files = {};
  for (const { rule, source } of entries) {
    const path = (copy: number): string =>
      rule.contextSlot
        ? `rules/context/${source.name}.md`
        : `rules/hookify/${copy > 1 ? `${copy}/` : ''}${source.name}.md`;
    let copy = 1;
    while (!rule.contextSlot && path(copy) in files) copy++;
    files[path(copy)] ??= readFileSync(rule.file);
  }
  return files;
}

function runtimeFiles(): Files {
  const dist = join(pluginRoot(), 'dist');
  const names = listDir(dist)
    .map(({ name }) => name)
    .filter((name) => name !== 'cli.cjs' && name !== 'server.cjs');
  return Object.fromEntries(names.map((name) => [`dist/${name}`, readFileSync(join(dist, name))]));
}

function readme({ name, description, bundledRules }: Scaffold): string {
  const rules =
    "\nThe rules in `rules/` apply in every project, and their checks run there without a trust step. `dist/` is hookify's runtime, which needs Node 20.\n";
  return `# ${name}\n\n${description}\n\nInstall it from this folder, or from its git URL:\n\n    claude plugin marketplace add ./\n    claude plugin install ${name}@${name}\n${bundledRules ? rules : ''}`;
}
