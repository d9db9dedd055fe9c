// From a word of a shell line to the files that it stands for.

import { attempt } from '../../util/errors.ts';
import type { PathContext } from '../paths.ts';
import { isAbsolute } from '../paths.ts';
import { operandPath } from '../shell/normalize-path.ts';
import type { ShellLine, SimpleCommand } from '../shell/shell-line.ts';
import { mayExpand } from '../wildcard.ts';
import type { Disk } from './change.ts';

export interface LineContext extends PathContext {
  line: ShellLine;
}

const MOST_MATCHES = 5000;
const GLOB_PART = /\[[!^]?\]?[^\]]*\]|[\s\S]/g;

/** Undefined if the line leaves that open. A glob that matches nothing stands for itself, as in a shell. */
export function nameFiles(word: string, command: SimpleCommand, where: LineContext): string[] | undefined {
  const { line, facts } = where;
  const isDirOpen = /[$`]/.test(command.dir) && [...line.unresolved].some((each) => command.dir.includes(each));
  if (line.unresolved.has(word) || (isDirOpen && !isAbsolute(word))) return undefined;
  if (command.isFed && (word.includes('{}') || word === '%')) return undefined;
  if (word === '' || word === '-') return [];
  const path = operandPath(word.replace(/^\$(?!HOME\b|PWD\b|TMPDIR\b)/, './$&'), command, where);
  if (path === undefined) return undefined;
  const matches = line.globs.has(word) || command.program === 'git' ? expandGlob(path, facts.disk) : [];
  return matches.length > 0 ? matches : [path];
}

function expandGlob(path: string, disk: Disk): string[] {
  if (!mayExpand(path)) return [];
  const [top = '', ...names] = path.split('/');
  let found = [top];
  for (const name of names) {
    const pattern = mayExpand(name) ? attempt(() => globRegex(name)) : undefined;
    const under = (dir: string): string[] => {
      const matching = pattern ? disk.list(`${dir}/`).filter((each) => pattern.test(each)) : [];
      return (matching.length > 0 ? matching : [name]).map((each) => `${dir}/${each}`);
    };
    found = found.flatMap(under).slice(0, MOST_MATCHES);
  }
  return found.filter((each) => disk.kind(each));
}

function globRegex(name: string): RegExp {
  const source = name.replace(/\*+/g, '*').replace(GLOB_PART, (part) => {
    if (part.length > 1) return part.replace(/^\[!/, '[^');
    if (part === '*') return '.*';
    return part === '?' ? '.' : part.replace(/[^\w\u0080-\uffff]/, '\\$&');
  });
  return new RegExp(`^${name.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 's');
}
