import { NO_EFFECTS } from './changes/change.ts';
import { mayDoMoreThanRemove, mayWrite } from './changes/may-touch.ts';
import { type Event, lineOf } from './event.ts';
import { resolve } from './paths.ts';
import type { Facts } from './world.ts';

const WORD = /"([^"\n]*)"|'([^'\n]*)'|((?:\\ |[^\s;|&()<>"'=`])+)/g;

const MOVES = ['cd', 'pushd', '-C', '--chdir', 'Set-Location', 'Push-Location'];
const MOST_WORDS = 300;
const MOST_BASES = 8;

/**
 * The paths that a call may be about. For a shell line, a guess from its words that errs on the side of too many,
 * since a rule that is brought in needlessly judges nothing.
 */
export function foldersOf(event: Event, facts: Facts): string[] {
  const absolute = (from: string, path: string): string =>
    resolve(from, path.replace(/^\$\{?HOME\}?/, '~'), facts.home);
  if (!event.tool) return [];
  if (!event.shell) return (event.field('file_path') ?? []).map((file) => facts.realPath(absolute(event.cwd, file)));

  const line = lineOf(event);
  const mayBeFolder = (word: string): boolean =>
    MOVES.includes(word) || /[^\w./>-]/.test(word) || facts.disk.kind(absolute(event.cwd, word)) === 'folder';
  // The words name the files that a line removes, but not those in a folder.
  const needsParse = mayDoMoreThanRemove(event) || (mayWrite(event) && line.split(/[\s;&|]+/).some(mayBeFolder));
  const { touched, open } = needsParse ? facts.effects(event) : NO_EFFECTS;
  const written = [...touched, ...(open?.places ?? [])];
  if (!line.includes('/') && !line.includes('\\') && !MOVES.some((move) => line.includes(move))) return written;
  const bases = [event.cwd];
  const paths: string[] = [];
  let previous = '';
  for (const [, double, single, bare] of line.matchAll(WORD)) {
    const word = double ?? single ?? bare?.replaceAll('\\ ', ' ') ?? '';
    const isMove = MOVES.includes(previous);
    const found = isMove || /[/\\]/.test(word) ? bases.map((base) => absolute(base, word)) : [];
    if (isMove) bases.splice(1, bases.length, ...[...found, ...bases.slice(1)].slice(0, MOST_BASES));
    if (word.length < 1000 && paths.push(...found) > MOST_WORDS) break;
    previous = word;
  }
  return [...written, ...paths];
}
