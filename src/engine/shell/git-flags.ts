// git takes any start of a long option that is unique, and lets `--no-x` and `--x` undo each other.

import { own } from '../../util/json.ts';
import type { Flag } from './shell-line.ts';

const DIFFS = 'patch merge ours theirs conflict pathspec-from-file ignore-skip-worktree-bits overlay progress quiet';

const LONG_OPTIONS: Record<string, string> = {
  add: 'all dry-run force patch update verbose edit interactive intent-to-add',
  branch:
    'all color column contains copy create-reflog delete edit-description force format list merged move remotes quiet verbose',
  checkout: `${DIFFS} detach force guess orphan track`,
  clean: 'dry-run exclude force interactive quiet',
  commit:
    'all allow-empty allow-empty-message amend author dry-run edit file fixup message no-edit no-verify verbose verify signoff squash',
  fetch: 'all dry-run force prune prune-tags tags depth deepen progress',
  gc: 'aggressive auto force prune quiet',
  merge: 'abort continue message no-verify no-verify-signatures squash verbose verify verify-signatures',
  push: 'all atomic delete dry-run follow-tags force force-if-includes force-with-lease mirror no-verify porcelain progress prune push-option set-upstream tags verbose verify',
  rebase: 'abort continue exec interactive no-verify onto skip signoff stat strategy verbose verify',
  reset: 'hard keep merge mixed patch pathspec-from-file quiet soft',
  restore: `${DIFFS} source staged worktree`,
  rm: 'cached dry-run force ignore-unmatch quiet',
  switch: 'conflict create detach discard-changes force force-create guess merge orphan quiet track',
  tag: 'annotate delete file force format list message sign sort verify',
  worktree: 'detach dry-run force lock quiet',
};
const SHORT_FORMS: Record<string, string> = { '--force': '-f', '--dry-run': '-n' };

/** The option that git takes a word for. */
export function fullGitOption(subcommand: string, word: string): string {
  const [, start, value = ''] = /^--([\w-]+)(=.*)?$/s.exec(word) ?? [];
  const known = own(LONG_OPTIONS, subcommand)?.split(' ') ?? [];
  const [only, other] =
    start === undefined || known.includes(start) ? [] : known.filter((name) => name.startsWith(start));
  return only && !other ? `--${only}${value}` : word;
}

export function withoutUndone(flags: Flag[]): Flag[] {
  const lastAt = new Map(flags.map(({ text }, i) => [text, i]));
  const opposite = (text: string): string => {
    const long = Object.keys(SHORT_FORMS).find((name) => SHORT_FORMS[name] === text) ?? text;
    return long.startsWith('--no-') ? `--${long.slice('--no-'.length)}` : `--no-${long.slice(2)}`;
  };
  return flags.filter(({ text }, i) => (lastAt.get(opposite(text)) ?? -1) < i);
}
