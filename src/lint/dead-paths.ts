// A glob that names a file or a folder which git shows to have been renamed.

import { existsSync } from 'node:fs';
import { baseName, fixedStart, inside } from '../engine/paths.ts';
import type { Glob } from '../engine/rule.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { gitLine, listFiles, resolveCommits } from '../util/ask-git.ts';
import { findCheckout } from '../util/git.ts';

/** How far back a rename is looked for, in commits and in further renames. */
const MOST_COMMITS = 2000;
const MOST_HOPS = 5;

export function* lintDeadPath({ text, anchor, excludes }: Glob, root: string, line: number): Iterable<Diagnostic> {
  const start = fixedStart(text.replace(/^\.\//, ''));
  if (excludes || start === '' || (anchor !== 'root' && anchor !== 'name') || existsSync(`${root}/${start}`)) return;
  const top = findCheckout(root) && gitLine(root, ['rev-parse', '--show-prefix']);
  if (top === undefined || (anchor === 'name' && listFiles(root, [])?.some((name) => baseName(name) === start))) return;
  let now: string | undefined = start;
  for (let hops = 0; now !== undefined && hops < MOST_HOPS && !existsSync(`${root}/${now}`); hops++)
    now = renamedTo(now, root);
  if (now === undefined || !existsSync(`${root}/${now}`)) return;
  yield at(line).warning(
    'dead-path',
    `${start} has been renamed to ${now}, so "${text}" misses it.`,
    `Write ${text.replace(start, () => now)}.`,
  );
}

/** Both names are from the root. */
function renamedTo(path: string, root: string): string | undefined {
  const [oldest] = resolveCommits(root, [`HEAD~${MOST_COMMITS}`]);
  const range = oldest ? `${oldest}..HEAD` : 'HEAD';
  const commit = gitLine(root, ['rev-list', '-1', range, '--', path]);
  const listing =
    commit && gitLine(root, ['diff-tree', '-r', '-z', '-M', '--relative', '--diff-filter=R', '--name-status', commit]);
  for (const [, from = '', to = ''] of (listing ?? '').matchAll(/R\d+\0([^\0]+)\0([^\0]+)/g)) {
    const rest = from.slice(path.length);
    if (inside(path, from) !== undefined && to.endsWith(rest)) return to.slice(0, to.length - rest.length);
  }
  return undefined;
}
