// From a word of a shell line to the files that it stands for.

import { attempt } from '../../util/errors.ts';
import { composed } from '../../util/text.ts';
import { isAbsolute, type PathContext } from '../paths.ts';
import { operandPath } from '../shell/normalize-path.ts';
import type { ShellLine, SimpleCommand } from '../shell/shell-line.ts';
import { mayExpand } from '../wildcard.ts';
import type { Disk } from './change.ts';

export interface LineContext extends PathContext {
  line: ShellLine;
}

const MOST_MATCHES = 5000;
/** A character class that matches this is read as any one character. */
const POSIX_CLASS = /\[[^[\]]*(?:\[:\w+:\][^[\]]*)+\]/g;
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
  const matches = line.globs.has(word) || command.program === 'git' ? expandGlob(path, facts.disk).paths : [];
  return matches.length > 0 ? matches : [path];
}

/** The files that a shell puts in a glob's place. `**` followed by a slash may stand for any depth, as it does in zsh. */
export function expandGlob(path: string, disk: Disk): { paths: string[]; isComplete: boolean } {
  const [top = '', ...names] = mayExpand(path) ? path.split('/') : [];
  let [found, isComplete] = [names.length > 0 ? [top] : [], true];
  for (const [i, name] of names.entries()) {
    const pattern = mayExpand(name) ? attempt(() => globRegex(composed(name))) : undefined;
    const under = (dir: string): string[] => {
      const matching = pattern ? disk.list(`${dir}/`).filter((each) => pattern.test(composed(each))) : [];
      return (matching.length > 0 ? matching : [name]).map((each) => `${dir}/${each}`);
    };
    const isLast = i === names.length - 1;
    const deep = /^\*{2,3}$/.test(name) && !isLast ? foldersBelow(found, disk) : [];
    const next = [...new Set([...deep, ...found.flatMap(under)])].filter((each) => disk.kind(each));
    isComplete &&= next.length <= MOST_MATCHES && pattern?.test('..') !== true;
    found = next.slice(0, MOST_MATCHES);
  }
  return { paths: found, isComplete };
}

/** The folders and those below them, nearest first. Dependencies come last, so that they cannot crowd out the project's own. */
function foldersBelow(starts: string[], disk: Disk): string[] {
  const [own, dependencies] = [[...starts], [] as string[]];
  for (const queue of [own, dependencies]) {
    for (let i = 0; i < queue.length && own.length + dependencies.length <= MOST_MATCHES; i++) {
      for (const name of disk.folders(`${queue[i]}/`).filter((each) => !each.startsWith('.')))
        (name === 'node_modules' ? dependencies : queue).push(`${queue[i]}/${name}`);
    }
  }
  return [...own, ...dependencies];
}

function globRegex(name: string): RegExp {
  const source = name
    .replace(/\*+/g, '*')
    .replace(POSIX_CLASS, '?')
    .replace(GLOB_PART, (part) => {
      if (part.length > 1) return part.replace(/^\[!/, '[^');
      if (part === '*') return '.*';
      return part === '?' ? '.' : part.replace(/[^\w\u0080-\uffff]/, '\\$&');
    });
  return new RegExp(`^${name.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 's');
}
