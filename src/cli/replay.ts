import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Command } from 'commander';
import type { Rule } from '../engine/rule.ts';
import { findSessions, type PastSession } from '../hosts/claude/find-sessions.ts';
import { type LintedRule, lintRuleSource } from '../lint/lint-deep.ts';
import type { CommitHit } from '../prove/replay-commits.ts';
import type { ReplayHit, ReplayOptions, Unjudged } from '../prove/replay-session.ts';
import { assumedFields, canBeReplayed, replaySession } from '../prove/replay-session.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { packOf, shippedRules } from '../rules/packs.ts';
import { plural } from '../util/text.ts';
import { jsonOption, positiveNumber } from './kit/input.ts';
import type { Cell } from './kit/output.ts';
import { actionCell, print, printFindings, printJson, printTable, shownTime, showProgress } from './kit/output.ts';
import { printCommits, startCommits } from './kit/replay-commits.ts';
import { chosenRules, openWholeRulebook } from './kit/selection.ts';

interface Tally {
  isCheck: boolean;
  count: number;
  sessions: number;
  lastSession?: string;
  shown: ReplayHit[];
}

interface ReplayFlags {
  sessions?: number;
  commits?: number;
  limit: number;
  json?: boolean;
}

export function replayCommand(program: Command): void {
  program
    .command('replay')
    .description("show what rules would have done in this project's past sessions and commits; nothing is run")
    .argument('[rules...]', 'names, packs or files; "-" is a draft on stdin')
    .option('--sessions <count>', 'only the newest sessions', positiveNumber)
    .option('--commits <count>', 'also play the newest commits', positiveNumber)
    .option('--limit <count>', 'how many hits to show for each rule', positiveNumber, 10)
    .addOption(jsonOption())
    .action(replay);
}

async function replay(args: string[], options: ReplayFlags): Promise<void> {
  const book = openWholeRulebook();
  const chosen = await chosenRules(args, book, (name) => packRules(name, book));
  const broken = chosen?.find(({ isBroken }) => isBroken);
  if (broken && !options.json) printFindings(broken.findings);
  if (broken) throw new Error(`${broken.rule.name} is broken, so it was not replayed. See: hookify lint`);
  const live = book.entries.filter(({ status }) => status === 'on' || status === 'untrusted');
  const rules = (chosen ?? live).map(({ rule }) => rule);
  if (!options.json) return printReplay(rules, book, { ...options, showsSilent: chosen !== undefined });
  const { hits, sessions, unjudged } = startReplay(rules, book, options.sessions);
  const commits = options.commits === undefined ? undefined : startCommits(rules, book, options.commits);
  print(`{"sessions": ${sessions}, "hits": [`);
  await streamJson([hits, commits?.hits ?? []]);
  const isPlayed = (name: string): boolean => commits?.rules.some((rule) => rule.name === name) === true;
  const rest = {
    unjudged: [...unjudged.keys()].filter((name) => !isPlayed(name)),
    assumed: [...new Set(rules.filter(canBeReplayed).flatMap(assumedFields))],
    commits: commits?.played.commits,
    incomplete: commits?.played.isCut,
  };
  print(']');
  for (const [key, value] of Object.entries(rest).filter(([, each]) => each !== undefined)) {
    print(`, "${key}": `);
    printJson(value);
  }
  print('}');
}

/** The rules of a pack, or the one of that name in any pack, whether or not it is switched on. */
function packRules(name: string, { places }: Rulebook): LintedRule[] {
  const sources = shippedRules(places.project).filter((source) => packOf(source) === name || source.name === name);
  return sources.flatMap((source) => lintRuleSource(source) ?? []);
}

interface Replay {
  /** They are printed or counted as they come, so that memory does not grow with their number. */
  hits: AsyncIterable<ReplayHit>;
  sessions: number;
  /** For each rule that needed more than the transcripts show, on how many calls; 0 for all. */
  unjudged: Map<string, number>;
}

function startReplay(rules: Rule[], { places: { project, main }, config }: Rulebook, newest?: number): Replay {
  const sessions = findSessions([project, main]).slice(0, newest);
  const unjudged = new Map(rules.filter((rule) => !canBeReplayed(rule)).map(({ name }) => [name, 0]));
  const count: Unjudged = ({ name }) => void unjudged.set(name, (unjudged.get(name) ?? 0) + 1);
  const hits = replayAll(rules, sessions, { project, unjudged: count, testCommands: config.tests });
  return { hits, sessions: sessions.length, unjudged };
}

export async function replayHits(rules: Rule[], book: Rulebook, commits: number): Promise<(ReplayHit | CommitHit)[]> {
  const hits: (ReplayHit | CommitHit)[] = [];
  for (const replay of [startReplay(rules, book), startCommits(rules, book, commits)])
    for await (const hit of replay.hits) hits.push(hit);
  return hits;
}

export async function printReplay(
  rules: Rule[],
  book: Rulebook,
  options: ReplayFlags & { showsSilent: boolean },
): Promise<void> {
  const commits = options.commits === undefined ? undefined : startCommits(rules, book, options.commits);
  if (commits) await printCommits(commits, options);
  await printSessions(
    rules.filter((rule) => canBeReplayed(rule) || !commits?.rules.includes(rule)),
    book,
    options,
  );
}

async function printSessions(
  rules: Rule[],
  book: Rulebook,
  options: ReplayFlags & { showsSilent: boolean },
): Promise<void> {
  const { hits, sessions, unjudged } = startReplay(rules, book, options.sessions);
  if (sessions === 0) return print('This project has no past sessions to replay.');

  const tallies = new Map<string, Tally>();
  for (const { name, check, judge } of rules)
    tallies.set(name, { isCheck: Boolean(check ?? judge), count: 0, sessions: 0, shown: [] });
  for await (const hit of hits) tally(tallies.get(hit.rule) as Tally, hit, options.limit);

  for (const [name, each] of tallies)
    if (each.count > 0 || (options.showsSilent && unjudged.get(name) !== 0)) report(name, each, sessions);
  for (const [name, calls] of unjudged) {
    const what =
      calls > 0 ? `on ${plural(calls, 'call')}: it needs a file's text` : 'at all: it needs the state of the checkout';
    print([name, 'bold'], ` could not be judged ${what}, which the transcripts do not show.`);
  }
  for (const rule of rules.filter((each) => canBeReplayed(each) && assumedFields(each).length > 0))
    print(
      [rule.name, 'bold'],
      ` was given the ordinary value of ${assumedFields(rule).join(' and ')}, which the transcripts do not show.`,
    );
  const silent = [...tallies].filter(([name, { count }]) => count === 0 && !unjudged.has(name)).length;
  if (!options.showsSilent)
    print(`${plural(silent, 'rule')} would never have fired in ${plural(sessions, 'session')}.`);
}

async function* replayAll(rules: Rule[], sessions: PastSession[], options: ReplayOptions): AsyncGenerator<ReplayHit> {
  const before = sessionProgress('Replaying', sessions.length);
  for (const [i, session] of sessions.entries()) {
    before(i);

    yield* replaySession(rules, session, options);
  }
  showProgress('');
}

async function streamJson(sources: (AsyncIterable<unknown> | unknown[])[]): Promise<void> {
  let separator = '';
  for (const hits of sources) {
    for await (const hit of hits) {
      showProgress('');
      process.stdout.write(separator);
      printJson(hit);
      separator = ',';
    }
  }
}

/** Makes what is called ahead of each session. Nothing is kept from one session to the next, but left alone V8 would let a long replay's garbage double the memory. */
export function sessionProgress(verb: string, count: number): (index: number) => void {
  setFlagsFromString('--expose-gc');
  setFlagsFromString('--semi-space-growth-factor=1');
  const collectGarbage = runInNewContext('gc') as () => void;
  return (index) => {
    if (index % 4 === 3) collectGarbage();
    showProgress(`${verb} session ${index + 1} of ${count}`);
  };
}

function tally(each: Tally, hit: ReplayHit, limit: number): void {
  each.count++;
  each.sessions += Number(each.lastSession !== hit.session);
  each.lastSession = hit.session;
  if (each.shown.length < limit) each.shown.push(hit);
}

function report(name: string, { isCheck, count, sessions, shown }: Tally, total: number): void {
  const where = `${count > 0 ? `${sessions} of ` : ''}${plural(total, 'session')}`;
  print(
    [name, 'bold'],
    ` would have ${isCheck ? 'run' : 'fired'} ${plural(count, 'time')} in ${where}${count > 0 ? ':' : '.'}`,
  );
  printTable(
    shown.map(({ time, session, action, text }): Cell[] => [
      [`  ${shownTime(time)}`, 'dim'],
      [session.slice(0, 8), 'dim'],
      actionCell(action),
      text,
    ]),
  );
  if (count > shown.length) print(`  and ${count - shown.length} more; see them with: hookify replay --limit ${count}`);
}
