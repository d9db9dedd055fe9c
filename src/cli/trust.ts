import type { Command } from 'commander';
import { digestOf } from '../rules/read/digest.ts';
import { admitScripts } from '../run/admit-scripts.ts';
import { grantTrust, revokeTrust, type TrustItem } from '../store/trust.ts';
import { plural } from '../util/text.ts';
import { confirm, jsonOption } from './kit/input.ts';
import { indented, print, printJson, shownPath } from './kit/output.ts';
import { openPlaces, openWholeRulebook } from './kit/selection.ts';

export function trustCommands(program: Command): void {
  program
    .command('trust')
    .description("show what this project's files would run or loosen, then trust it")
    .option('-y, --yes', 'do not ask')
    .option('--dry-run', 'only show it')
    .option('--only <code>', 'trust nothing unless what waits is still what --dry-run showed with this code')
    .addOption(jsonOption())
    .action(trust);

  program
    .command('untrust')
    .description('take back all trust in this project')
    .action(() => {
      const { main, nearby } = openPlaces();
      revokeTrust([main, ...nearby.flatMap(({ repository }) => repository?.main ?? [])]);
      print(`Nothing in ${main} is trusted now.`);
    });
}

type TrustOptions = Partial<Record<'yes' | 'dryRun' | 'json', boolean>> & { only?: string };

async function trust({ yes, dryRun, only, json }: TrustOptions): Promise<void> {
  const book = openWholeRulebook();
  admitScripts(book);
  const waiting = book.trust.filter(({ trusted }) => !trusted);
  const code = digestOf(waiting.map(({ project, token }) => [project, token]).sort());
  if (json) printJson(book.trust.map(({ file, summary, trusted }) => ({ file, summary, trusted })));
  else if (waiting.length > 0) printWaiting(waiting);
  else
    print(
      `Nothing waits for trust${book.trust.length > 0 ? `; you have trusted ${plural(book.trust.length, 'item')} here` : ''}.`,
    );
  if (waiting.length === 0 || (json && (dryRun || !yes))) return;
  if (dryRun) return print(`To trust exactly these: hookify trust --yes --only ${code}`);
  if (only !== undefined && only !== code) {
    throw new Error('what waits for trust has changed since it was shown, so nothing was trusted. Review it again.');
  }
  await confirm(`Trust ${plural(waiting.length, 'item')}?`, yes);
  grantTrust(waiting);
  if (!json)
    print(
      `Trusted ${plural(waiting.length, 'item')}. Variables and setup apply from the next session, the rest at once.`,
    );
}

function printWaiting(items: TrustItem[]): void {
  for (const { file, summary } of items)
    print([shownPath(file).replaceAll('\n', '\\n'), 'bold'], `\n${indented(summary)}`);
  print(['\nTrust covers these command lines. It does not cover later changes to the scripts that they run.', 'dim']);
}
