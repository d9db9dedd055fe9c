import { rmSync } from 'node:fs';
import type { Command } from 'commander';
import { confirm, scopeOption } from './kit/input.ts';
import { print, shownPath } from './kit/output.ts';
import { entriesNamed, openWholeRulebook } from './kit/selection.ts';

export function removeCommand(program: Command): void {
  program
    .command('remove')
    .description('delete rule files')
    .argument('<names...>')
    .addOption(scopeOption('only rules of this scope'))
    .option('-y, --yes', 'do not ask')
    .action(async (names: string[], { scope, yes }: { scope?: string; yes?: boolean }) => {
      const book = openWholeRulebook();
      const rules = names.flatMap((name) => entriesNamed(name, book, scope)).map(({ rule }) => rule);
      const fixed = rules.find((rule) => rule.scope === 'pack' || rule.gate);
      if (fixed)
        throw new Error(
          `${fixed.name} is ${fixed.gate ? 'a gate' : 'part of a pack'}, and has no file of yours. Use: hookify disable ${fixed.name}`,
        );
      const files = [...new Set(rules.map(({ file }) => file))];
      for (const file of yes ? [] : files) print(shownPath(file));
      await confirm('Delete?', yes);
      for (const file of files) {
        rmSync(file);
        print(`Deleted ${shownPath(file)}.`);
      }
    });
}
