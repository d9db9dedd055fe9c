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
  const signs = signsOf(pattern);
  if (!signs) return true;
  const isShown = (text: string): boolean => bare.includes(text);
  const hasProgram =
    signs.programs.some((pieces) => pieces.every(isShown)) ||
    signs.aliases.some((name) => isShown(`${name} `) || bare.endsWith(name));
  return hasProgram && (namesFolder || (signs.subcommands?.some(isShown) ?? true));
}

/** What shows a pattern's program and subcommand in a line. In PowerShell, `del` is an alias of `rm`. */
const signsOf = remembering((pattern) => {
  const [first = '', second = ''] = pattern.split(' ', 2);
  if (NOT_A_BARE_PROGRAM.some((mark) => first.includes(mark))) return undefined;
  const names = programsOf(first);
  return {
    programs: names.map(literalPieces),
    aliases: names.flatMap((name) => cmdletNames(name) ?? []),
    subcommands: /^[a-z][a-z|-]*$/.test(second) ? second.split('|') : undefined,
  };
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
