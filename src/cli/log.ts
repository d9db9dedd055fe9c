import type { Command } from 'commander';
import { type LogEntry, readLog } from '../store/log.ts';
import { jsonOption, positiveNumber } from './kit/input.ts';
import { actionCell, type Cell, print, printJson, printTable, shownTime } from './kit/output.ts';
import { openPlaces } from './kit/selection.ts';

const SHOWN_BY_DEFAULT = 50;

export function logCommand(program: Command): void {
  program
    .command('log')
    .description('show what fired, oldest first')
    .option('--rule <name>', 'only this rule')
    .option(
      '--limit <count>',
      `only the last entries (default: ${SHOWN_BY_DEFAULT}, or all with --json)`,
      positiveNumber,
    )
    .option('--session <id>', 'only this session: the start of its id, or "last"')
    .option('--all', 'every project, and not just this one')
    .addOption(jsonOption())
    .action(
      ({
        rule,
        session,
        limit,
        all,
        json,
      }: {
        rule?: string;
        session?: string;
        limit?: number;
        all?: boolean;
        json?: boolean;
      }) => {
        const log = all ? readLog() : projectLog(openPlaces().main);
        const wanted = (session === 'last' ? log.at(-1)?.session : session) ?? '';
        const entries = log
          .filter((entry) => (!rule || entry.rule === rule) && entry.session.startsWith(wanted))
          .slice(-(limit ?? (json ? Infinity : SHOWN_BY_DEFAULT)));
        if (json) return printJson(entries);
        if (entries.length === 0) return print('Nothing has fired in the last 30 days.');
        printTable(
          entries.map((entry): Cell[] => [
            [shownTime(entry.time), 'dim'],
            actionCell(entry.action),
            entry.rule,
            ...(entries.some(({ outcome }) => outcome) ? [entry.outcome ?? ''] : []),
            entry.text,
          ]),
        );
      },
    );
}

export function projectLog(project: string): LogEntry[] {
  return readLog().filter((entry) => entry.project === project);
}
