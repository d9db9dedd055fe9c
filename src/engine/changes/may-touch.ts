// Whether a line may write or read a file at all, going by its words. Most need then not be parsed.

import { type Event, lineOf, PATCH } from '../event.ts';
import type { Program, Role } from '../programs/program.ts';
import { cmdletNames, findProgram } from '../programs/programs.ts';
import { summaryOf } from '../shell/prefilter.ts';
import { programName } from '../shell/read-arguments.ts';

const SEPARATORS = /[\s;|&(){}`]+/;
const HARMLESS_REDIRECT = />&[\d-]|>\s*\/dev\/null|>\s*\$null/g;
const QUIET: Role[] = ['nothing', 'reads', 'makes-folders', 'interprets', 'removes'];

export function mayWrite(event: Event): boolean {
  return mayDoMoreThanRemove(event) || wordsOf(event).programs.some(({ does }) => does === 'removes');
}

export function mayDoMoreThanRemove(event: Event): boolean {
  if (event.tool === PATCH) return true;
  const found = wordsOf(event);
  found.mayAdd ??= mayAdd(found);
  return found.mayAdd;
}

function mayAdd({ line, hidesWords, words, programs }: LineWords): boolean {
  if (hidesWords || (line.includes('>') && line.replace(HARMLESS_REDIRECT, '').includes('>'))) return true;
  const flags = words.filter((word) => word.startsWith('-'));
  const mayHave = (list = ''): boolean =>
    list !== '' && list.split(' ').some((flag) => flags.some((word) => word.includes(flag.slice(1).toLowerCase())));
  const mayBeFed = line.includes('<') || line.includes('|');
  return (
    words.includes('-delete') ||
    programs.some(
      ({ does = 'nothing', inPlace, script }) =>
        !QUIET.includes(does) || mayHave(inPlace) || (does === 'interprets' && (mayBeFed || mayHave(script))),
    )
  );
}

export function mayRead(event: Event): boolean {
  const { line, hidesWords, words, programs } = wordsOf(event);
  return hidesWords || line.includes('<') || words.includes('dd') || programs.some(({ does }) => does === 'reads');
}

interface LineWords {
  line: string;
  hidesWords: boolean;
  words: string[];
  programs: Program[];
  mayAdd?: boolean;
}

const known = new WeakMap<Event, LineWords>();

function wordsOf(event: Event): LineWords {
  const earlier = known.get(event);
  if (earlier) return earlier;
  const { line, bare, hidesWords } = summaryOf(lineOf(event));
  const words = bare.split(SEPARATORS);
  const mayBeWindows =
    event.shell === 'powershell' || ['pwsh', 'powershell', 'cmd'].some((shell) => bare.includes(shell));
  const git = bare.includes('git') ? findProgram('git') : undefined;
  const programs = words.flatMap((word, i) => {
    // `npm install` is no `install`.
    if (word === 'install' && findProgram(words[i - 1] ?? '')?.subcommands) return [];
    const name = programName(word.split('<', 1)[0] ?? '');
    const rows = [
      findProgram(name),
      git && findProgram(name, git),
      mayBeWindows && findProgram(cmdletNames(name)?.[0] ?? ''),
    ];
    return rows.flatMap((row) => (row !== false && row?.does ? row : []));
  });
  const found = { line, hidesWords, words, programs };
  known.set(event, found);
  return found;
}
