import type { Command } from 'commander';
import type { LintedRule } from '../lint/lint-deep.ts';
import { lintEntry } from '../lint/lint-deep.ts';
import { describeExample, type ExampleResult, runExamples } from '../prove/run-examples.ts';
import { isError } from '../rules/finding.ts';
import { plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { print, printFindings, printJson, shownPath } from './kit/output.ts';
import { chosenRules, openWholeRulebook } from './kit/selection.ts';

export function testCommand(program: Command): void {
  program
    .command('test')
    .description("run rules' examples")
    .argument('[rules...]', 'names or files; "-" is a draft on stdin')
    .addOption(jsonOption())
    .action(async (args: string[], { json }: { json?: boolean }) => {
      const book = openWholeRulebook();
      const chosen = await chosenRules(args, book);
      const live = book.entries.filter(({ status }) => status !== 'off' && status !== 'replaced');
      const rules = chosen ?? live.map((entry) => lintEntry(entry, book));
      const tested: [LintedRule, ExampleResult[]][] = [];
      for (const rule of rules) tested.push([rule, await testRule(rule)]);
      const isOk = ([{ isBroken }, results]: (typeof tested)[number]): boolean =>
        !isBroken && results.every(({ ok }) => ok);
      if (!tested.every(isOk)) process.exitCode = 1;
      if (json)
        return printJson(
          tested.map((each) => ({
            name: each[0].rule.name,
            file: each[0].rule.file,
            ok: isOk(each),
            examples: each[1],
            findings: each[0].findings,
          })),
        );

      for (const each of tested) {
        const [linted, results] = each;
        if (results.length === 0 && isOk(each) && !chosen) continue;
        print(isOk(each) ? ['ok   ', 'green'] : ['FAIL ', 'red'], linted.rule.name, [
          `  ${plural(results.length, 'example')}`,
          'dim',
        ]);
        printFindings(chosen ? linted.findings : linted.findings.filter(isError));
        printFailures(linted, results);
      }
      const results = tested.flatMap(([, each]) => each);
      const failed = results.filter(({ ok }) => !ok).length;
      const bare = tested.filter(([{ rule }, each]) => each.length === 0 && !rule.contextSlot && !rule.gate).length;
      print(
        `${plural(results.length, 'example')}: ${results.length - failed} passed, ${failed} failed.`,
        bare > 0 ? ` ${plural(bare, 'rule')} without examples.` : '',
      );
    });
}

export async function testRule({ rule, examples, isBroken }: LintedRule): Promise<ExampleResult[]> {
  return isBroken ? [] : runExamples(rule, examples);
}

export function printFailures({ rule }: LintedRule, results: readonly ExampleResult[]): void {
  const failures = results.filter(({ ok }) => !ok);
  for (const result of failures) print([`${shownPath(rule.file)}:${result.line}: `, 'bold'], describeExample(result));
  if (failures.length > 0)
    print(
      `  ${failures.some(({ expected }) => expected === 'fires') ? 'Widen' : 'Narrow'} the rule, or correct the example.`,
    );
}
