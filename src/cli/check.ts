import { dirname, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { inside, normalizePath } from '../engine/paths.ts';
import type { Rule } from '../engine/rule.ts';
import { liveProblems } from '../hook/notices.ts';
import { compileAndLint } from '../lint/compile-and-lint.ts';
import { checkDiff, isAboutFiles, type Violation } from '../prove/check-diff.ts';
import { type Diff, readAll, readDiff } from '../prove/diff-to-check.ts';
import { basesInCi, forkPoint } from '../prove/find-base.ts';
import { isOnCommit, nothingPlayed, replayCommits } from '../prove/replay-commits.ts';
import { bringIn } from '../rules/bring-in.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { describeFinding, isError } from '../rules/finding.ts';
import { expectManyFiles } from '../syntax/open-parser.ts';
import { allowFetching, resolveCommits } from '../util/ask-git.ts';
import { isDirectory, realPath, statsOf } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { groupBy } from '../util/group-by.ts';
import { compareText, excerpt, plural } from '../util/text.ts';
import { jsonOption, UsageError } from './kit/input.ts';
import { print, printError, printFailure, printJson, shownPath } from './kit/output.ts';
import { droppedRules, whyLeftOut } from './kit/rules-in-ci.ts';
import { entriesNamed, openRulebook } from './kit/selection.ts';

interface CheckOptions {
  staged?: boolean;
  since?: string;
  all?: boolean;
  rule?: string[];
  run?: boolean;
  strict?: boolean;
  json?: boolean;
}

/** What is checked. `commit` is the fork point, if there is a range of commits. */
interface Subject {
  diff: Diff;
  commit?: string;
  paths: string[];
}

const MOST_COMMITS = 100_000;

export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('check a diff against the rules; in CI it finds the base itself')
    .argument('[paths...]', 'only these files and folders')
    .addOption(new Option('--staged', 'what is staged, in place of the work tree'))
    .option('--since <ref>', 'since this branch or commit, in place of HEAD')
    .addOption(new Option('--all', 'treat every tracked file as new').conflicts(['since', 'staged']))
    .option('--rule <name>', 'only this rule; it may be repeated', (name, earlier: string[] = []) => [...earlier, name])
    .option('--run', 'also run the checks that are trusted')
    .option('--strict', 'fail on warnings too')
    .addOption(jsonOption())
    .action(check);
}

async function check(given: string[], options: CheckOptions): Promise<void> {
  expectManyFiles();
  allowFetching();
  const book = openRulebook();
  const checkout = findCheckout(process.cwd());
  if (!checkout) throw new Error('this is not a git repository, so there is no diff to check.');
  const top = normalizePath(realPath(checkout.top));
  const { diff, commit, paths } = subjectOf(top, given, options);
  bringIn(book, new Set(diff.changes.map(({ path }) => dirname(path))), compileAndLint);
  for (const name of options.rule ?? []) entriesNamed(name, book);

  for (const finding of liveProblems(book).filter(isError)) printFailure(describeFinding(finding, process.cwd()));

  const isWanted = underAny(paths);
  const isPicked = ({ name }: Rule): boolean => options.rule?.includes(name) ?? true;
  const reasonFor = (rule: Rule): string | undefined =>
    whyLeftOut(rule, { run: options.run, hasRange: commit !== undefined });
  const counts = (rule: Rule): boolean => isPicked(rule) && !reasonFor(rule);
  const judge = async (rules: Rule[]): Promise<Violation[]> => [
    ...(await checkDiff(rules.filter(isAboutFiles), diff, { top, undecided, isWanted, env: book.config.env })),
    ...(await checkCommits(rules.filter(isOnCommit), top, commit)),
  ];
  const rules = book.rules.filter(counts);
  const dropped = droppedRules(diff, book, top).filter((rule) => counts(rule) && !rule.check);
  const violations = withWarnings(await judge(rules), await judge(dropped));
  if (violations.some(({ action }) => options.strict || action !== 'warn')) process.exitCode = 1;

  const files = diff.changes.filter(({ path }) => isWanted(path)).length;
  if (options.json) printJson(violations);
  else if (violations.length > 0) printViolations(violations);
  else
    print(
      `No problems in ${plural(files, options.all ? 'file' : 'changed file')}, by ${plural(rules.length, 'rule')}.`,
    );

  const tell = options.json ? printError : print;
  for (const name of diff.tooLarge)
    if (isWanted(`${top}/${name}`)) tell(`Skipped, because it is larger than 5 MB: ${name}`);
  const live = book.entries.filter(
    ({ rule, status }) => isPicked(rule) && !rule.contextSlot && ['on', 'untrusted'].includes(status),
  );
  const whyOut = ({ rule, status }: RuleEntry): string | undefined =>
    reasonFor(rule) ?? (status === 'on' ? undefined : 'it waits for trust');
  for (const [reason, left] of groupBy(live, whyOut))
    if (reason) tell(`Left out, because ${reason}: ${left.map(({ rule }) => rule.name).join(', ')}`);
}

function undecided({ name }: Rule, file: string): void {
  printFailure(`${name} took too long on ${file}. See: hookify lint`);
}

/** What only the base's version of a rule finds is a warning. */
function withWarnings(found: Violation[], atBase: Violation[]): Violation[] {
  const placeOf = ({ rule, file, line, commit }: Violation): string => [rule, file, line, commit].join('\0');
  const known = new Set(found.map(placeOf));
  const lead = 'This diff removes or changes the rule, which said: ';
  const warnings = atBase
    .filter((each) => !known.has(placeOf(each)))
    .map((each): Violation => ({ ...each, action: 'warn', message: lead + each.message }));
  return [...found, ...warnings].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
}

function subjectOf(top: string, given: string[], { staged, since, all }: CheckOptions): Subject {
  const { env } = process;
  const paths = given.map((path) => normalizePath(resolve(realPath(process.cwd()), path)));
  const stray = env.PRE_COMMIT ? undefined : paths.find((path) => !statsOf(path));
  if (stray) throw new UsageError(`${shownPath(stray)} does not exist.`);
  if (since === '') throw new UsageError('--since needs a branch or a commit.');
  if (all) return { diff: readAll(top), paths };
  const named = since ?? env.PRE_COMMIT_FROM_REF;
  const inCi = staged ? [] : basesInCi(env);
  const refs = named ? [named] : inCi;
  const commit = refs.length > 0 ? forkPoint(top, refs) : undefined;
  const diff = readDiff(top, { staged, commit });
  if (env.PRE_COMMIT && staged) {
    // pre-commit names the files that it wants checked, but none that is deleted. One that has not changed means --all-files.
    const changed = new Set(diff.changes.map(({ path }) => path));
    const isAll = commit === undefined && !env.GIT_INDEX_FILE && paths.some((path) => !changed.has(path));
    return isAll ? { diff: readAll(top), paths } : { diff, commit, paths: [] };
  }
  const lacksBase = commit === undefined || (!named && commit === resolveCommits(top, ['HEAD'])[0]);
  if (env.CI && env.CI !== 'false' && lacksBase && diff.changes.length === 0)
    throw new Error('nothing has changed, and CI does not say what to compare with. Give --since REF, or --all.');
  return { diff, commit, paths };
}

function underAny(paths: string[]): (path: string) => boolean {
  const [named, folders] = [new Set(paths), paths.filter(isDirectory)];
  return (path) => paths.length === 0 || named.has(path) || folders.some((dir) => inside(dir, path) !== undefined);
}

async function checkCommits(rules: Rule[], top: string, since: string | undefined): Promise<Violation[]> {
  if (rules.length === 0) return [];
  const played = nothingPlayed();
  const violations: Violation[] = [];
  for await (const hit of replayCommits(rules, { top, count: MOST_COMMITS, since }, played)) {
    const { name, action, message } = rules.find((rule) => rule.name === hit.rule) as Rule;
    const said = `"${hit.text}": ${hit.message ?? message}`;
    violations.push({ file: '', line: 0, commit: hit.commit, rule: name, action, message: said });
  }
  if (played.isCut)
    printFailure('this clone is shallow or partial, and lacks some commits. Run "git fetch --unshallow".');
  return violations;
}

function printViolations(violations: Violation[]): void {
  for (const violation of violations) {
    const { file, line, commit, rule, action, message } = violation;
    print(
      [commit ? `commit ${commit.slice(0, 7)}: ` : `${file.replaceAll('\n', '\\n')}:${line}: `, 'bold'],
      [`[${rule}] `, action === 'warn' ? 'yellow' : 'red'],
      excerpt(message, 1000).replaceAll('##[', '## ['),
    );
    if (process.env.GITHUB_ACTIONS === 'true') print(annotation(violation));
  }
}

function annotation({ file, line, rule, action, message }: Violation): string {
  const property = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);
  const level = action === 'warn' ? 'warning' : 'error';
  return `::${level} ${file && `file=${property(file)},line=${line},`}title=${property(rule)}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
