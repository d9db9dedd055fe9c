import { literalPieces } from '../wildcard.ts';
import { cmdletNames } from './cmdlets.ts';
import { programsOf } from './parse-pattern.ts';

interface LineSummary {
  line: string;
  /** In lower case, without quotes and backslashes. */
  bare: string;
  /** `$'\x72m'`, `$A$B` and `r{m,}` can spell words that the text does not show. */
  hidesWords: boolean;
  /** `.` and `$PWD` can stand for a folder's name. */
  namesFolder: boolean;
  /** Whether each pattern's first word is in it. */
  programs: Map<string, boolean>;
}

/** With quotes or escapes, a space need not end a pattern's first word. Nor is an assignment or a redirect the program. */
const NOT_A_BARE_PROGRAM = [...`\\"'=<>`];

let last: LineSummary | undefined;

/** False if the line lacks the pattern's program or subcommand, so that it need not be parsed. */
export function mayRun(pattern: string, line: string): boolean {
  const { bare, hidesWords, namesFolder, programs } = summaryOf(line);
  if (hidesWords) return true;
  const [first = '', second = ''] = pattern.split(' ', 2);
  if (NOT_A_BARE_PROGRAM.some((mark) => first.includes(mark))) return true;
  const isShown = (word: string): boolean => literalPieces(word).every((piece) => bare.includes(piece));
  if (!programs.has(first))
    programs.set(
      first,
      programsOf(first).some((name) => isShown(name) || hasOtherName(name, bare)),
    );
  if (!programs.get(first)) return false;
  return namesFolder || !/^[a-z][a-z|-]*$/.test(second) || second.split('|').some(isShown);
}

/** In PowerShell, `del` is `rm`. */
function hasOtherName(program: string, bare: string): boolean {
  return cmdletNames(program)?.some((name) => bare.includes(`${name} `) || bare.endsWith(name)) === true;
}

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
  return { line, bare, hidesWords, namesFolder, programs: new Map() };
}
