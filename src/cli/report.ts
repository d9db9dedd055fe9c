import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { coverageOf } from '../prove/coverage.ts';
import { readText } from '../util/files.ts';
import { updateFile } from '../util/update-file.ts';
import { print, shownPath } from './kit/output.ts';
import { withPluginRules } from './kit/plugin-rules.ts';
import { splitLog } from './kit/rule-stats.ts';
import { openWholeRulebook } from './kit/selection.ts';
import { projectLog } from './log.ts';
import { reportPage } from './report/page.ts';

export function reportCommand(program: Command): void {
  program
    .command('report')
    .description('write one HTML page on what the rules enforce, and what came of them')
    .option('--out <file>', 'where to write it', 'hookify-report.html')
    .action(({ out }: { out: string }) => {
      const book = withPluginRules(openWholeRulebook());
      const { firings } = splitLog(projectLog(book.places.main));
      const page = reportPage({
        project: basename(book.places.main),
        rules: book.rules,
        coverage: coverageOf(book),
        firings,
        now: Date.now(),
      });
      const file = resolve(out);
      const isOurs = (bytes: Buffer | undefined): boolean => !bytes?.length || bytes.includes('<title>hookify: ');
      if (!updateFile(file, (bytes) => (isOurs(bytes) ? Buffer.from(page) : undefined)) && readText(file) !== page)
        throw new Error(`${shownPath(file)} exists and is not a report, so it was left alone.`);
      print(`Wrote ${shownPath(file)}. It holds commands and file paths, so read it before you share it.`);
    });
}
