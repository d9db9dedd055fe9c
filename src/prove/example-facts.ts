// The world of one example: it holds only what the example says.

import { assumedGit, isUsualDefault } from '../engine/git-fields.ts';
import { entryWith, type HistoryKind, SPANS, type Span } from '../engine/history.ts';
import { resolve } from '../engine/paths.ts';
import { findField } from '../engine/read-field.ts';
import { NO_WORK } from '../engine/work/work.ts';
import type { Facts, GitState } from '../engine/world.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import type { Fields } from '../hosts/claude/sample-payload.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { imaginaryDisk } from '../world/real-disk.ts';

/** Whether an example's field is about the world, and not part of the call. */
export function isStated(field: string): boolean {
  return findField(field)?.read !== undefined;
}

/** `old_text` is the whole file before the change. */
export function exampleFacts(fields: Fields, root: string, machine: Partial<Facts>): Facts {
  const list = (name: string): string[] => [fields[name] ?? []].flat().map(String);
  // What happened in a span also happened in the wider ones. A value that is given for both counts once.
  const valuesFor = (span: Span, kind: HistoryKind): string[] => {
    const [own, narrower] = [list(`${span}.${kind}`), SPANS[SPANS.indexOf(span) + 1]];
    return narrower ? [...own, ...valuesFor(narrower, kind).filter((value) => !own.includes(value))] : own;
  };

  const is = (name: string): boolean | undefined => (name in fields ? list(name)[0] === 'true' : undefined);
  const [branch = is('git.on_default_branch') ? 'main' : 'topic'] = list('git.branch');
  const git: GitState = {
    ...assumedGit(branch),
    isDefault: (name) => (name === branch ? is('git.on_default_branch') : undefined) ?? isUsualDefault(name),
    isLinked: is('git.linked_worktree') ?? false,
    hasCommits: () => is('git.has_commits') ?? true,
  };
  const [old] = [...list('old_text'), ...list('old_string')];
  const path = resolve(root, list('file_path')[0] ?? 'example.txt', machine.home ?? homeDir());
  return machineFacts(root, {
    ...machine,
    // Whatever an example removes was there, and tracked.
    disk: {
      ...imaginaryDisk(new Map(old === undefined ? [] : [[path, old]]), is('file.committed')),
      tracked: (file) => [file],
    },
    work: NO_WORK,
    env: (name) => list(`env.${name}`)[0],
    git: () => (Object.keys(fields).some((name) => name.startsWith('git.')) ? git : undefined),
    past: (span, kind) => valuesFor(span, kind).map((text) => entryWith(kind, text, root)),
    invoked: () => [
      ...list('turn.skills').map((name) => ({ name, typed: false })),
      ...list('turn.slash_commands').map((name) => ({ name, typed: true })),
    ],
    stated: (name) => (name in fields ? list(name) : undefined),
  });
}
