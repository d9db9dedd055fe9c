// Files that were meant for hookify, but are where it does not look.

import { dirname, join } from 'node:path';
import { CONTEXT_NAME } from '../rules/discover.ts';
import { at, atFile, type Diagnostic, type Finding } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { hasEvent } from '../rules/read/compile-rule.ts';
import { readSource } from '../rules/source.ts';
import { decode } from '../util/encoding.ts';
import { isAppleDouble, listDir } from '../util/files.ts';
import { nearest } from '../util/nearest.ts';

const STRAY_AFFIXES = /^\.?hookify[-_. ]?|(?:\.(?:local|md|markdown|txt|hookify))+$/gi;
const LAST_SEPARATOR = /[_ .](?=[a-z]+$)/;
const STAGE_BEFORE_TOOL = /^(pre|post)-(bash|edit|write|read)$/;

/** A file in `.claude/` that is named almost like a rule or a config. */
export function lintStrayFile(name: string, text: string): Diagnostic[] {
  const isConfig = /\.ya?ml$/i.test(name);
  if (!isConfig && !hasEvent(text)) return [];
  const local = /\blocal\b/i.test(name) ? '.local' : '';
  const meant = isConfig ? `hookify${local}.yaml` : `hookify.${name.replace(STRAY_AFFIXES, '') || 'NAME'}${local}.md`;
  const message = 'hookify does not load a file of this name.';
  return [at(1).urgent('near-miss-name', message, `Rename it to ${meant}, unless that exists already.`)];
}

/** Only `hookify lint` searches the folders that are not loaded. */
export function lintMisplaced({ places }: Rulebook): Finding[] {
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
    const fix = `Move it to ${join(meant, 'hookify')}.`;
    return atFile(file).warning('near-miss-name', 'hookify does not load rules from this folder.', fix);
  });
}

function misspelledContext(dir: string): Finding[] {
  return listDir(dir).flatMap(({ name }) => {
    const stem = /^(.+)\.md$/.exec(name.toLowerCase())?.[1];
    if (!stem || isAppleDouble(name) || CONTEXT_NAME.test(stem)) return [];
    const respelled = stem.replace(LAST_SEPARATOR, '-').replace(STAGE_BEFORE_TOOL, '$2-$1');
    const meant = CONTEXT_NAME.test(respelled)
      ? respelled
      : stem.length > 8 && nearest(stem, ['session-start', 'prompt-submit', 'agent-stop']);
    if (!meant) return [];
    const fix = `Rename it to ${meant}.md, unless that exists already.`;
    return atFile(join(dir, name)).warning('near-miss-name', 'hookify does not deliver a file of this name.', fix);
  });
}
