// Files that were meant for hookify, but are where it does not look. Only lint searches for them.
import { dirname, join } from 'node:path';
import { decode } from '../util/encoding.ts';
import { listDir } from '../util/files.ts';
import { nearest } from '../util/nearest.ts';
import { CONTEXT_NAME } from './discover.ts';
import { type Finding, warning } from './finding.ts';
import type { Rulebook } from './load.ts';
import { hasEvent } from './read/compile.ts';
import { readSource } from './source.ts';

export function misplacedFiles({ places }: Rulebook): Finding[] {
  return [places.user, ...places.nearby].flatMap(({ dir, repository }) => {
    const wrongDirs = [
      join(dir, 'hooks'),
      join(dir, 'rules'),
      ...(repository ? [dirname(dir), join(dirname(dir), '.hookify')] : []),
    ];
    return [...wrongDirs.flatMap((wrong) => rulesIn(wrong, dir)), ...misspelledContext(join(dir, 'context'))];
  });
}

function rulesIn(dir: string, meant: string): Finding[] {
  return listDir(dir).flatMap(({ name }) => {
    const file = join(dir, name);
    const read =
      name.endsWith('.md') && (name.startsWith('hookify.') || dir.endsWith('.hookify')) ? readSource(file) : undefined;
    if (!read || !('bytes' in read) || !hasEvent(decode(read.bytes).text)) return [];
    return {
      file,
      ...warning(
        1,
        'near-miss-name',
        'hookify does not load rules from this folder.',
        `Move it to ${join(meant, 'hookify')}.`,
      ),
    };
  });
}

function misspelledContext(dir: string): Finding[] {
  return listDir(dir).flatMap(({ name }) => {
    const stem = /^(.+)\.md$/.exec(name.toLowerCase())?.[1];
    if (!stem || CONTEXT_NAME.test(stem)) return [];
    const respelled = stem.replace(/[_ .](?=[a-z]+$)/, '-').replace(/^(pre|post)-(bash|edit|write|read)$/, '$2-$1');
    const meant = CONTEXT_NAME.test(respelled)
      ? respelled
      : stem.length > 8 && nearest(stem, ['session-start', 'prompt-submit', 'agent-stop']);
    if (!meant) return [];
    return {
      file: join(dir, name),
      ...warning(1, 'near-miss-name', 'hookify does not deliver a file of this name.', `Rename it to ${meant}.md.`),
    };
  });
}
