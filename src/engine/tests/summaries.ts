// How test runners sum up a run. Counting a failed run as passed is the worse mistake, so any sign of failure wins.

import { withoutEscapes } from '../../util/escape.ts';

export type Summary = 'passed' | 'failed' | 'empty';

interface SummaryShape {
  passed?: RegExp;
  failed?: RegExp;
  /** No test ran. */
  empty?: RegExp;
  /** Its `passed` line is about a part of the run, or stands before the failures: it counts only if the output's end is there. */
  isPartial?: boolean;
}

const SHAPES: Record<string, SummaryShape> = {
  vitest: {
    passed: /^ *Tests {2}\d+ passed\b/m,
    failed:
      /^ *(?:Test Files|Tests|Snapshots|Type Errors) {2}\d+ failed\b|^ *Errors {2}\d+ errors?$|^ERROR: Coverage for /m,
    empty: /^ *Tests {2}(?:no tests|\d+ (?:skipped|todo)\b)|^No test files found/m,
  },
  jest: {
    passed: /^Tests: +(?:\d+ (?:skipped|todo), )*\d+ passed, \d+ total/m,
    failed:
      /^(?:Test Suites|Tests|Snapshots): +\d+ failed\b|^Jest: (?:Coverage|Uncovered count|.*threshold.* not met)/m,
    empty: /^Tests: +(?:\d+ (?:skipped|todo), )*\d+ total|^No tests found\b/m,
  },
  mocha: {
    passed: /^ {2}[1-9]\d* passing \(/m,
    failed: /^ {2}\d+ failing$/m,
    empty: /^ {2}0 passing \(/m,
    isPartial: true,
  },
  // A suite whose body or hook throws is not counted under `fail`. A `todo` test is listed as failing, with a `#` after it.
  'node:test': {
    passed: /^[#ℹ] (?:pass [1-9]\d*\n[#ℹ] )fail 0$/m,
    failed:
      /^[#ℹ] (?:(?:fail|cancelled) [1-9]|Error: .* does not meet threshold)|^ *not ok \d+(?!\d|.* # (?:TODO|SKIP))|^ *✖ .* \([\d.]+ms\)$/m,
    empty: /^[#ℹ] pass 0$/m,
  },
  bun: {
    passed:
      /^ *[1-9]\d* pass\n(?: *\d+ (?:skip|todo|filtered out)\n)* *0 fail$|^ *0 fail\n(?:.*\n)?.*\b[1-9]\d* expect\(\) calls\nRan [1-9]/m,
    failed: /^ *[1-9]\d* (?:fail|errors?)$/m,
    empty: /^ *0 pass$/m,
  },
  // Its failures are listed just above the count of those that passed.
  playwright: {
    passed: /(?:^|\n)\n(?: {2}\d+ skipped\n)? {2}\d+ passed \(|^\n {2}\d+ passed \(/,
    failed: /^ {2}\d+ (?:failed|interrupted|did not run)$/m,
  },
  ava: { passed: /^ {2}[1-9]\d* tests? passed$/m, failed: /^ {2}\d+ (?:tests? failed|uncaught exceptions?)$/m },
  deno: { passed: /^ok \| [1-9]\d* passed\b/m, failed: /^FAILED \| \d+ passed\b/m },
  pytest: {
    passed: /^(?:=+ )?\d+ passed(?:, \d+ [\w ]+)* in [\d.]+ ?s/m,
    failed:
      /^(?:=+ )?(?:\d+ [\w ]+, )*\d+ (?:failed|errors?)\b.* in [\d.]+ ?s|^FAIL Required test coverage|^!+ (?:Interrupted|KeyboardInterrupt|_pytest\.outcomes\.Exit)/m,
    empty: /^(?:=+ )?(?:no tests ran|\d+ (?:skipped|deselected)(?:, \d+ (?:deselected|warnings?))*) in [\d.]+ ?s/m,
  },
  unittest: {
    passed: /^Ran [1-9]\d* tests? in .*\n\nOK\b/m,
    failed: /^FAILED \((?:failures|errors|unexpected successes)=/m,
    empty: /^Ran 0 tests in /m,
  },
  go: {
    passed: /^ok +\t\S+\t(?:[\d.]+s|\(cached\))(?!.*\[no tests to run\])/m,
    failed: /^FAIL(?:$|\t)|^ *--- FAIL: |^panic: /m,
    empty: /\[no test(?: files|s to run)\]$/m,
    isPartial: true,
  },
  cargo: {
    passed:
      /^test result: ok\. [1-9]\d* passed|^ *Summary \[.*\] +\d+ tests? run: [1-9]\d* passed(?!.*(?:failed|timed out))/m,
    failed:
      /^test result: FAILED|^error: (?:test failed|doctest failed|could not compile|test run failed|\d+ targets? failed)/m,
    empty: /^test result: ok\. 0 passed/m,
    isPartial: true,
  },
  // And ExUnit.
  rspec: {
    passed: /^(?:\d+ doctests?, )?[1-9]\d* (?:examples?|tests?), 0 failures(?!.*error)/m,
    failed:
      /^(?:\d+ doctests?, )?\d+ (?:examples?|tests?), (?:[1-9]\d* failures?|0 failures.* errors? occurred)|^rspec \.\/\S+ # /m,
    empty: /^0 examples, 0 failures$/m,
  },
  minitest: {
    passed: /^[1-9]\d* runs, \d+ assertions, 0 failures, 0 errors/m,
    failed: /^\d+ runs, \d+ assertions, (?!0 failures, 0 errors)/m,
    empty: /^0 runs, /m,
  },
  phpunit: {
    passed: /^OK \([1-9]\d* tests?, /m,
    failed: /^(?:FAILURES|ERRORS)!$|^Tests: \d+, .*(?:Errors|Failures): \d/m,
    empty: /^No tests executed!/m,
  },
  maven: {
    passed: /^(?:\[\w+\] )?Tests run: [1-9]\d*, Failures: 0, Errors: 0, Skipped: \d+$/m,
    failed:
      /^(?:\[\w+\] )?(?:Tests run: \d+, (?!Failures: 0, Errors: 0)|BUILD FAIL(?:URE|ED))|^\[ERROR\] (?:Failed to execute goal|\[Help 1\])/m,
    empty: /^(?:\[\w+\] )?(?:No tests to run|Tests are skipped)\./m,
    isPartial: true,
  },
  dotnet: {
    passed: /^Passed! +- Failed: +0, Passed: +[1-9]|^Test summary: total: [1-9]\d*[,;] failed: 0\b/m,
    failed:
      /^Failed! +- Failed:|^Test summary: total: \d+[,;] failed: [1-9]|^Test Run (?:Failed|Aborted)|: error (?:CS|MSB)\d+:/m,
    empty: /^No test (?:is available|matches)/m,
    isPartial: true,
  },
  ctest: {
    passed: /^100% tests passed, 0 tests failed out of [1-9]/m,
    failed: /^\d+% tests passed, [1-9]\d* tests? failed/m,
  },
};

/** What a package manager or task runner prints when any script fails, be it tests or not. */
const LAUNCHER_FAILED =
  /^npm (?:ERR!|error) |^ ?(?:ELIFECYCLE|ERR_PNPM_RECURSIVE\w+) |^error Command failed|^error: (?:script|Recipe) .* (?:exited|failed)|^g?make(?:\[\d+\])?: \*\*\* |^ *ERROR +run failed|: evaluation failed|^ *evaluation failed :\(/;
const FAILED_SCRIPT = /^error: (?:script|Recipe) ["`](.+?)["`]|^g?make: \*\*\* \[(?:.*: )?(.+?)\]/;

export interface RunContext {
  /** False where the output was cut short or searched. */
  hasEnd: boolean;
  /** The line is known to run tests, so that a launcher's failure is theirs even if no runner printed a summary. */
  runsTests?: boolean;
  /** The operands of the line's other commands, such as the `lint` of `bun run lint`. */
  otherScripts?: string[];
}

/** What turbo, pnpm and docker compose put before each line. */
const PREFIX = /^(?:\S+:test[\w:-]*|\S+ test[\w:-]*): |^[\w-]+-\d+ +\| /gm;
const LONGEST_LINE = 400;

export function readSummary(
  output: string,
  { hasEnd, runsTests = true, otherScripts = [] }: RunContext,
): Summary | undefined {
  const text = output
    .split(/\r?\n/)
    .map((line) => withoutEscapes(line.slice(0, LONGEST_LINE)).trimEnd())
    .join('\n')
    .replace(PREFIX, '');
  const shapes = Object.values(SHAPES);
  if (shapes.some(({ failed }) => failed?.test(text))) return 'failed';

  const passing = shapes.filter(({ passed }) => passed?.test(text));
  const isOwnFailure = (line: string): boolean =>
    LAUNCHER_FAILED.test(line) && !FAILED_SCRIPT.exec(line)?.some((name) => otherScripts.includes(name));
  if ((runsTests || passing.length > 0) && text.split('\n').some(isOwnFailure)) return 'failed';
  if (passing.some(({ isPartial }) => hasEnd || !isPartial)) return 'passed';
  return shapes.some(({ empty }) => empty?.test(text)) ? 'empty' : undefined;
}
