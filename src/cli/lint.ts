import type { Command } from 'commander';
import { lintPath, lintProject } from '../lint/lint-project.ts';
import { type Finding, isError, tuned } from '../rules/finding.ts';
import { compareText, plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { print, printFindings, printJson } from './kit/output.ts';
import { chosenRules, openWholeRulebook } from './kit/selection.ts';

export function lintCommand(program: Command): void {
  program
    .command('lint')
    .description("find mistakes in rules, context, gates, config and settings' hooks")
    .argument('[path]', 'a project, plugin, marketplace, folder of rules or file; "-" is a draft on stdin')
    .option('--strict', 'fail on warnings too')
    .addOption(jsonOption())
    .action(async (path: string | undefined, { strict, json }: { strict?: boolean; json?: boolean }) => {
      const findings = (await findingsFor(path)).sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
      const errors = findings.filter(isError).length;
      if (strict ? findings.length > 0 : errors > 0) process.exitCode = 1;
      if (json) return printJson(findings.map(({ urgent, ...finding }) => finding));
      printFindings(findings);
      if (findings.length === 0) print('No problems found.');
      else print(`\n${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}.`);
    });
}

async function findingsFor(path: string | undefined): Promise<Finding[]> {
  const book = openWholeRulebook();
  if (path && path !== '-') return lintPath(path, book);
  const findings = (await chosenRules(path ? [path] : [], book))?.flatMap((draft) => draft.findings);
  return findings ? tuned(findings, book.config.lint) : lintProject(book);
}
