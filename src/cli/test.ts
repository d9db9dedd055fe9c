import type { Command } from 'commander';
import type { Rule } from '../engine/rule.ts';
import { compileAndLint } from '../lint/compile-and-lint.ts';
import { type LintedRule, lintEntry } from '../lint/lint-deep.ts';
import type { LintedDraft } from '../lint/lint-drafts.ts';
import { findConflicts } from '../prove/conflicts.ts';
import { realRuns } from '../prove/real-runs.ts';
import { findBrittleness } from '../prove/respell.ts';
import { type Finding, inFile, isError, tuned } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { readSource } from '../rules/source.ts';
import { keepDraft } from '../store/drafts.ts';
import { decode } from '../util/encoding.ts';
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
  strict?: boolean;
}

const REPLAYED = { commits: 200, limit: 5 };

export function testCommands(program: Command): void {
  const taking = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('[rules...]', 'names or files; "-" is one or more drafts on stdin')
      .option('--strict', 'fail on warnings too')
      .addOption(jsonOption());
  taking('test', "run rules' examples; no check is run")
    .option('--replay', 'also show what they would have done in past sessions and commits')
    .action((args: string[], options: TestOptions) => test(args, options, false));
  taking('try', "run rules' examples, and really run their checks and the judge").action(
    (args: string[], options: TestOptions) => test(args, options, true),
  );
}

async function test(args: string[], { json, replay, strict }: TestOptions, isReal: boolean): Promise<void> {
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
    ...skipped.map((rule) => ({
      ...rule,
      results: [],
      skipped: 'skipped, because it waits for trust. See: hookify trust',
    })),
  );
  const drafts = chosen?.filter(isDraft) ?? [];
  const inForce = [
    ...book.rules.filter(({ name }) => !drafts.some(({ rule }) => rule.name === name)),
    ...drafts.filter(({ isBroken }) => !isBroken).map(({ rule }) => rule),
  ];
  for (const each of tested.filter(({ isBroken }) => !isBroken)) {
    const { rule, results, examples } = each;
    const doubts = [...(await findBrittleness(rule, results)), ...(await findConflicts(rule, examples, inForce))];
    each.findings = [...each.findings, ...tuned(inFile(rule.file, doubts), book.config.lint)];
  }
  const fails = (each: TestedRule): boolean =>
    !isSound(each) || each.findings.some((finding) => strict || isError(finding));
  if (tested.some(fails)) process.exitCode = 1;
  const replayed = replay ? tested.filter(({ isBroken }) => !isBroken).map(({ rule }) => rule) : [];

  if (json) {
    const hits = replay ? await replayHits(replayed, book, REPLAYED.commits) : undefined;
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
    const isShown = (finding: Finding): boolean =>
      Boolean(chosen ?? strict) || isError(finding) || ['brittle-rule', 'conflicting-rules'].includes(finding.code);
    if (chosen || each.skipped || each.results.length > 0 || fails(each))
      printTested(each, each.findings.filter(isShown));
  }
  printTotals(tested);
  if (replay) await printReplay(replayed, book, { ...REPLAYED, showsSilent: chosen !== undefined });
  const maySave = drafts.length > 0 && tested.every(isSound) && drafts.every(({ rule }) => rule.name !== 'draft');
  const key = maySave && keepDraft(drafts.map(({ bytes }) => `${decode(bytes).text.trimEnd()}\n`).join(''));
  if (key) print(`To save ${drafts.length > 1 ? 'them' : 'it'}: hookify new --tested ${key}`);
}

function isDraft(rule: LintedRule): rule is LintedDraft {
  return 'bytes' in rule;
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
