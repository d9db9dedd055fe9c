// What rules would have done about a repository's past commits. Nothing is run.

import type { Change, ChangeSet } from '../engine/changes/change.ts';
import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import type { Need } from '../engine/fields.ts';
import { globsMatch, inside, locate } from '../engine/paths.ts';
import { fieldsRead, findField, needOf, ruleNeeds } from '../engine/read-field.ts';
import { allConditions, type Condition, type Regex, type Rule } from '../engine/rule.ts';
import { type CommandPattern, parsePattern } from '../engine/shell/parse-pattern.ts';
import type { Firing } from '../engine/verdict.ts';
import { NO_WORK } from '../engine/work/work.ts';
import type { Facts } from '../engine/world.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { readObjects, readTree } from '../util/ask-git.ts';
import { untimed } from '../util/cpu-limit.ts';
import { once, remembering } from '../util/once.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { dryWorld } from '../world/dry-world.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { isAboutFiles, judgeFiles, mayFireOn, REPORTED } from './check-diff.ts';
import { type PastCommit, readCommits } from './read-commits.ts';

export interface CommitHit {
  rule: string;
  commit: string;
  /** A rule on the commit as a whole has neither. */
  file?: string;
  line?: number;
  /** What such a rule says. */
  message?: string;
  text: string;
  action: string;
  time: string;
}

/** What has been played so far. */
export interface Played {
  commits: number;
  /** For each rule, the commits that touch its paths. */
  touching: Map<string, number>;
  /** The clone is shallow or partial, and lacks some of them. */
  isCut: boolean;
  /** The rules that ran out of time on a commit. */
  undecided: Set<string>;
}

export function nothingPlayed(): Played {
  return { commits: 0, touching: new Map(), isCut: false, undecided: new Set() };
}

const IN_COMMIT: Need[] = ['line', 'command', 'change', 'disk', 'env', 'work'];

/** A commit records neither the session nor the branch that it was made in, nor the flags of `git commit`. */
export function judgesCommits(rule: Rule): boolean {
  const isKnown = ({ field }: Condition): boolean =>
    IN_COMMIT.includes(needOf(field)) || field.startsWith('file.') || field === 'command' || !!findField(field)?.judges;
  return (
    (isAboutFiles(rule) || isOnCommit(rule)) && REPORTED.includes(rule.action) && allConditions(rule).every(isKnown)
  );
}

export function isOnCommit({ events, command, pattern = [] }: Rule): boolean {
  const namesCommit = ({ program, operands, flags, absentFlags }: CommandPattern): boolean =>
    program.includes('git') && operands[0]?.includes('commit') === true && flags.length + absentFlags.length === 0;
  const isNamed = command?.map(parsePattern).some(namesCommit) ?? pattern.some(({ text }) => /git.*commit/.test(text));
  return isNamed && (events.includes('bash') || events.includes('all'));
}

export async function* replayCommits(
  rules: Rule[],
  { top, count, since }: { top: string; count: number; since?: string },
  played: Played,
): AsyncGenerator<CommitHit> {
  const today = machineFacts(top, { git: () => undefined });
  const cut = (): void => {
    played.isCut = true;
  };
  for await (const commit of readCommits(top, { count, since, isWhole: rules.some(needsWholeFile) }, cut)) {
    played.commits++;
    const set = setOf(commit, top);
    const created = new Set(set.changes.flatMap(({ path, kind }) => (kind === 'create' ? path : [])));
    const facts: Facts = {
      ...today,
      disk: { ...today.disk, isCommitted: (path) => !created.has(path) },
      work: { ...NO_WORK, commit: () => set },
    };
    const about = { commit: commit.id.slice(0, 12), time: new Date(commit.time).toISOString() };
    const touched = new Set<Rule>();
    const patches = new Map(commit.files.map(({ change, patch }) => [change, patch]));
    const rulesFor = (change: Change): Rule[] => {
      const places = remembering((root) => locate(change.path, { cwd: top, root, facts }));
      const concerned = rules.filter((rule) => {
        const { paths, root } = rule;
        return isAboutFiles(rule) && (!paths || places(root).some((place) => globsMatch(paths, place)));
      });
      for (const rule of concerned) touched.add(rule);
      return concerned.filter((rule) => mayFireOn(patches.get(change) ?? '', rule));
    };
    const undecided = ({ name }: Rule): void => void played.undecided.add(name);
    for (const { rule, file, line, text, action } of judgeFiles(set, rulesFor, { top, facts, undecided }))
      yield { rule, ...about, file, line, text, action };

    const onCommit = rules.filter(isOnCommit).map((rule): Rule => ({ ...rule, threshold: undefined, show: undefined }));
    for (const rule of onCommit) touched.add(rule);
    for (const { rule, action, message } of await firingsOn(commit, onCommit, { top, facts }))
      yield {
        rule: rule.name,
        ...about,
        text: safeExcerpt(commit.message.split('\n', 1)[0] ?? '', 200),
        action,
        message,
      };
    for (const { name } of touched) played.touching.set(name, (played.touching.get(name) ?? 0) + 1);
  }
}

/** A regex that cannot reach past its line finds the same in the changed lines alone, which git prints far sooner. */
function needsWholeFile(rule: Rule): boolean {
  const mayCrossLines = ({ source, flags, literals }: Regex): boolean =>
    !literals || flags.includes('s') || /\\[nsWDxu]|\[\^/.test(source);
  const readsAll = fieldsRead(rule).some((field) => needOf(field) === 'change' && field !== 'file.change');
  const regexes = [...(rule.adds ?? []), ...(rule.removes ?? [])];
  const isParsed = Boolean(rule.regions ?? rule.addsCode ?? rule.removesCode);
  return isParsed || readsAll || ruleNeeds(rule, 'work') || regexes.some(mayCrossLines);
}

async function firingsOn(
  { message }: PastCommit,
  rules: Rule[],
  { top, facts }: { top: string; facts: Facts },
): Promise<Firing[]> {
  if (rules.length === 0) return [];
  const tool_input = { command: `git commit -m ${shellQuote(message)}` };
  const event = toEvent({ hook_event_name: 'PreToolUse', tool_name: 'Bash', tool_input }, top) as Event;
  return (await decide(rules, event, dryWorld(facts))).firings;
}

/** Only a condition with `of` makes git list the commit's other files. */
function setOf({ id, files }: PastCommit, top: string): ChangeSet {
  const tree = untimed(() => readTree(top, id));
  const textOf = remembering((path) =>
    untimed(() => {
      const oid = tree().get(inside(top, path) ?? '')?.oid;
      return oid && readObjects(top, [oid]).get(oid);
    }),
  );
  return {
    changes: files.map(({ change }) => change),
    files: once(() => [...tree().keys()].map((name) => `${top}/${name}`)),
    text: (path) => textOf(path)(),
  };
}
