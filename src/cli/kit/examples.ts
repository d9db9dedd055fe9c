// Running rules' examples, and saying how they came out.

import type { LintedRule } from '../../lint/lint-deep.ts';
import { describeExample, type ExampleResult, type RealRuns, runExamples } from '../../prove/run-examples.ts';
import { plural } from '../../util/text.ts';
import { type Cell, print, printFindings, shownPath } from './output.ts';

export interface TestedRule extends LintedRule {
  results: ExampleResult[];
  /** Why its check was left out. */
  skipped?: string;
}

export async function testRules<T extends LintedRule>(rules: T[], real?: RealRuns): Promise<(T & TestedRule)[]> {
  const tested: (T & TestedRule)[] = [];
  for (const each of rules)
    tested.push({ ...each, results: each.isBroken ? [] : await runExamples(each.rule, each.examples, real) });
  return tested;
}

export function isSound({ isBroken, results }: TestedRule): boolean {
  return !isBroken && results.every(({ ok }) => ok);
}

export function printTested(tested: TestedRule, findings = tested.findings): void {
  const { rule, results, skipped } = tested;
  const notRun = results.filter((result) => result.notRun).length;
  const what = rule.check ? 'check' : 'judge';
  const status: Cell = isSound(tested) ? ['ok   ', 'green'] : ['FAIL ', 'red'];
  if (skipped) print(['-    ', 'yellow'], rule.name, `  ${skipped}`);
  else if (results.length === 0 && isSound(tested))
    print(['?    ', 'yellow'], rule.name, '  no examples, so nothing is proven. Give it "fires" and "passes".');
  else
    print(status, rule.name, [
      `  ${plural(results.length, 'example')}${notRun > 0 ? `; ${what} not run on ${notRun}` : ''}`,
      'dim',
    ]);
  printFindings(findings);

  const failures = results.filter(({ ok }) => !ok);
  for (const result of failures) print([`${shownPath(rule.file)}:${result.line}: `, 'bold'], describeExample(result));
  const wrong = failures.filter(({ isVoid }) => !isVoid);
  const missed = wrong.some(({ expected }) => expected === 'fires');
  if (missed && rule.check)
    print('  A "fires" example must match the rule, and with "try" it must also make the check fail.');
  else if (wrong.length > 0)
    print(`  ${missed ? 'Widen' : 'Narrow'} the rule. Change an example only if it is not what you meant.`);
}
