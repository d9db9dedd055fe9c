import type { Command } from 'commander';
import { admitScripts } from '../run/admit-scripts.ts';
import { grantTrust, revokeTrust } from '../store/trust.ts';
import { plural } from '../util/text.ts';
import { confirm, jsonOption } from './kit/input.ts';
import { indented, print, printJson, shownPath } from './kit/output.ts';
import { openPlaces, openRulebook } from './kit/selection.ts';

export function trustCommands(program: Command): void {
  program
    .command('trust')
    .description("show what this project's files would run or loosen, then trust it")
    .option('-y, --yes', 'do not ask')
    .option('--dry-run', 'only show it')
    .addOption(jsonOption())
    .action(async ({ yes, dryRun, json }: { yes?: boolean; dryRun?: boolean; json?: boolean }) => {
      const book = openRulebook();
      admitScripts(book);
      const waiting = book.trust.filter(({ trusted }) => !trusted);
      if (json) printJson(book.trust.map(({ file, summary, trusted }) => ({ file, summary, trusted })));
      else if (waiting.length === 0)
        print(
          `Nothing waits for trust${book.trust.length > 0 ? `; you have trusted ${plural(book.trust.length, 'item')} here` : ''}.`,
        );
      else {
        for (const { file, summary } of waiting) print([shownPath(file), 'bold'], `\n${indented(summary)}`);
        print(['\nTrust covers these lines, and not the code that they start.', 'dim']);
      }
      if (waiting.length === 0 || dryRun || (json && !yes)) return;
      await confirm(`Trust ${plural(waiting.length, 'item')}?`, yes);
      grantTrust(waiting);
      if (!json)
        print(
          `Trusted ${plural(waiting.length, 'item')}. Variables and setup apply from the next session, the rest at once.`,
        );
    });

  program
    .command('untrust')
    .description('take back all trust in this project')
    .action(() => {
      const { main, nearby } = openPlaces();
      revokeTrust([main, ...nearby.flatMap(({ repository }) => repository?.main ?? [])]);
      print(`Nothing in ${main} is trusted now.`);
    });
}
