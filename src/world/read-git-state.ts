import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isUsualDefault } from '../engine/git-fields.ts';
import type { GitState } from '../engine/world.ts';
import { gitLine } from '../util/ask-git.ts';
import { readText } from '../util/files.ts';
import { type Checkout, commonDirOf } from '../util/git.ts';
import { once } from '../util/once.ts';

/** A repository in the reftable format keeps only this placeholder in HEAD. */
const REFTABLE = '.invalid';

/** Of the checkout that holds a path, or of a git folder itself. */
export function readGitState(path: string, checkout: Checkout | undefined): GitState | undefined {
  const isGitDir =
    existsSync(join(path, 'HEAD')) && ['objects', 'commondir'].some((name) => existsSync(join(path, name)));
  const gitDir = isGitDir ? path : checkout?.gitDir;
  const head = gitDir && readText(join(gitDir, 'HEAD'));
  if (!gitDir || !head) return undefined;

  const commonDir = commonDirOf(gitDir);
  const ask = (...args: Parameters<typeof gitLine>[1]): string | undefined =>
    gitLine(isGitDir ? path : (checkout?.top ?? path), args);
  const written = /^ref: refs\/heads\/(\S+)/.exec(head)?.[1] ?? 'HEAD';
  const target = (ref: string): string | undefined =>
    written === REFTABLE
      ? ask('symbolic-ref', '-q', ref)
      : readText(join(commonDir, ref))?.slice('ref: '.length).trim();
  const hasCommits = once(
    () =>
      (existsSync(join(commonDir, 'refs/heads', written)) && written !== REFTABLE) ||
      ask('rev-parse', '-q', '--verify', 'HEAD') !== undefined,
  );
  const branch = written === REFTABLE ? target('HEAD')?.slice('refs/heads/'.length) : written;
  if (branch === undefined && !hasCommits()) return undefined;

  const packed = once(() => readText(join(commonDir, 'packed-refs')) ?? '');
  const remoteHead = once(() => target('refs/remotes/origin/HEAD'));
  return {
    branch: branch ?? 'HEAD',
    isDefault: (name) => isUsualDefault(name) || remoteHead() === `refs/remotes/origin/${name}`,
    isLinked: commonDir !== resolve(gitDir),
    hasCommits,
    hasBranch: (name) =>
      !name.startsWith('.') &&
      [`refs/heads/${name}`, `refs/remotes/origin/${name}`].some(
        (ref) => readText(join(commonDir, ref)) !== undefined || packed().includes(` ${ref}\n`),
      ),
    previousBranch: () => ask('rev-parse', '--abbrev-ref', '@{-1}') || undefined,
  };
}
