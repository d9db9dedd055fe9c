import { existsSync } from 'node:fs';
import { Argument, type Command } from 'commander';
import { type Document, isScalar, parse, stringify } from 'yaml';
import { addToList, configFile, editConfig, readConfigDocument, removeFromList } from '../rules/config-edit.ts';
import type { FileScope } from '../rules/places.ts';
import { writeAtomic } from '../util/files.ts';
import { asObject, isObject } from '../util/json.ts';
import { jsonOption, scopeOption, UsageError } from './kit/input.ts';
import { print, printJson, shownPath } from './kit/output.ts';
import { openPlaces, openRulebook } from './kit/selection.ts';

type ConfigOptions = { scope?: FileScope; json?: boolean };

const LISTS = ['packs', 'disable'];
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
    if (existsSync(file)) throw new Error(`${shownPath(file)} exists already.`);
    writeAtomic(file, STARTER);
    print(`Wrote ${shownPath(file)}.`);
  });

  config
    .command('get')
    .description('print a setting, or all of them, merged over the scopes')
    .argument('[key]', 'such as packs or env.LOG_LEVEL')
    .addOption(scopeOption('only this file'))
    .addOption(jsonOption())
    .action((key: string | undefined, { scope, json }: ConfigOptions) => {
      const files = (scope ? [scope] : (['user', 'project', 'local'] as const)).map(fileFor);
      const merged = files
        .filter((file) => existsSync(file))
        .map((file): unknown => readConfigDocument(file).document.toJS())
        .reduce(merge, {});
      const value = (key?.split('.') ?? []).reduce((inner, part) => asObject(inner)[part], merged);
      if (value === undefined) throw new Error(`${key} is not set.`);
      if (json) return printJson(value);
      print(typeof value === 'string' ? value : stringify(value).trimEnd());
    });

  editing('set', 'set a value')
    .argument('<key>', 'such as strict, timeout, env.NAME or hooks.setup')
    .argument('<value>')
    .action((key: string, text: string, { scope }: ConfigOptions) =>
      edit(scope, (document) => {
        const path = key.split('.');
        const value = valueFor(key, text);
        if (path.length > 1 && !isObject(document.get(path[0]))) document.set(path[0], document.createNode({}));
        // Changing a scalar in place keeps the comment beside it.
        document.setIn(
          path,
          isScalar(document.getIn(path, true)) && !Array.isArray(value)
            ? value
            : document.createNode(value, { flow: true }),
        );
      }),
    );

  editing('add', 'add to a list')
    .addArgument(new Argument('<key>').choices(LISTS))
    .argument('<values...>')
    .action((key: string, values: string[], { scope }: ConfigOptions) =>
      edit(scope, (document) => addToList(document, key, values)),
    );

  editing('unset', 'remove a setting, or values from a list')
    .argument('<key>')
    .argument('[values...]')
    .action((key: string, values: string[], { scope }: ConfigOptions) =>
      edit(scope, (document) => {
        if (values.length > 0 && !LISTS.includes(key)) throw new UsageError(`${key} is not a list.`);
        if (!document.hasIn(key.split('.')))
          throw new Error(`${key} is not set in that file. Choose another with --scope.`);
        if (values.length > 0) removeFromList(document, key, values);
        else document.deleteIn(key.split('.'));
      }),
    );
}

function valueFor(key: string, text: string): unknown {
  if (LISTS.includes(key)) return text.split(/[\s,[\]]+/).filter(Boolean);
  return key === 'strict' || key === 'version' ? parse(text) : text;
}

function fileFor(scope: FileScope): string {
  return configFile(scope, openPlaces());
}

function edit(scope: FileScope | undefined, change: (document: Document) => void): void {
  const file = fileFor(
    scope ?? (existsSync(fileFor('local')) && !existsSync(fileFor('project')) ? 'local' : 'project'),
  );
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
