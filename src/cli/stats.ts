import type { Command } from 'commander';
import { describeCounts, plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { actionCell, type Cell, print, printJson, printTable } from './kit/output.ts';
import { ruleStats, splitLog } from './kit/rule-stats.ts';
import { openRulebook } from './kit/selection.ts';
import { projectLog } from './log.ts';

const BAR_WIDTH = 20;

export function statsCommand(program: Command): void {
  program
    .command('stats')
    .description('count the last 30 days: what fires, what is noisy, what never fires')
    .addOption(jsonOption())
    .action(({ json }: { json?: boolean }) => {
      const book = openRulebook();
      const { firings: log, ownQuestions, judgeCalls } = splitLog(projectLog(book.places.main));
      const rules = ruleStats(log);

      // A check that never fails and a pack's guard that is never needed are doing their job.
      const neverFired = book.rules
        .filter(
          ({ name, scope, check, judge }) =>
            scope !== 'pack' && !check && !judge && !rules.some((rule) => rule.name === name),
        )
        .map(({ name }) => name);
      if (json) return printJson({ firings: log.length, rules, neverFired, judgeCalls, ownQuestions });

      print(
        `${plural(log.length, 'firing')} in ${plural(new Set(log.map(({ session }) => session)).size, 'session')}, over the last 30 days.`,
      );
      if (judgeCalls > 0) print(`The judge was asked ${plural(judgeCalls, 'time')}.`);
      if (ownQuestions > 0) print(`hookify itself asked you ${plural(ownQuestions, 'time')}.`);
      const bar = (count: number): string => '█'.repeat(Math.ceil((count / (rules[0]?.count ?? 1)) * BAR_WIDTH));
      const digits = String(rules[0]?.count).length;
      printTable(
        rules.map(({ name, action, count, outcomes }): Cell[] => [
          name,
          actionCell(action),
          String(count).padStart(digits),
          [bar(count), 'cyan'],
          describeCounts(outcomes),
        ]),
      );
      for (const { name, advice } of rules) if (advice) print([`\n${name}: `, 'yellow'], advice);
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
