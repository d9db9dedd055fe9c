import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import type { Rule, Scope } from '../engine/rule.ts';
import { EVENTS } from '../hosts/claude/events.ts';
import { unknownEvent } from '../lint/lint-hooks.ts';
import { lintPluginName } from '../lint/lint-manifests.ts';
import { scaffold } from '../plugins/scaffold.ts';
import { updatePlugin } from '../plugins/update-plugin.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { packOf } from '../rules/packs.ts';
import { SCOPE_RANK } from '../rules/untrusted.ts';
import { isDirectory, listDir } from '../util/files.ts';
import { own } from '../util/json.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { plural } from '../util/text.ts';
import { scopeOption, UsageError } from './kit/input.ts';
import { print, shownPath } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

type PluginOptions = Partial<
  Record<'name' | 'description' | 'author', string> & Record<'skill' | 'command' | 'agent' | 'hook', string | true>
> & { withRules?: boolean; update?: boolean; scope?: string };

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
    .option('--with-rules', "include this project's rules and context, and enforce them without hookify")
    .addOption(scopeOption('with --with-rules, include only the rules of this scope', undefined, ['local', 'project']))
    .option('--update', "with --with-rules, renew a plugin's rules and runtime, and raise its version")
    .action((target: string, options: PluginOptions) => {
      if ((options.scope ?? options.update) && !options.withRules)
        throw new UsageError('--scope and --update need --with-rules.');
      if (options.update) update(target, options);
      else create(target, options);
    });
}

function create(target: string, options: PluginOptions): void {
  const dir = resolve(target);
  const { name = basename(dir), withRules } = options;
  const [flaw] = lintPluginName(name, 1);
  if (flaw) throw new UsageError(`${flaw.message} ${flaw.fix} To keep the folder's name, add --name.`);
  if (existsSync(dir) && (!isDirectory(dir) || listDir(dir).some((entry) => entry.name !== '.git')))
    throw new Error(`${target} exists and is not empty.${withRules ? ' To renew its rules, add --update.' : ''}`);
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
    bundledRules: withRules ? rulesToBundle(options.scope) : undefined,
  });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  print(
    `Made the plugin ${name} in ${shownPath(dir)}. Install it with:\n  claude plugin marketplace add ${shellQuote(dir)}\n  claude plugin install ${name}@${name}`,
  );
}

function update(target: string, { scope }: PluginOptions): void {
  const { version, removed } = updatePlugin(resolve(target), () => rulesToBundle(scope));
  for (const file of removed) print(`Removed ${file}, which the project does not have.`);
  print(`Updated ${shownPath(resolve(target))} to version ${version}.`);
}

function componentName(given: string | true | undefined, fallback: string): string | undefined {
  if (typeof given === 'string' && !/^[a-z0-9][a-z0-9-]*$/.test(given))
    throw new UsageError(`"${given}" is not a name. Use lower case letters, digits and "-".`);
  return given === true ? fallback : given;
}

/** The project's own rules and context, and the packs that it switches on. Says what goes along and what does not. */
function rulesToBundle(only: string | undefined): RuleEntry[] {
  const isCarried = ({ scope }: { scope: Scope }): boolean => (only ? scope === only : scope !== 'user');
  const { entries, config, trust } = openRulebook();
  const needsTrust = ({ file }: Rule): boolean => trust.some((item) => item.file === file);
  const ours = entries.filter(({ rule, source }) =>
    rule.scope === 'pack' ? config.packs.get(packOf(source))?.some(isCarried) : isCarried(rule),
  );
  // What only a rule that stays behind replaces or switches off goes along.
  const isHeldBack = ({ rule, status, disabledBy }: RuleEntry): boolean =>
    only === 'project' &&
    rule.enabled &&
    (disabledBy?.endsWith('.local.yaml') ??
      (status === 'replaced' &&
        !ours.some((other) => other.rule.name === rule.name && SCOPE_RANK[other.rule.scope] > SCOPE_RANK[rule.scope])));
  const broken = ours.find(({ status, rule }) => status === 'broken' && !rule.gate);
  if (broken) throw new Error(`${shownPath(broken.rule.file)} is broken. Fix or disable it first; see: hookify lint`);
  const bundledRules = ours.filter(
    (entry) => (['on', 'untrusted'].includes(entry.status) || isHeldBack(entry)) && !entry.rule.gate,
  );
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
