// Globs that the files of the project show to be mistaken. They depend on the disk, so they are not cached with the rule.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Glob, Rule } from '../engine/rule.ts';
import type { Remark } from '../rules/finding.ts';
import { warning } from '../rules/finding.ts';
import { isDirectory } from '../util/files.ts';

export function lintRoots(globs: readonly Glob[], { root, events }: Rule, line: number): Remark[] {
  return globs.flatMap(({ text, anchor }) => {
    const [, mark = '', path = ''] = /^(!?)(.*)$/s.exec(text) ?? [];
    const fixedStart = path.replace(/[^/]*[*?[{].*/s, '');
    const mistaken = (message: string, meant: string): Remark[] => [
      warning('never-matches', { line, message, fix: `Write ${mark}${meant}.` }),
    ];
    if (anchor === 'absolute' && fixedStart !== '/' && !existsSync(fixedStart) && existsSync(join(root, fixedStart))) {
      return mistaken(`"${text}" starts at the top of the disk, and not at the project's.`, `.${path}`);
    }
    const isFolder =
      anchor !== 'absolute' && path === fixedStart && !path.endsWith('/') && isDirectory(join(root, path));
    if (!isFolder || !events.every((event) => event === 'file' || event === 'read')) return [];
    return mistaken(`"${text}" is a folder, and does not match the files in it.`, `${path}/**`);
  });
}
