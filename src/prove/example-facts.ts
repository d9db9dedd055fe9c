// The world of one example: it holds only what the example says.

import { FILE_FIELDS } from '../engine/changes/text-needs.ts';
import { CARRIED_FIELDS, FACT_FIELDS } from '../engine/fields.ts';
import { assumedGit, GIT_FIELDS, isUsualDefault } from '../engine/git-fields.ts';
import { entryWith } from '../engine/history.ts';
import { resolve } from '../engine/paths.ts';
import type { Facts, GitState } from '../engine/world.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import type { Fields } from '../hosts/claude/sample-payload.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { imaginaryDisk } from '../world/real-disk.ts';

const WORKED_OUT = [...FILE_FIELDS, ...CARRIED_FIELDS, 'tests.status', 'package_manager', 'since_edit.edits'];

/** Whether an example's field is about the world, and not part of the call. */
export function isStated(field: string): boolean {
  return FACT_FIELDS.includes(field) || FILE_FIELDS.includes(field) || field.startsWith('env.');
}

/** `old_text` is the whole file before the change. */
export function exampleFacts(fields: Fields, root: string, machine: Partial<Facts>): Facts {
  const list = (name: string): string[] => [fields[name] ?? []].flat().map(String);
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
    env: (name) => list(`env.${name}`)[0],
    git: () => (GIT_FIELDS.some((field) => field in fields) ? git : undefined),
    past: (span, kind) => list(`${span}.${kind}`).map((text) => entryWith(kind, text, root)),
    invoked: () => [
      ...list('turn.skills').map((name) => ({ name, typed: false })),
      ...list('turn.slash_commands').map((name) => ({ name, typed: true })),
    ],
    transcript: () => list('transcript'),
    stated: (name) => (WORKED_OUT.includes(name) && name in fields ? list(name) : undefined),
  });
}
