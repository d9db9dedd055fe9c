import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { normalizePath } from '../engine/paths.ts';
import type { Rule } from '../engine/rule.ts';
import { liveProblems } from '../hook/notices.ts';
import { compileAndLint } from '../lint/compile-and-lint.ts';
import { checkDiff, judgesDiffs, type Violation } from '../prove/check-diff.ts';
import { type DiffOptions, readDiff } from '../prove/diff-to-check.ts';
import { bringIn } from '../rules/bring-in.ts';
import { describeFinding, isError } from '../rules/finding.ts';
import { expectManyFiles } from '../syntax/open-parser.ts';
import { realPath } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { compareText, excerpt, plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { print, printError, printJson } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

interface CheckOptions extends DiffOptions {
  strict?: boolean;
  json?: boolean;
}

export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('check a diff against the rules on text and size; nothing is run')
    .addOption(new Option('--staged', 'what is staged, in place of the work tree'))
    .option('--since <ref>', 'since this branch or commit, in place of HEAD')
    .option('--strict', 'fail on warnings too')
    .addOption(jsonOption())
    .action(check);
}

function check(options: CheckOptions): void {
  expectManyFiles();
  const book = openRulebook();
  const checkout = findCheckout(process.cwd());
  if (!checkout) throw new Error('this is no git repository, so there is no diff to check.');
  const top = normalizePath(realPath(checkout.top));
  const diff = readDiff(top, options);
  bringIn(
    book,
    diff.changes.map(({ path }) => dirname(path)),
    compileAndLint,
  );

  const fail = (text: string): void => {
    printError(text);
    process.exitCode = 1;
  };
  for (const finding of liveProblems(book).filter(isError)) fail(describeFinding(finding, process.cwd()));
  const rules = book.rules.filter(judgesDiffs);
  const undecided = ({ name }: Rule, file: string): void => fail(`${name} took too long on ${file}. See: hookify lint`);
  const violations = checkDiff(rules, diff, { top, undecided }).sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line,
  );
  if (violations.some(({ action }) => options.strict || action !== 'warn')) process.exitCode = 1;
  if (options.json) printJson(violations);
  else if (violations.length > 0) printViolations(violations);
  else print(`No problems in ${plural(diff.changes.length, 'changed file')}, by ${plural(rules.length, 'rule')}.`);
}

function printViolations(violations: Violation[]): void {
  for (const violation of violations) {
    const { file, line, rule, action, message } = violation;
    print(
      [`${file.replaceAll('\n', '\\n')}:${line}: `, 'bold'],
      [`[${rule}] `, action === 'warn' ? 'yellow' : 'red'],
      excerpt(message, 1000).replaceAll('##[', '## ['),
    );
    if (process.env.GITHUB_ACTIONS === 'true') print(annotation(violation));
  }
}

function annotation({ file, line, rule, action, message }: Violation): string {
  const property = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);
  const level = action === 'warn' ? 'warning' : 'error';
  return `::${level} file=${property(file)},line=${line},title=${property(rule)}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
