import { existsSync, readFileSync } from 'node:fs';
import { Argument, type Command } from 'commander';
import { parse, stringify, visit } from 'yaml';
import { configFile, editConfig, parseConfig } from '../rules/config-edit.ts';
import { weakestFirst } from '../rules/load-rulebook.ts';
import type { FileScope } from '../rules/places.ts';
import { addToList, deleteIn, removeFromList, setIn } from '../rules/yaml-edit.ts';
import { decode } from '../util/encoding.ts';
import { asObject, isObject } from '../util/json.ts';
import { createFile } from '../util/update-file.ts';
import { jsonOption, scopeOption, UsageError } from './kit/input.ts';
import { print, printJson, shownPath } from './kit/output.ts';
import { openPlaces, openRulebook } from './kit/selection.ts';

type ConfigOptions = { scope?: FileScope; json?: boolean };

const LISTS = ['packs', 'disable', 'tests'];
const STARTER = `version: 1
packs: [] # see: hookify packs
# disable: [some-rule]
# env:
#   LOG_LEVEL: debug
# hooks:
#   setup: scripts/setup.sh
`;

export function configCommand(program: Command): void {
  const config = program.command('config').description('read and edit the config, keeping its comments');
  const editing = (name: string, description: string): Command =>
    config
      .command(name)
      .description(description)
      .addOption(scopeOption("the file to edit (default: the project's, unless only a local one exists)"));

  editing('init', 'write a starter config').action(({ scope = 'project' }: ConfigOptions) => {
    const file = fileFor(scope);
    if (!createFile(file, STARTER)) throw new Error(`${shownPath(file)} exists already.`);
    print(`Wrote ${shownPath(file)}.`);
  });

  config
    .command('get')
    .description('print a setting, or all of them, merged over the scopes')
    .argument('[key]', 'such as packs or env.LOG_LEVEL')
    .addOption(scopeOption('only this file'))
    .addOption(jsonOption())
    .action((key: string | undefined, { scope, json }: ConfigOptions) => {
      const files = scope ? [fileFor(scope)] : weakestFirst(openRulebook().sources, 'config').map(({ file }) => file);
      const merged = files
        .filter((file) => existsSync(file))
        .map(readValues)
        .reduce(merge, {});
      const value = (key?.split('.') ?? []).reduce((inner, part) => asObject(inner)[part], merged);
      if (value === undefined) throw new Error(`${key} is not set.`);
      if (json) return printJson(value);
      print(typeof value === 'string' ? value : stringify(value).trimEnd());
    });

  editing('set', 'set a value')
    .argument('<key>', 'such as strict, timeout, env.NAME or hooks.setup')
    .argument('<value>')
    .action((key: string, value: string, { scope }: ConfigOptions) =>
      edit(scope, (text) => setIn(text, key.split('.'), valueFor(key, value))),
    );

  editing('add', 'add to a list')
    .addArgument(new Argument('<key>').choices(LISTS))
    .argument('<values...>')
    .action((key: string, values: string[], { scope }: ConfigOptions) =>
      edit(scope, (text) => values.reduce((result, value) => addToList(result, key, value), text)),
    );

  editing('unset', 'remove a setting, or values from a list')
    .argument('<key>')
    .argument('[values...]')
    .action((key: string, values: string[], { scope }: ConfigOptions) =>
      edit(scope, (text) => {
        if (values.length > 0 && !LISTS.includes(key)) throw new UsageError(`${key} is not a list.`);
        const without = deleteIn(text, key.split('.'));
        if (without === text) throw new Error(`${key} is not set in that file. Choose another with --scope.`);
        const absent = values.find((value) => removeFromList(text, key, value) === text);
        if (absent !== undefined)
          throw new Error(`"${absent}" is not under ${key} in that file, so nothing was changed.`);
        return values.length > 0 ? values.reduce((result, value) => removeFromList(result, key, value), text) : without;
      }),
    );
}

/** A number that YAML would respell, such as `007`, is given as it is written. */
function readValues(file: string): unknown {
  const document = parseConfig(file, decode(readFileSync(file)).text);
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'number' && String(node.value) !== node.source) node.value = node.source;
    },
  });
  return document.toJS();
}

function valueFor(key: string, text: string): unknown {
  if (key === 'tests') return text.replace(/^\[|\]$/g, '').split(/\s*,\s*/);
  if (LISTS.includes(key)) return text.split(/[\s,[\]]+/).filter(Boolean);
  return key === 'strict' || key === 'version' ? parse(text) : text;
}

function fileFor(scope: FileScope): string {
  return configFile(scope, openPlaces());
}

export function configToEdit(scope: FileScope | undefined): string {
  return fileFor(scope ?? (existsSync(fileFor('local')) && !existsSync(fileFor('project')) ? 'local' : 'project'));
}

function edit(scope: FileScope | undefined, change: (text: string) => string): void {
  const file = configToEdit(scope);
  editConfig(file, change);
  const { trust, config } = openRulebook();
  const waits = trust.some(({ trusted }) => !trusted) || config.scripts.length > 0;
  print(`Saved ${shownPath(file)}.`, waits ? ' To see if anything waits for trust: hookify trust' : '');
}

/** Lists join, and later values win. */
function merge(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) return [...new Set([...earlier, ...later])];
  if (!isObject(earlier) || !isObject(later)) return later ?? earlier;
  return Object.fromEntries(Object.keys({ ...earlier, ...later }).map((key) => [key, merge(earlier[key], later[key])]));
}
