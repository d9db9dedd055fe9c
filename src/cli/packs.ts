import { join } from 'node:path';
import type { Command } from 'commander';
import { lintRuleSource } from '../lint/lint-deep.ts';
import { discoverPack, packNames, packsDir } from '../rules/packs.ts';
import { readText } from '../util/files.ts';
import { suggest } from '../util/nearest.ts';
import { jsonOption } from './kit/input.ts';
import { actionCell, type Cell, indented, print, printJson, printTable } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

export function packsCommand(program: Command): void {
  program
    .command('packs')
    .description('show the packs that can be switched on')
    .argument('[name]', 'show the rules of this pack')
    .addOption(jsonOption())
    .action((wanted: string | undefined, { json }: { json?: boolean }) => {
      if (wanted && !packNames().includes(wanted))
        throw new Error(`there is no pack "${wanted}".${suggest(wanted, packNames())}`);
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
      print(`\nSwitch one on with: hookify config add packs ${wanted ?? 'NAME'}`);
    });
}
