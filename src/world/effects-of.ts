// What a call does to files: predicted before it runs, and observed after.

import {
  type Change,
  type ChangeKind,
  type FileEffects,
  kindOf,
  NO_TEXT,
  type ReportedChange,
} from '../engine/changes/change.ts';
import { mayBeDoneBy } from '../engine/changes/open-write.ts';
import { predictChanges } from '../engine/changes/predict-changes.ts';
import { type Event, lineOf } from '../engine/event.ts';
import { inside, normalizePath } from '../engine/paths.ts';
import { isGit } from '../engine/shell/read-arguments.ts';
import type { Facts } from '../engine/world.ts';
import { ignoredAmong, resolveCommits } from '../util/ask-git.ts';
import { fileText } from '../util/file-text.ts';
import { once } from '../util/once.ts';
import { blameFor, type Circumstances, changedBefore, HOOK_START_MS } from './blame.ts';
import { withoutGitsPart } from './brought-by-git.ts';
import { makeWatch, stampAt, type Watch, type WatchedFile } from './make-watch.ts';
import { changesSince } from './snapshot.ts';

/** What was kept from before the call, and the files that other calls have worked on since. '' is any file. */
export interface Watched {
  watch: Watch;
  overlaps: string[];
}

export function effectsOf(event: Event, facts: Facts, watched?: Watched): FileEffects {
  if (!event.result) return predictChanges(event, facts);
  const reported = new Map(event.reported().map((each) => [normalizePath(each.path), each]));
  const { watch, overlaps } = watched ?? { watch: makeWatch(event, facts), overlaps: [] };
  const { commands = [], succeeded = [] } = event.shell ? facts.parseShell(lineOf(event), event.shell) : {};
  const guesses = once(() => new Map(predictChanges(event, facts).changes.map((change) => [change.path, change])));

  const spelled = watch.files.flatMap((file): Change[] => {
    const command = commands[file.at ?? -1];
    const isSure = event.result?.succeeded === true && (!command || succeeded.includes(command));
    const report = reported.get(file.path);
    const change = watched ? seenOnDisk(file, isSure) : unwatched(file, report, guesses().get(file.path));
    // A script may have gone on where the line's own words left off.
    const predicted = watch.open && file.text === 'exact' ? 'rough' : file.text;
    const isJudged = !watched && !report;
    return change && (watched || isSure)
      ? [{ ...change, command, origin: file.origin, predicted: isJudged ? 'exact' : predicted }]
      : [];
  });
  const real = (path: string): string => path && facts.realPath(path);
  const open = watch.open && {
    ...watch.open,
    writes: watch.open.writes?.map(real),
    mentions: watch.open.mentions?.map(real),
  };
  const runs = (subcommand: string): number => commands.filter((each) => isGit(each, subcommand)).length;
  const duration = event.result?.durationMs;
  const circumstances: Circumstances = {
    watchedAt: watched && watch.time,
    beganAt: duration === undefined ? undefined : Date.now() - duration - HOOK_START_MS,
    commits: runs('commit'),
    isShared: overlaps.includes('') || watch.revisions !== undefined,
    facts,
  };

  const taken = new Set([...watch.files.map(({ path }) => path), ...overlaps].map(real));
  const isNamed = (path: string): boolean => open?.writes?.includes(path) === true;
  const counts = (path: string): boolean =>
    open !== undefined &&
    !taken.has(path) &&
    mayBeDoneBy(open, path) &&
    (isNamed(path) || !changedBefore(circumstances.beganAt, path));
  const command = commands.findLast(({ row: { does = 'nothing' } }) => does !== 'nothing' && does !== 'reads');
  const unseen = unseenChanges(watch, [...reported.values()], { facts, counts }).map(
    (change): Change => ({ ...change, predicted: 'unseen', command }),
  );

  // Once the line has staged or committed a file, the index and HEAD hold Claude's work too.
  const places = runs('commit') > 0 ? [] : ['HEAD', ...(runs('add') + runs('stage') > 0 ? [] : [''])];
  const fetched = runs('pull') > 0 ? resolveCommits(event.cwd, ['FETCH_HEAD']) : [];
  const revisions = watch.revisions && [...watch.revisions, ...places, ...fetched];
  const changes = [...spelled, ...unseen]
    .flatMap((change) =>
      revisions && change.predicted !== 'exact' ? withoutGitsPart(change, revisions, facts) : change,
    )
    .map((change) => ({
      ...change,
      blame: once(() => blameFor(change, change.predicted !== 'unseen' || isNamed(change.path), circumstances)),
    }));
  return { changes, touched: changes.map(({ path }) => path), open, fired: watch.fired };
}

function seenOnDisk({ path, kind, text, isOutput, stamp, before }: WatchedFile, isSure: boolean): Change | undefined {
  const now = stampAt(path);
  const isUnchanged = now === stamp;
  if (isUnchanged && !(isSure && text !== 'later')) return undefined;
  const texts = once(() => {
    const after = now === undefined ? '' : fileText(path);
    return before === undefined || after === undefined ? undefined : { before, after };
  });
  const isIdle = text === 'later' && before !== undefined && stamp !== undefined && before === texts()?.after;
  return {
    path,
    kind: isUnchanged ? kind : kindOf(stamp !== undefined, now !== undefined),
    text,
    isOutput,
    isIdle,
    texts,
  };
}

/** With nothing kept, the host's word stands, and else the call's own. */
function unwatched(
  file: WatchedFile,
  report: ReportedChange | undefined,
  guess: Change | undefined,
): Change | undefined {
  if (!report || !guess) return guess;
  const { original, parts } = report;
  if (parts) return { ...fromReport(report), ...(file.text === 'none' && NO_TEXT) };
  const texts = once(() => {
    const after = fileText(file.path) ?? guess.texts()?.after;
    return original === undefined || after === undefined ? guess.texts() : { before: original, after };
  });
  return { ...guess, kind: report.kind, texts };
}

function fromReport({ path, kind, parts }: ReportedChange): Change {
  return { path: normalizePath(path), kind, text: parts ? 'exact' : 'none', texts: () => parts };
}

/** The changes that a script or a patch made. `counts` picks the files that it may have changed. */
function unseenChanges(
  { open, snapshots, time }: Watch,
  reported: ReportedChange[],
  { facts, counts }: { facts: Facts; counts: (path: string) => boolean },
): Change[] {
  if (!open) return [];
  const seen = new Map(snapshots.flatMap((each) => changesSince(each, counts)).map((change) => [change.path, change]));
  const isNews = (path: string): boolean => !seen.has(path) && counts(path) && facts.inProject(path);
  const more = reported
    .map((each) => ({ ...fromReport(each), path: facts.realPath(each.path) }))
    .filter(({ path }) => isNews(path));
  // A file that was there all along shows up as new when it stops being ignored.
  const changes = [...seen.values(), ...withoutIgnored(more, facts)].filter(
    ({ kind, path }) => kind !== 'create' || !changedBefore(time, path),
  );

  // A text that has only changed its place is none that the line wrote.
  const textOf = (change: Change): string | undefined =>
    change.texts()?.[change.kind === 'delete' ? 'before' : 'after'];
  const textsOf = (kind: ChangeKind): Set<unknown> => new Set(changes.filter((each) => each.kind === kind).map(textOf));
  const opposite = { create: textsOf('delete'), delete: textsOf('create'), modify: new Set() };
  const hasText = (change: Change): boolean =>
    (open.hasText || change.kind === 'delete') && !opposite[change.kind].has(textOf(change));
  return changes.map((change) => (hasText(change) ? change : { ...change, ...NO_TEXT }));
}

function withoutIgnored(changes: Change[], facts: Facts): Change[] {
  const tops = new Set(changes.flatMap(({ path }) => facts.checkout(path)?.top ?? []));
  const ignored = [...tops].flatMap((top) =>
    ignoredAmong(
      top,
      changes.flatMap(({ path }) => inside(top, path) ?? []),
    ).map((name) => `${top}/${name}`),
  );
  return changes.filter(({ path }) => !ignored.includes(path));
}
