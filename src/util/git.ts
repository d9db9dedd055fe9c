// What git's own files say. Starting git would cost more than the rest of the hook.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isDirectory, readText, realPath } from './files.ts';

export interface Checkout {
  /** The top of this working tree. */
  top: string;
  /** The top of the repository's main working tree. It differs from `top` in a linked worktree. */
  main: string;
  gitDir: string;
  commonDir: string;
}

export function findCheckout(from: string): Checkout | undefined {
  for (let top = from; ; top = dirname(top)) {
    if (existsSync(join(top, '.git'))) return readCheckout(top);
    if (dirname(top) === top) return undefined;
  }
}

function readCheckout(top: string): Checkout {
  const dotGit = join(top, '.git');
  const pointer = isDirectory(dotGit) ? undefined : /^gitdir: (.+)/.exec(readText(dotGit) ?? '')?.[1];
  if (!pointer) return { top, main: top, gitDir: dotGit, commonDir: dotGit };
  const gitDir = realPath(resolve(top, pointer.trim()));
  const commonDir = resolve(gitDir, readText(join(gitDir, 'commondir'))?.trim() ?? '.');
  // Any folder can claim to be a worktree of a trusted repository. Only a real one is named by that repository in turn.
  const backLink = readText(join(gitDir, 'gitdir'))?.trim();
  const isLinked =
    backLink && dirname(gitDir) === join(commonDir, 'worktrees') && realPath(resolve(gitDir, backLink)) === dotGit;
  if (!isLinked) return { top, main: top, gitDir, commonDir };
  return { top, main: basename(commonDir) === '.git' ? dirname(commonDir) : commonDir, gitDir, commonDir };
}

/** The branch that is checked out, or `HEAD` if none is. The default one is `origin/HEAD`, `main` or `master`. */
export function readBranch(dir: string): { branch: string; isDefault: boolean } | undefined {
  const checkout = findCheckout(dir);
  const head = checkout && readText(join(checkout.gitDir, 'HEAD'));
  if (!checkout || !head) return undefined;
  const branch = /^ref: refs\/heads\/(\S+)/.exec(head)?.[1] ?? 'HEAD';
  // A repository in the reftable format keeps only this placeholder in HEAD.
  if (branch === '.invalid') return undefined;
  const remoteHead = readText(join(checkout.commonDir, 'refs', 'remotes', 'origin', 'HEAD'));
  return { branch, isDefault: isUsualDefault(branch) || remoteHead?.trim() === `ref: refs/remotes/origin/${branch}` };
}

export function isUsualDefault(branch: string): boolean {
  return branch === 'main' || branch === 'master';
}
