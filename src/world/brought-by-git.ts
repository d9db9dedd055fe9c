// What git brings into the work tree during a line, by a merge, a stash or a switch, is no change by Claude.

import type { Change, Texts } from '../engine/changes/change.ts';
import { changedLines, linesOf, tally } from '../engine/changes/changed-lines.ts';
import { inside, type PathContext } from '../engine/paths.ts';
import { workingDir } from '../engine/shell/normalize-path.ts';
import { hasOption, operandsOf } from '../engine/shell/read-arguments.ts';
import type { SimpleCommand } from '../engine/shell/shell-line.ts';
import type { Facts } from '../engine/world.ts';
import { readObjects, resolveCommits } from '../util/ask-git.ts';
import { fileText, isSameText } from '../util/file-text.ts';

/** Undefined if git leaves the work tree alone. They are resolved before the line runs, since a stash is gone afterwards. */
export function revisionsBroughtIn(commands: SimpleCommand[], where: PathContext): string[] | undefined {
  const found = commands.flatMap((command) => {
    const { row, subcommand, flags } = command;
    const operands = operandsOf(command);
    const onlyBranches = hasOption(command, '-b -c --create') && operands.length === 0;
    if (!row.checksOut || onlyBranches) return [];
    const named = [...operands, ...flags.flatMap(({ values }) => values)];
    const stash = named.find((word) => /^(?:stash@|\d+$)/.test(word))?.replace(/^\d+$/, 'stash@{$&}') ?? 'stash';
    // A stash keeps its untracked files in its third parent.
    const names =
      subcommand === 'stash'
        ? [stash, `${stash}^3`]
        : named.map((name) => name.replace(/^-$/, '@{-1}') + (subcommand === 'revert' ? '^' : ''));
    return [resolveCommits(workingDir(command, where) ?? where.cwd, names)];
  });
  return found.length > 0 ? found.flat() : undefined;
}

/** The change less the lines that git has for its file, or nothing if that is all of it. `revisions` may hold '' for the index. */
export function withoutGitsPart(change: Change, revisions: string[], facts: Facts): Change[] {
  const real = facts.realPath(change.path);
  const top = facts.checkout(real)?.top;
  const name = top && inside(top, real);
  if (!top || !name || name.includes('\n')) return [change];
  const textsAt = (some: string[]): (string | undefined)[] => [
    ...readObjects(
      top,
      some.map((revision) => `${revision}:${name}`),
    ).values(),
  ];
  if (change.kind === 'delete') return revisions.every((revision) => textsAt([revision]).length > 0) ? [change] : [];

  const [stored, after] = [textsAt(revisions), fileText(real)];
  const texts = change.texts();
  const isGits = (text: string | undefined): boolean =>
    (text === undefined && after === undefined) || isSameText(text, after);
  if (stored.some(isGits)) return [];
  if (!texts || texts.isPart) return [change];
  const own = withoutKnownLines(
    texts,
    stored.flatMap((text) => text ?? []),
  );
  return [{ ...change, texts: () => own }];
}

/** The texts of a change in which the lines that other versions of the file have are not new. */
export function withoutKnownLines(texts: Texts, others: string[]): Texts {
  const versions = [texts.before, ...others];
  const distance = (text: string): number =>
    changedLines(texts.after, text).length + changedLines(text, texts.after).length;
  const closest = versions.reduce((best, text) => (distance(text) < distance(best) ? text : best));
  // A merge takes lines from several versions.
  const [inClosest, ...inEach] = [closest, ...versions].map((text) => tally(linesOf(text)));
  const gained = tally(changedLines(texts.after, closest).flatMap(({ text }) => linesOf(text)));
  const merged = [...gained].flatMap(([line, count]) => {
    const known = Math.max(...inEach.map((counts) => counts.get(line) ?? 0)) - (inClosest?.get(line) ?? 0);
    return Array<string>(Math.min(count, known)).fill(line);
  });

  const before = merged.length > 0 ? [...linesOf(closest), ...merged, ''].join('\n') : closest;
  return { before, after: texts.after };
}
