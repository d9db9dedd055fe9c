import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import type { Rule } from '../engine/rule.ts';
import { EVENTS } from '../hosts/claude/events.ts';
import { unknownEvent } from '../lint/lint-hooks.ts';
import { lintPluginName } from '../lint/lint-manifests.ts';
import { scaffold } from '../plugins/scaffold.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { packOf } from '../rules/packs.ts';
import { isDirectory, listDir } from '../util/files.ts';
import { own } from '../util/json.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { plural } from '../util/text.ts';
import { UsageError } from './kit/input.ts';
import { print, shownPath } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

type PluginOptions = Partial<
  Record<'name' | 'description' | 'author', string> & Record<'skill' | 'command' | 'agent' | 'hook', string | true>
> & { withRules?: boolean };

export function pluginCommand(program: Command): void {
  program
    .command('plugin')
    .description('make Claude Code plugins')
    .command('new')
    .description('scaffold a plugin that is its own marketplace')
    .argument('<dir>')
    .option('--name <name>', "default: the folder's name")
    .option('--description <text>')
    .option('--author <name>', "default: git's user.name")
    .option('--skill [name]', 'add a skill')
    .option('--command [name]', 'add a slash command')
    .option('--agent [name]', 'add an agent')
    .option('--hook [event]', 'add a hook (default: PreToolUse)')
    .option('--with-rules', "carry this project's rules and context, and enforce them without hookify")
    .action(create);
}

function create(target: string, options: PluginOptions): void {
  const dir = resolve(target);
  const { name = basename(dir), withRules } = options;
  const [flaw] = lintPluginName(name, 1);
  if (flaw) throw new UsageError(`${flaw.message} ${flaw.fix} To keep the folder's name, add --name.`);
  if (existsSync(dir) && (!isDirectory(dir) || listDir(dir).some((entry) => entry.name !== '.git')))
    throw new Error(`${target} exists and is not empty.`);
  const hook = options.hook === true ? 'PreToolUse' : options.hook;
  if (hook !== undefined && !own(EVENTS, hook)) throw new UsageError(unknownEvent(hook));

  const files = scaffold({
    name,
    description:
      options.description ?? (withRules ? `The rules of ${name}, enforced by hooks.` : `The ${name} plugin.`),
    author:
      options.author ??
      (spawnSync('git', ['config', 'user.name'], { encoding: 'utf8' }).stdout?.trim() || `The ${name} maintainers`),
    skill: componentName(options.skill, 'example-skill'),
    command: componentName(options.command, 'example-command'),
    agent: componentName(options.agent, 'example-agent'),
    hook,
    bundledRules: withRules ? rulesToBundle() : undefined,
  });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  print(
    `Made the plugin ${name} in ${shownPath(dir)}. Install it with:\n  claude plugin marketplace add ${shellQuote(dir)}\n  claude plugin install ${name}@${name}`,
  );
}

function componentName(given: string | true | undefined, fallback: string): string | undefined {
  if (typeof given === 'string' && !/^[a-z0-9][a-z0-9-]*$/.test(given))
    throw new UsageError(`"${given}" is not a name. Use lower case letters, digits and "-".`);
  return given === true ? fallback : given;
}

/** The project's own rules and context, and the packs that it switches on. Says what goes along and what does not. */
function rulesToBundle(): RuleEntry[] {
  const { entries, config, trust } = openRulebook();
  const needsTrust = ({ file }: Rule): boolean => trust.some((item) => item.file === file);
  const ours = entries.filter(({ rule, source }) =>
    rule.scope === 'pack'
      ? config.packs.get(packOf(source))?.some(({ scope }) => scope !== 'user')
      : rule.scope !== 'user',
  );
  const broken = ours.find(({ status, rule }) => status === 'broken' && !rule.gate);
  if (broken) throw new Error(`${shownPath(broken.rule.file)} is broken. Mend or disable it first; see: hookify lint`);
  const bundledRules = ours.filter(({ status, rule }) => (status === 'on' || status === 'untrusted') && !rule.gate);
  if (bundledRules.length === 0) throw new Error('this project has no rules or context files to carry.');
  print(`Carrying ${plural(bundledRules.length, 'file')}:`);
  for (const { rule } of bundledRules)
    print(
      `  ${rule.name}`,
      [` (${rule.scope})`, 'dim'],
      [needsTrust(rule) ? ' will need no trust where the plugin is installed' : '', 'yellow'],
    );
  if (ours.some(({ rule }) => rule.gate) || config.scripts.length > 0 || Object.keys(config.env).length > 0) {
    print('Gates, variables, setup and teardown belong to a repository, and are not carried.');
  }
  return bundledRules;
}
