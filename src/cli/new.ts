import { spawnSync } from 'node:child_process';
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { lintDraft } from '../lint/lint-deep.ts';
import { scopeDir } from '../rules/config-edit.ts';
import type { FileScope } from '../rules/places.ts';
import { createFile } from '../util/update-file.ts';
import { readStdin, scopeOption, UsageError } from './kit/input.ts';
import { print, printFindings, shownPath } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';
import { printFailures, testRule } from './test.ts';

export function newCommand(program: Command): void {
  program
    .command('new')
    .description('check the rule on stdin, then save it')
    .argument('<name>', 'letters, digits, "-" and "_"')
    .addOption(scopeOption('local is yours alone, project is for the team, user is for all your projects', 'local'))
    .action(async (name: string, { scope }: { scope: FileScope }) => {
      if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,99}$/u.test(name) || name.toLowerCase() === 'local') {
        throw new UsageError(`"${name}" cannot name a rule. Use letters, digits, "-" and "_".`);
      }
      if (process.stdin.isTTY) throw new UsageError(`the rule is read from stdin: hookify new ${name} < draft.md`);
      const bytes = await readStdin();
      const book = openRulebook();
      const file = join(scopeDir(scope, book.places), `hookify.${name}${scope === 'local' ? '.local' : ''}.md`);
      const draft = lintDraft(bytes, book, { name });
      const taken = lstatSync(file, { throwIfNoEntry: false })
        ? file
        : book.entries.find(({ rule }) => rule.name === draft.rule.name && rule.scope === scope)?.rule.file;
      if (taken) throw new Error(`${shownPath(taken)} already has that name. Edit it, or choose another name.`);

      printFindings(draft.findings);
      const results = await testRule(draft);
      printFailures(draft, results);
      if (draft.isBroken || results.some(({ ok }) => !ok)) throw new Error('the rule was not saved.');
      if (!createFile(file, bytes))
        throw new Error(`${shownPath(file)} was saved by something else just now. Choose another name.`);

      const waits = openRulebook().trust.some((item) => item.file === file && !item.trusted);
      print(
        `Saved ${shownPath(file)}. ${waits ? 'It waits for your trust: /hookify:trust, or hookify trust' : 'It applies from the next tool call.'}`,
      );
      const wouldBeCommitted =
        scope === 'local' && spawnSync('git', ['check-ignore', '-q', file], { cwd: book.places.project }).status === 1;
      if (wouldBeCommitted) print('To keep it out of git, add this line to .gitignore: .claude/*.local.*');
    });
}
