import { normalizePath } from '../paths.ts';
import { splitUnescaped } from '../wildcard.ts';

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
  const [program = '', ...words] = wordsOf(text);
  const pattern: CommandPattern = {
    program: programsOf(program),
    flags: [],
    absentFlags: [],
    operands: [],
    setAside: [],
  };
  for (const word of words) {
    const negated = word.startsWith('!') && word.length > 1;
    const choice = splitUnescaped(negated ? word.slice(1) : word, '|');
    const isFlag = /^!?-./.test(word);
    if (negated) (isFlag ? pattern.absentFlags : pattern.setAside).push(...choice.flatMap(withNormalizedPath));
    else if (isFlag) pattern.flags.push(choice);
    else pattern.operands.push(word === GAP ? GAP : choice.flatMap(withNormalizedPath));
  }
  parsed.set(text, pattern);
  return pattern;
}

export function programsOf(word: string): Choice {
  return word
    .toLowerCase()
    .split('|')
    .map((path) => path.slice(path.lastIndexOf('/') + 1, path.endsWith('.exe') ? -4 : undefined));
}

/** `$HOME`, `./build` and `build/` are tidied in a line, so they are in a pattern too. */
function withNormalizedPath(word: string): string[] {
  if (word.startsWith('$HOME')) return [`~${word.slice('$HOME'.length)}`];
  return word.includes('/') && !word.includes('*') && !word.includes(':') ? [word, normalizePath(word)] : [word];
}

function wordsOf(text: string): string[] {
  if (!text.includes('"') && !text.includes("'") && !text.includes('\\ ')) return text.split(' ');
  const words = text.match(/(?:\\.|"[^"]*"|'[^']*'|\S)+/gs) ?? [];
  return words.map((word) => word.replace(/(\\.)|"([^"]*)"|'([^']*)'/gs, '$1$2$3'));
}
