import { join } from 'node:path';
import type { Command } from 'commander';
import { lintRuleSource } from '../lint/lint-deep.ts';
import { editConfig } from '../rules/config-edit.ts';
import { discoverPack, packNames, packOf, packsDir } from '../rules/packs.ts';
import type { FileScope } from '../rules/places.ts';
import { addToList, removeFromList } from '../rules/yaml-edit.ts';
import { readText } from '../util/files.ts';
import { suggest } from '../util/nearest.ts';
import { configToEdit } from './config.ts';
import { jsonOption, scopeOption } from './kit/input.ts';
import { actionCell, type Cell, indented, print, printError, printJson, printTable, shownPath } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

export function packsCommand(program: Command): void {
  const packs = program
    .command('packs')
    .description('show the packs that can be switched on')
    .argument('[name]', 'show the rules of this pack')
    .addOption(jsonOption())
    .action((wanted: string | undefined, { json }: { json?: boolean }) => {
      if (wanted) assertPacks([wanted]);
      const { config, places } = openRulebook();
      const packs = (wanted ? [wanted] : packNames()).map((name) => ({
        name,
        enabled: config.packs.has(name),
        description: readText(join(packsDir(), name, 'README.md'))?.trim() ?? '',
        rules: discoverPack(name, places.project)
          .flatMap((source) => lintRuleSource(source)?.rule ?? [])
          .map(({ name, action, message, file }) => ({ name, action, message, file })),
      }));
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
  switching('add', 'switch packs on')
    .addOption(scopeOption("the config to edit (default: the project's, unless only a local one exists)"))
    .action(add);
  switching('remove', 'switch packs off')
    .addOption(scopeOption("the config to edit (default: the project's and the local one)"))
    .action(remove);
}

function add(names: string[], { scope }: { scope?: FileScope }): void {
  assertPacks(names);
  const file = configToEdit(scope);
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
function remove(names: string[], { scope }: { scope?: FileScope }): void {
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
      printError(
        `${shownPath(other.file)} still switches ${name} on. Use: hookify packs remove ${name} --scope ${other.scope}`,
      );
    else if (chosen.length === 0) print(`${name} is off already.`);
    if (other) process.exitCode = 1;
  }
}

function assertPacks(names: string[]): void {
  const unknown = names.find((name) => !packNames().includes(name));
  if (unknown !== undefined) throw new Error(`there is no pack "${unknown}".${suggest(unknown, packNames())}`);
}
