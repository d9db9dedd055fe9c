import { remembering } from '../../util/once.ts';
import { cmdletNames } from '../programs/programs.ts';
import { literalPieces } from '../wildcard.ts';
import { programsOf } from './parse-pattern.ts';

interface LineSummary {
  line: string;
  /** In lower case, without quotes and backslashes. */
  bare: string;
  /** `$'\x72m'`, `$A$B` and `r{m,}` can spell words that the text does not show. */
  hidesWords: boolean;
  /** `.` and `$PWD` can stand for a folder's name. */
  namesFolder: boolean;
}

/** With quotes or escapes, a space need not end a pattern's first word. Nor is an assignment or a redirect the program. */
const NOT_A_BARE_PROGRAM = [...`\\"'=<>`];

let last: LineSummary | undefined;

/** False if the line lacks the pattern's program or subcommand, so that it need not be parsed. */
export function mayRun(pattern: string, line: string): boolean {
  const { bare, hidesWords, namesFolder } = summaryOf(line);
  if (hidesWords) return true;
  const [first = '', second = ''] = pattern.split(' ', 2);
  const programs = programsIn(first);
  if (!programs) return true;
  const isShown = (text: string): boolean => bare.includes(text);
  const hasProgram =
    programs.pieces.some((pieces) => pieces.every(isShown)) ||
    programs.otherNames.some((name) => isShown(`${name} `) || bare.endsWith(name));
  return hasProgram && (namesFolder || !/^[a-z][a-z|-]*$/.test(second) || second.split('|').some(isShown));
}

/** What shows each program that a pattern's first word names. In PowerShell, `del` is another name of `rm`. */
const programsIn = remembering((word): { pieces: string[][]; otherNames: string[] } | undefined => {
  if (NOT_A_BARE_PROGRAM.some((mark) => word.includes(mark))) return undefined;
  const names = programsOf(word);
  return { pieces: names.map(literalPieces), otherNames: names.flatMap((name) => cmdletNames(name) ?? []) };
});

export function summaryOf(line: string): LineSummary {
  if (line !== last?.line) last = summarize(line);
  return last;
}

function summarize(line: string): LineSummary {
  const has = (text: string): boolean => line.includes(text);
  const bare = ['\\\n', '\\', '"', "'"].reduce((text, mark) => text.replaceAll(mark, ''), line.toLowerCase());
  const mayBeEncoded = bare.includes(' -e') && (bare.includes('pwsh') || bare.includes('powershell'));
  const hidesWords = mayBeEncoded || has("$'") || (has('=') && has('$')) || (has('{') && has(','));
  const namesFolder = has('..') || has('$') || has(' ./') || `${bare} `.includes(' . ');
  return { line, bare, hidesWords, namesFolder };
}
