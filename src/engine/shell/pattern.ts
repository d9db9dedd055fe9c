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

let last = { line: '', bare: '' };

/** False if the pattern's program is nowhere in the line, so that the line need not be parsed. */
export function mayRun(pattern: string, line: string): boolean {
  if (line !== last.line) last = { line, bare: line.toLowerCase().replace(/\\\n|["'\\]/g, '') };
  // `$'\x72m'` and `$A$B` can spell a program that the text does not show.
  if (line.includes("$'") || (line.includes('=') && line.includes('$'))) return true;
  return programsOf(pattern).some((program) => literalPieces(program).every((piece) => last.bare.includes(piece)));
}

function programsOf(pattern: string): Choice {
  const end = pattern.indexOf(' ');
  const word = (end < 0 ? pattern : pattern.slice(0, end)).toLowerCase();
  return word.split('|').map((path) => path.slice(path.lastIndexOf('/') + 1, path.endsWith('.exe') ? -4 : undefined));
}

function wordsOf(text: string): string[] {
  const words = text.match(/(?:\\.|"[^"]*"|'[^']*'|\S)+/gs) ?? [];
  return words.map((word) => word.replace(/(\\.)|"([^"]*)"|'([^']*)'/gs, '$1$2$3'));
}
