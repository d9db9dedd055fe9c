import type { Command } from 'commander';
import type { Rule } from '../engine/rule.ts';
import { compileAndLint } from '../lint/compile-and-lint.ts';
import { lintEntry } from '../lint/lint-deep.ts';
import { realRuns } from '../prove/real-runs.ts';
import { isError } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { readSource } from '../rules/source.ts';
import { realPath } from '../util/files.ts';
import { plural } from '../util/text.ts';
import { isSound, printTested, type TestedRule, testRules } from './kit/examples.ts';
import { jsonOption } from './kit/input.ts';
import { print, printJson } from './kit/output.ts';
import { chosenRules, openWholeRulebook } from './kit/selection.ts';
import { printReplay, replayHits } from './replay.ts';

interface TestOptions {
  json?: boolean;
  replay?: boolean;
}

export function testCommands(program: Command): void {
  const taking = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('[rules...]', 'names or files; "-" is one or more drafts on stdin')
      .addOption(jsonOption());
  taking('test', "run rules' examples; no check is run")
    .option('--replay', 'also show what they would have done in past sessions')
    .action((args: string[], options: TestOptions) => test(args, options, false));
  taking('try', 'the same, with checks and the judge really run').action((args: string[], options: TestOptions) =>
    test(args, options, true),
  );
}

async function test(args: string[], { json, replay }: TestOptions, isReal: boolean): Promise<void> {
  const book = openWholeRulebook();
  const chosen = await chosenRules(args, book);
  const live = book.entries.filter(({ status }) => status !== 'off' && status !== 'replaced');
  const rules = chosen ?? live.map((entry) => lintEntry(entry, book));
  const skipped = isReal ? rules.filter(({ rule }) => awaitsTrust(rule, book)) : [];
  const tested = await testRules(
    rules.filter((rule) => !skipped.includes(rule)),
    isReal ? realRuns(book) : undefined,
  );
  tested.push(
    ...skipped.map((rule) => ({ ...rule, results: [], skipped: 'skipped, as it waits for trust. See: hookify trust' })),
  );
  if (!tested.every(isSound)) process.exitCode = 1;
  const replayed = replay ? tested.filter(({ isBroken }) => !isBroken).map(({ rule }) => rule) : [];

  if (json) {
    const hits = replay ? await replayHits(replayed, book) : undefined;
    printJson(
      tested.map((each) => {
        const { rule, results: examples, findings, skipped } = each;
        return {
          name: rule.name,
          file: rule.file,
          ok: isSound(each),
          examples,
          findings,
          skipped,
          hits: hits?.filter((hit) => hit.rule === rule.name),
        };
      }),
    );
    return;
  }
  for (const each of tested) {
    if (chosen || each.skipped || each.results.length > 0 || !isSound(each))
      printTested(each, chosen ? each.findings : each.findings.filter(isError));
  }
  printTotals(tested);
  if (replay) await printReplay(replayed, book, { limit: 10, showsSilent: chosen !== undefined });
}

/** A rule that is switched off or replaced is never asked about, so its own file is looked at again. */
function awaitsTrust({ file, check, judge }: Rule, { entries, consent }: Rulebook): boolean {
  const entry = entries.find(({ rule }) => realPath(rule.file) === realPath(file));
  if (!entry || !(check ?? judge)) return false;
  const read = readSource(entry.source.file);
  const digest = 'bytes' in read ? compileAndLint(entry.source, read.bytes)?.powers?.digest : undefined;
  return !consent(entry.source, { what: `rule ${digest}`, summary: '' });
}

function printTotals(tested: TestedRule[]): void {
  const results = tested.flatMap((each) => each.results);
  const failed = results.filter(({ ok }) => !ok).length;
  const notRun = results.filter((result) => result.notRun).length;
  const bare = tested.filter(
    ({ rule, results, skipped }) => results.length === 0 && !rule.contextSlot && !rule.gate && !skipped,
  ).length;
  print(
    `${plural(results.length, 'example')}: ${results.length - failed - notRun} passed, ${failed} failed`,
    notRun > 0 ? `, ${notRun} left to a check or the judge, which "hookify try" runs.` : '.',
    bare > 0 ? ` ${plural(bare, 'rule')} without examples.` : '',
  );
}
