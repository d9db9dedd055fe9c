// Whether a line may write or read a file at all, going by its words. Most need then not be parsed.

import { rememberingFor } from '../../util/once.ts';
import { type Event, hasManyFiles, lineOf, PATCH } from '../event.ts';
import type { Program, Role } from '../programs/program.ts';
import { cmdletNames, findProgram } from '../programs/programs.ts';
import { summaryOf } from '../shell/prefilter.ts';
import { programName } from '../shell/read-arguments.ts';

const SEPARATORS = /[\s;|&(){}`]+/;
const HARMLESS_REDIRECT = />&[\d-]|>\s*\/dev\/null|>\s*\$null/g;
const WINDOWS_SHELLS = ['pwsh', 'powershell', 'cmd'];
const QUIET: Role[] = ['nothing', 'reads', 'makes-folders', 'interprets', 'removes'];

/** For a call of any tool. */
export function mayChangeFiles(event: Event): boolean {
  return hasManyFiles(event) ? mayWrite(event) : event.subjects.file !== undefined;
}

export function mayWrite(event: Event): boolean {
  return mayDoMoreThanRemove(event) || wordsOf(event).mayRemove;
}

export function mayDoMoreThanRemove(event: Event): boolean {
  return event.tool === PATCH || wordsOf(event).mayAdd;
}

function mayAdd(line: string, words: string[], programs: Program[]): boolean {
  if (line.includes('>') && line.replace(HARMLESS_REDIRECT, '').includes('>')) return true;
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
  return wordsOf(event).mayRead;
}

const wordsOf = rememberingFor((event: Event) => {
  const { line, bare, hidesWords } = summaryOf(lineOf(event));
  const words = bare.split(SEPARATORS);
  const programs = programsAmong(
    words,
    event.shell === 'powershell' || WINDOWS_SHELLS.some((name) => bare.includes(name)),
  );
  const has = (role: Role): boolean => programs.some(({ does }) => does === role);
  return {
    mayAdd: hidesWords || mayAdd(line, words, programs),
    mayRemove: has('removes'),
    mayRead: hidesWords || line.includes('<') || words.includes('dd') || has('reads'),
  };
});

function programsAmong(words: string[], mayBeWindows: boolean): Program[] {
  const git = words.some((word) => word.includes('git')) ? findProgram('git') : undefined;
  const rows: (Program | undefined)[] = [];
  for (const [i, word] of words.entries()) {
    // `npm install` is no `install`.
    if (word === 'install' && findProgram(words[i - 1] ?? '')?.subcommands) continue;
    const name = programName(word.split('<', 1)[0] ?? '');
    rows.push(findProgram(name), git && findProgram(name, git));
    if (mayBeWindows) rows.push(findProgram(cmdletNames(name)?.[0] ?? ''));
  }
  return rows.filter((row): row is Program => row?.does !== undefined);
}
