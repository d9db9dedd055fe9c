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
  const commonDir = commonDirOf(gitDir);
  // Any folder can claim to be a worktree of a trusted repository. Only a real one is named by that repository in turn.
  const backLink = readText(join(gitDir, 'gitdir'))?.trim();
  const isLinked =
    backLink && dirname(gitDir) === join(commonDir, 'worktrees') && realPath(resolve(gitDir, backLink)) === dotGit;
  if (!isLinked) return { top, main: top, gitDir, commonDir };
  return { top, main: basename(commonDir) === '.git' ? dirname(commonDir) : commonDir, gitDir, commonDir };
}

export function commonDirOf(gitDir: string): string {
  return resolve(gitDir, readText(join(gitDir, 'commondir'))?.trim() ?? '.');
}
