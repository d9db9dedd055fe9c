import type { Regex } from './rule.ts';

const WORD = String.raw`\p{L}\p{N}_`;
const NOT_WORD = String.raw`\p{S}\p{Z}\p{C}\p{M}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}`;
const IN_CLASS: Record<string, string> = { '\\w': WORD, '\\W': NOT_WORD };
const OUTSIDE: Record<string, string> = {
  '\\w': `[${WORD}]`,
  '\\W': `[^${WORD}]`,
  '\\b': `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
  '\\B': `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`,
};

/** The first text that one of the regexes matches. */
export function search(regexes: readonly Regex[], text: string): string | undefined {
  for (const regex of regexes) {
    const found = mayMatch(regex, text) && build(regex, text, '').exec(text);
    if (found) return found[0];
  }
  return undefined;
}

/** A text that a regex matches, and where. */
export interface TextMatch {
  text: string;
  index: number;
  /** A regex's named groups, or a code pattern's variables. */
  variables?: Record<string, string | undefined>;
}

export function matchesOf(regex: Regex, text: string): TextMatch[] {
  const found = mayMatch(regex, text) ? [...text.matchAll(build(regex, text, 'g'))] : [];
  return found.map((match) => ({ text: match[0], index: match.index, variables: match.groups }));
}

/** A regex that starts by ruling something out must rule it out in every spelling of its subject. */
export function lookaheadHolds({ lookahead, flags }: Regex, spellings: readonly string[]): boolean {
  return !lookahead || spellings.every((text) => build({ source: lookahead, flags }, text, '').test(text));
}

let lowered = { text: '', lower: '' };

/** False if the text lacks the regex's literals, so that it need not be compiled. */
export function mayMatch({ literals }: Regex, text: string): boolean {
  if (!literals) return true;
  if (text !== lowered.text) lowered = { text, lower: text.toLowerCase() };
  for (const literal of literals) if (lowered.lower.includes(literal)) return true;
  return false;
}

export function replaceAll(regexes: readonly Regex[], text: string, replacement: string): string {
  return regexes.reduce((result, regex) => result.replace(build(regex, result, 'g'), replacement), text);
}

/**
 * In Python `\w` and `\b` know every alphabet. The JavaScript spelling of that is slow to compile,
 * so it is used only on a text that has letters beyond ASCII.
 */
function build({ source, flags }: Pick<Regex, 'source' | 'flags'>, text: string, extra: string): RegExp {
  if (!hasWideLetters(text) || !/\\[wWbB]/.test(source)) return new RegExp(source, flags + extra);
  const wide = source.replace(/\[(?:\\.|[^\]\\])*\]|\\./gs, (token) =>
    token.startsWith('[') ? token.replace(/\\./gs, (inner) => IN_CLASS[inner] ?? inner) : (OUTSIDE[token] ?? token),
  );
  return new RegExp(wide, `${flags.replace('u', '')}u${extra}`);
}

let last = { text: '', wide: false };

/** Leaves out the blocks of punctuation, arrows, box drawing and emoji. */
function hasWideLetters(text: string): boolean {
  if (text !== last.text) last = { text, wide: /[\u00c0-\u1fff\u3040-\ud7ff]/.test(text) };
  return last.wide;
}
