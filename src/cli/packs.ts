import { join } from 'node:path';
import type { Command } from 'commander';
import { lintRuleSource } from '../lint/lint-deep.ts';
import { fetchedPacks, packFolder, readLock } from '../plugins/pack-copy.ts';
import { editConfig } from '../rules/config-edit.ts';
import { discoverPack, packNames, packOf, packsDir } from '../rules/packs.ts';
import { addToList, removeFromList } from '../rules/yaml-edit.ts';
import { attempt } from '../util/errors.ts';
import { readText } from '../util/files.ts';
import { suggest } from '../util/nearest.ts';
import { configToEdit } from './config.ts';
import { addFetched, isPackSource, type PackFlags, removeFetched, updateFetched } from './fetched-packs.ts';
import { jsonOption, scopeOption } from './kit/input.ts';
import {
  actionCell,
  type Cell,
  indented,
  print,
  printFailure,
  printJson,
  printTable,
  shownPath,
} from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

export function packsCommand(program: Command): void {
  const packs = program
    .command('packs')
    .description('show the packs that can be switched on')
    .argument('[name]', 'show the rules of this pack')
    .addOption(jsonOption())
    .action((wanted: string | undefined, { json }: { json?: boolean }) => {
      const { config, places, entries } = openRulebook();
      const fetched = fetchedPacks(places).map(({ name, scope }) => ({
        name,
        enabled: true,
        description: `Fetched from ${attempt(() => readLock(packFolder(name, scope, places)).source) ?? 'a source that its lock does not show'}`,
        rules: entries.flatMap(({ source, rule: { name: rule, action, message, file } }) =>
          source.copiedFrom === name ? { name: rule, action, message, file } : [],
        ),
      }));
      if (wanted && !fetched.some(({ name }) => name === wanted)) assertPacks([wanted]);
      const shipped = packNames()
        .filter((name) => (wanted ?? name) === name)
        .map((name) => ({
          name,
          enabled: config.packs.has(name),
          description: readText(join(packsDir(), name, 'README.md'))?.trim() ?? '',
          rules: discoverPack(name, places.project)
            .flatMap((source) => lintRuleSource(source)?.rule ?? [])
            .map(({ name, action, message, file }) => ({ name, action, message, file })),
        }));
      const packs = [...shipped, ...fetched.filter(({ name }) => (wanted ?? name) === name)];
      if (json) return printJson(packs);
      printTable(
        packs.map(({ name, enabled, description }): Cell[] => [
          name,
          enabled ? ['on', 'green'] : ['off', 'dim'],
          description,
        ]),
      );
      for (const { name, action, message } of wanted ? packs.flatMap(({ rules }) => rules) : [])
        print([`\n${name} `, 'bold'], actionCell(action), `\n${indented(message)}`);
      print(`\nSwitch one on with: hookify packs add ${wanted ?? 'NAME'}`);
    });

  const switching = (name: string, description: string): Command =>
    packs.command(name).description(description).argument('<names...>');
  switching('add', 'switch shipped packs on, or copy one from a git URL or a folder, as SOURCE[#REF]')
    .option('--path <dir>', 'the folder of the source that holds the rules')
    .option('--name <name>', 'what to call the copy')
    .addOption(scopeOption("the config to edit (default: the project's, unless only a local one exists)"))
    .action(add);
  switching('remove', 'switch packs off')
    .addOption(scopeOption("the config to edit (default: the project's and the local one)"))
    .action(remove);
  packs
    .command('update')
    .description('fetch copied packs again, and show what changes')
    .argument('[name]')
    .option('--yes', 'apply it without asking')
    .addOption(scopeOption('only the packs of this scope'))
    .action(updateFetched);
}

function add(words: string[], flags: PackFlags): void {
  const names = words.filter((word) => !isPackSource(word));
  assertPacks(names);
  for (const source of words.filter(isPackSource)) addFetched(source, flags);
  if (names.length === 0) return;
  const file = configToEdit(flags.scope);
  editConfig(file, (text) => names.reduce((result, name) => addToList(result, 'packs', name), text));
  const waits = openRulebook().entries.some(
    ({ source, status }) => status === 'untrusted' && names.includes(packOf(source)),
  );
  print(
    `Switched on ${names.join(', ')} in ${shownPath(file)}.`,
    waits ? ' Its checks wait for your trust: /hookify:trust, or hookify trust' : '',
  );
}

/** Your own config, which is for every project, is edited only on request. */
function remove(words: string[], { scope }: PackFlags): void {
  const names = words.filter((name) => packNames().includes(name) || !removeFetched(name, scope));
  assertPacks(names);
  const { config } = openRulebook();
  for (const name of names) {
    const sources = config.packs.get(name) ?? [];
    const chosen = sources.filter((source) => (scope ? source.scope === scope : source.scope !== 'user'));
    for (const { file } of chosen) {
      editConfig(file, (text) => removeFromList(text, 'packs', name));
      print(`Switched off ${name} in ${shownPath(file)}.`);
    }
    const other = sources.find((source) => !chosen.includes(source));
    if (other)
      printFailure(
        `${shownPath(other.file)} still switches ${name} on. Use: hookify packs remove ${name} --scope ${other.scope}`,
      );
    else if (chosen.length === 0) print(`${name} is off already.`);
  }
}

function assertPacks(names: string[]): void {
  const unknown = names.find((name) => !packNames().includes(name));
  if (unknown !== undefined) throw new Error(`there is no pack "${unknown}".${suggest(unknown, packNames())}`);
}
