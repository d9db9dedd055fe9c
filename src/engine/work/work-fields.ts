// `changes.*`, and the other files that a condition's `of` names.

import { remembering, rememberingFor } from '../../util/once.ts';
import { composed } from '../../util/text.ts';
import type { Change, ChangeSet, Texts } from '../changes/change.ts';
import { changedLines } from '../changes/changed-lines.ts';
import { changeOf, changeView } from '../changes/file-views.ts';
import { type Event, editedFile } from '../event.ts';
import type { MatchContext } from '../match-context.ts';
import { globsMatch, type Location, locate, relative } from '../paths.ts';
import { mayMatch } from '../regex.ts';
import type { Glob } from '../rule.ts';
import { workingDir } from '../shell/normalize-path.ts';
import { commitsIn } from './work.ts';

/** The set that the event is about: that of its commit, and else that of the turn. */
function setOf(context: MatchContext): ChangeSet {
  const { event, facts, command } = context;
  if (event.set) return event.set;
  const commits = event.stage === 'before' ? commitsIn(event, facts) : [];
  const commit = commits.find((each) => each === command) ?? commits.at(-1);
  return commit ? facts.work.commit(event, commit) : facts.work.sinceTurn(rootHere(context));
}

/** The rule's root, in the worktree that the event's file is in or its command runs in. */
function rootHere(context: MatchContext): string {
  const { event, command, cwd } = context;
  const place = editedFile(event) ?? (command && workingDir(command, context)) ?? cwd;
  return (locate(place, context).at(-1) as Location).root;
}

/** The change that a call is about to make, if the set does not have its file yet. */
function pendingChange(set: ChangeSet, { event, facts }: MatchContext): Change[] {
  const change = event.set || event.ending ? undefined : changeOf(event, facts);
  const path = change && facts.realPath(change.path);
  return change && path && !set.changes.some((each) => each.path === path) ? [{ ...change, path }] : [];
}

const namesIn = rememberingFor(({ changes }: ChangeSet) =>
  remembering((root) => changes.map(({ path }) => relative(root, path))),
);
const linesIn = rememberingFor(({ changes }: ChangeSet) => countLines(changes));

export function changedFiles(context: MatchContext): string[] {
  const [set, root] = [setOf(context), rootHere(context)];
  const [names, pending] = [namesIn(set)(root), pendingChange(set, context)];
  return pending.length > 0 ? [...names, ...pending.map(({ path }) => relative(root, path))] : names;
}

export function changedLineCount(context: MatchContext): string[] {
  const set = setOf(context);
  return [String(linesIn(set) + countLines(pendingChange(set, context)))];
}

function countLines(changes: Change[]): number {
  const hunks = changes.flatMap(({ texts }) => {
    const { before = '', after = '' } = texts() ?? {};
    return [...changedLines(after, before), ...changedLines(before, after)];
  });
  return hunks.reduce((sum, { text }) => sum + text.split('\n').length, 0);
}

/** Each file that the globs name, as an event of its own. A link counts only if it leads to a file that would count. */
export function otherFiles(globs: Glob[], context: MatchContext): Event[] {
  const { event, facts } = context;
  const [set, root] = [setOf(context), rootHere(context)];
  const files = set.files();
  const isNamed = (path: string): boolean =>
    globs.some((glob) => glob.excludes || mayMatch(glob, composed(path))) &&
    globsMatch(globs, { path, root, home: facts.home, facts });
  return files.filter(isNamed).flatMap((path) => {
    const real = facts.realPath(path);
    if (real !== path && !files.includes(real)) return [];
    const texts = (): Texts | undefined => {
      const text = set.text(real);
      return text === undefined ? undefined : { before: text, after: text };
    };
    const change = set.changes.find((each) => each.path === real && each.texts());
    return changeView(event, { kind: 'modify', text: 'exact', texts, ...change, path });
  });
}
