import { literalPieces, splitUnescaped } from '../wildcard.ts';

/** The `|` alternatives of one word. */
export type Choice = string[];

export const GAP = '...';

export interface CommandPattern {
  program: Choice;
  flags: Choice[];
  absentFlags: Choice;
  operands: (Choice | typeof GAP)[];
  setAside: Choice;
}

const parsed = new Map<string, CommandPattern>();

export function parsePattern(text: string): CommandPattern {
  const known = parsed.get(text);
  if (known) return known;
  const pattern: CommandPattern = { program: programsOf(text), flags: [], absentFlags: [], operands: [], setAside: [] };
  for (const word of wordsOf(text).slice(1)) {
    const negated = word.startsWith('!') && word.length > 1;
    const choice = splitUnescaped(negated ? word.slice(1) : word, '|');
    const isFlag = /^!?-./.test(word);
    if (negated) (isFlag ? pattern.absentFlags : pattern.setAside).push(...choice);
    else if (isFlag) pattern.flags.push(choice);
    else pattern.operands.push(word === GAP ? GAP : choice);
  }
  parsed.set(text, pattern);
  return pattern;
}

let last = glanceAt('');

/** False if the line lacks the pattern's program or subcommand, so that it need not be parsed. */
export function mayRun(pattern: string, line: string): boolean {
  if (line !== last.line) last = glanceAt(line);
  if (last.hidesWords) return true;
  const [first = '', second = ''] = pattern.split(' ', 2);
  if (!last.programs.has(first)) {
    last.programs.set(
      first,
      programsOf(first).some((program) => literalPieces(program).every((piece) => last.bare.includes(piece))),
    );
  }
  if (!last.programs.get(first)) return false;
  return (
    last.namesFolder || !/^[a-z][a-z|-]*$/.test(second) || second.split('|').some((word) => last.bare.includes(word))
  );
}

function glanceAt(line: string): {
  line: string;
  bare: string;
  hidesWords: boolean;
  namesFolder: boolean;
  programs: Map<string, boolean>;
} {
  const has = (text: string): boolean => line.includes(text);
  const bare = ['\\\n', '\\', '"', "'"].reduce((text, mark) => text.replaceAll(mark, ''), line.toLowerCase());
  // `$'\x72m'`, `$A$B` and `r{m,}` can spell words that the text does not show, and `.` can stand for a folder's name.
  const hidesWords = has("$'") || (has('=') && has('$')) || (has('{') && has(','));
  return {
    line,
    bare,
    hidesWords,
    namesFolder: has('..') || has('$') || `${bare} `.includes(' . ') || has(' ./'),
    programs: new Map(),
  };
}

function programsOf(pattern: string): Choice {
  const [word = ''] = pattern.toLowerCase().split(' ', 1);
  return word.split('|').map((path) => path.slice(path.lastIndexOf('/') + 1, path.endsWith('.exe') ? -4 : undefined));
}

function wordsOf(text: string): string[] {
  if (!text.includes('"') && !text.includes("'") && !text.includes('\\ ')) return text.split(' ');
  const words = text.match(/(?:\\.|"[^"]*"|'[^']*'|\S)+/gs) ?? [];
  return words.map((word) => word.replace(/(\\.)|"([^"]*)"|'([^']*)'/gs, '$1$2$3'));
}
