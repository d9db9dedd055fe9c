// Playing a repository's commits through rules, and saying what came of it.

import { normalizePath } from '../../engine/paths.ts';
import { type Rule, refuses } from '../../engine/rule.ts';
import {
  type CommitHit,
  judgesCommits,
  nothingPlayed,
  type Played,
  replayCommits,
} from '../../prove/replay-commits.ts';
import type { Rulebook } from '../../rules/load-rulebook.ts';
import { expectManyFiles } from '../../syntax/open-parser.ts';
import { realPath } from '../../util/files.ts';
import { findCheckout } from '../../util/git.ts';
import { excerpt, plural } from '../../util/text.ts';
import { type Cell, print, printTable } from './output.ts';

/** Above this share of the commits that touch its paths, a rule that blocks is at odds with how people work. */
const USUAL_SHARE = 0.2;

export interface CommitReplay {
  hits: AsyncIterable<CommitHit> | CommitHit[];
  played: Played;
  rules: Rule[];
}

export function startCommits(given: Rule[], { places }: Rulebook, count: number): CommitReplay {
  const played = nothingPlayed();
  const top = findCheckout(realPath(places.project))?.top;
  const rules = given.filter(judgesCommits);
  if (top === undefined || rules.length === 0) return { hits: [], played, rules };
  expectManyFiles();
  return { hits: replayCommits(rules, { top: normalizePath(top), count }, played), played, rules };
}

export async function printCommits(
  { hits, played, rules }: CommitReplay,
  { limit, showsSilent }: { limit: number; showsSilent: boolean },
): Promise<void> {
  const tallies = new Map(
    rules.map(({ name }) => [name, { commits: 0, count: 0, last: '', shown: [] as CommitHit[] }]),
  );
  for await (const hit of hits) {
    const tally = tallies.get(hit.rule);
    if (!tally) continue;
    tally.count++;
    tally.commits += Number(tally.last !== hit.commit);
    tally.last = hit.commit;
    const isNew = !tally.shown.some(({ file, commit }) => (hit.file ? file === hit.file : commit === hit.commit));
    if (isNew && tally.shown.length < limit) tally.shown.push(hit);
  }
  for (const { name, action, check, judge } of played.commits > 0 ? rules : []) {
    const { commits = 0, count = 0, shown = [] } = tallies.get(name) ?? {};
    if (commits === 0 && !showsSilent) continue;
    const [touching = 0, isCheck] = [played.touching.get(name), Boolean(check ?? judge)];
    const ending = touching === 0 ? '. None of them touches its paths.' : '.';
    print(
      [name, 'bold'],
      ` would have ${isCheck ? 'run' : 'fired'} in ${commits} of ${plural(played.commits, 'commit')}${commits > 0 ? ':' : ending}`,
    );
    printTable(
      shown.map(({ commit, file, line, text }): Cell[] => [
        [`  ${commit.slice(0, 7)}`, 'dim'],
        ...(file ? [`${excerpt(file, 120)}:${line}`] : []),
        text,
      ]),
    );
    if (count > shown.length) print(`  and ${count - shown.length} more`);
    if (refuses(action) && !isCheck && commits > touching * USUAL_SHARE)
      print(
        `  That is ${commits} of the ${touching} commits that touch its paths. Either the rule or the habit is wrong.`,
      );
  }
  for (const name of played.undecided) print([name, 'bold'], ' took too long on some files, which were passed over.');
  if (played.isCut)
    print(`This clone is shallow or partial, so only ${plural(played.commits, 'commit')} could be played.`);
  else if (!showsSilent && rules.length > 0)
    print(`${plural(played.commits, 'commit')} played, by ${plural(rules.length, 'rule')}.`);
}
