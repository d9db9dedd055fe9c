import type { Command } from 'commander';
import { BY_THE_USER, JUDGED } from '../store/log.ts';
import { plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { actionCell, type Cell, print, printJson, printTable } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';
import { projectLog } from './log.ts';

const BAR_WIDTH = 20;
/** A warning or question that comes this often in a session stops being read. */
const NOISY_PER_SESSION = 5;

export function statsCommand(program: Command): void {
  program
    .command('stats')
    .description('count the last 30 days: what fires, what is noisy, what never fires')
    .addOption(jsonOption())
    .action(({ json }: { json?: boolean }) => {
      const book = openRulebook();
      const lines = projectLog(book.places.main);
      const log = lines.filter(({ action }) => action !== JUDGED && !Object.values(BY_THE_USER).includes(action));
      const judgeCalls = lines.filter(({ action }) => action === JUDGED).length;
      const rules = [...new Set(log.map(({ rule }) => rule))]
        .map((name) => {
          const entries = log.filter(({ rule }) => rule === name);
          const sessions = new Set(entries.map(({ session }) => session)).size;
          const { action = '', time: last } = entries.at(-1) ?? {};
          return {
            name,
            action,
            count: entries.length,
            sessions,
            last,
            noisy: ['warn', 'ask', 'block'].includes(action) && entries.length / sessions >= NOISY_PER_SESSION,
          };
        })
        .sort((a, b) => b.count - a.count);
      // A check that never fails and a pack's guard that is never needed are doing their job.
      const neverFired = book.rules
        .filter(
          ({ name, scope, check, judge }) =>
            scope !== 'pack' && !check && !judge && !rules.some((rule) => rule.name === name),
        )
        .map(({ name }) => name);
      if (json) return printJson({ firings: log.length, rules, neverFired, judgeCalls });

      print(
        `${plural(log.length, 'firing')} in ${plural(new Set(log.map(({ session }) => session)).size, 'session')}, over the last 30 days.`,
      );
      if (judgeCalls > 0) print(`The judge was asked ${plural(judgeCalls, 'time')}.`);
      const bar = (count: number): string => '█'.repeat(Math.ceil((count / (rules[0]?.count ?? 1)) * BAR_WIDTH));
      const digits = String(rules[0]?.count).length;
      printTable(
        rules.map(({ name, action, count }): Cell[] => [
          name,
          actionCell(action),
          String(count).padStart(digits),
          [bar(count), 'cyan'],
        ]),
      );
      const noisy = rules.filter((rule) => rule.noisy).map(({ name }) => name);
      if (noisy.length > 0)
        print(
          ['\nNoisy: ', 'yellow'],
          `${noisy.join(', ')}\n  Narrow the rule, or add "once: session". See what it hit with: hookify log --rule NAME`,
        );
      if (neverFired.length > 0)
        print(
          ['\nNever fired: ', 'yellow'],
          `${neverFired.join(', ')}\n  Check that it can, with: hookify replay NAME`,
        );
    });
}
