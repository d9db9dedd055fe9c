// The commit that `hookify check` compares with.

import { gitLine, resolveCommits } from '../util/ask-git.ts';
import { readJson } from '../util/files.ts';
import { asObject, asString } from '../util/json.ts';

/** The refs that CI says a change is based on, of which the first that can be had counts. */
export function basesInCi(env: NodeJS.ProcessEnv): string[] {
  const event = asObject(env.GITHUB_EVENT_PATH && readJson(env.GITHUB_EVENT_PATH));
  const onOrigin = (branch: unknown): string | undefined => (asString(branch) ? `origin/${branch}` : undefined);
  const isPush = event.before !== undefined;
  const bases = env.GITHUB_BASE_REF
    ? [onOrigin(env.GITHUB_BASE_REF), env.GITHUB_BASE_REF]
    : [
        asObject(event.merge_group).base_sha,
        event.before,
        isPush && onOrigin(asObject(event.repository).default_branch),
        env.CI_MERGE_REQUEST_DIFF_BASE_SHA || onOrigin(env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME),
        env.CI_COMMIT_BEFORE_SHA,
        onOrigin(env.CI_DEFAULT_BRANCH),
      ];
  // The first push of a branch has zeros for the commit before it.
  return bases.filter((base): base is string => typeof base === 'string' && /[^0]/.test(base));
}

/** Where HEAD and the first of the refs that exists parted. What a shallow clone lacks for that is fetched. */
export function forkPoint(top: string, refs: string[]): string {
  const fetch = (...args: string[]): unknown =>
    gitLine(top, ['fetch', '-q', '--no-tags', '--no-recurse-submodules', ...args]);
  const find = (ref: string): string | undefined => {
    const [known] = resolveCommits(top, [ref]);
    const branch = /^origin\/(\w[\w./+-]*)$/.exec(ref)?.[1];
    const wanted = branch ? `+refs/heads/${branch}:refs/remotes/origin/${branch}` : /^[\da-f]{40,64}$/.exec(ref)?.[0];
    if (!known && wanted) fetch('origin', wanted);
    return known ?? resolveCommits(top, [ref])[0];
  };
  const commit = refs.reduce<string | undefined>((found, ref) => found ?? find(ref), undefined);
  if (!commit)
    throw new Error(
      `git knows no commit "${refs[0]}", and could not fetch it. For a branch of the remote, write origin/BRANCH.`,
    );

  const common = (): string | undefined => gitLine(top, ['merge-base', commit, 'HEAD']);
  if (common() || gitLine(top, ['rev-parse', '--is-shallow-repository']) !== 'true') return common() ?? commit;
  fetch('--unshallow', 'origin', ...resolveCommits(top, ['HEAD']), commit) ?? fetch('--unshallow', 'origin');
  const found = common();
  if (found) return found;
  throw new Error(
    `this clone is too shallow to show where it parted from ${refs[0]}. Run "git fetch --unshallow", or check out with fetch-depth: 0.`,
  );
}
