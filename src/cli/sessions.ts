import type { Command } from 'commander';
import { listSummaries } from '../store/summaries.ts';
import { jsonOption, positiveNumber } from './kit/input.ts';
import { indented, print, printJson, shownTime } from './kit/output.ts';
import { openPlaces } from './kit/selection.ts';

export function sessionsCommand(program: Command): void {
  program
    .command('sessions')
    .description('list the summaries that past sessions have left for later ones')
    .option('--limit <count>', 'only that many of the newest', positiveNumber)
    .addOption(jsonOption())
    .action(({ limit, json }: { limit?: number; json?: boolean }) => {
      const rows = listSummaries(openPlaces().main)
        .slice(0, limit)
        .map(({ reply: _, ...shown }) => shown);
      if (json) return printJson(rows);
      if (rows.length === 0) print('No session has left a summary here. They do with: hookify packs add sessions');
      for (const { time, branch, links, summary } of rows)
        print([[shownTime(time), branch, ...links].filter(Boolean).join('  '), 'bold'], `\n${indented(summary)}`);
    });
}
