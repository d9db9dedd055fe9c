import { resolve } from 'node:path';
import type { Command } from 'commander';
import { normalizePath } from '../engine/paths.ts';
import { type CoveredStatement, countStatuses, coverageOf, type InstructionCoverage } from '../prove/coverage.ts';
import { fileText } from '../util/file-text.ts';
import { groupBy } from '../util/group-by.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { describeCounts, excerpt, plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { type Cell, print, printJson, printTable } from './kit/output.ts';
import { openWholeRulebook } from './kit/selection.ts';

const BAR_WIDTH = 20;

export function coverageCommand(program: Command): void {
  program
    .command('coverage')
    .description('show which statements of CLAUDE.md and its like have a rule')
    .argument('[files...]', 'only these instruction files')
    .addOption(jsonOption())
    .action((files: string[], { json }: { json?: boolean }) => {
      const missing = files.find((file) => fileText(file) === undefined);
      if (missing !== undefined) throw new Error(`${missing} is not a text file.`);
      const coverage = coverageOf(
        openWholeRulebook(),
        files.map((file) => normalizePath(resolve(file))),
      );
      if (json) printJson(coverage);
      else printCoverage(coverage);
    });
}

function describeStatements(statements: CoveredStatement[]): string {
  return `${plural(statements.length, 'statement')}: ${describeCounts(countStatuses(statements))}`;
}

function printCoverage({ statements, stale }: InstructionCoverage): void {
  print(
    statements.length > 0
      ? `${describeStatements(statements)}.`
      : 'There are no instructions here: any CLAUDE.md or AGENTS.md is missing, empty or not a text file.',
  );
  printTable(
    [...groupBy(statements, ({ file }) => file)].map(([file, own]): Cell[] => [
      file,
      barOf(own),
      describeStatements(own),
    ]),
  );
  if (stale.length > 0) print(['\nStale: these quotes are no longer in their files', 'bold']);
  for (const { rule, file, quote } of stale) print([`${rule} `, 'yellow'], `(${file}) ${excerpt(quote, 300)}`);
  const open = statements.filter(({ status }) => status === 'open');
  if (open.length > 0) print(['\nOpen', 'bold']);
  for (const { file, line, text } of open) print([`${file}:${line} `, 'dim'], safeExcerpt(text, 600));
  if (stale.length + open.length > 0) print('\nDeal with them in Claude Code: /hookify:import');
}

/** Solid for what is enforced, shaded for what has been dealt with otherwise, and dotted for what is open. */
function barOf(statements: CoveredStatement[]): string {
  const { enforced, open } = countStatuses(statements);
  const width = (count: number): number => Math.round((count / statements.length) * BAR_WIDTH);
  return '█'
    .repeat(width(enforced))
    .padEnd(width(statements.length - open), '▒')
    .padEnd(BAR_WIDTH, '·');
}
