import { regexTokens } from './regex-tokens.ts';

/** The negative lookaheads that a regex starts with, as a regex of their own. `^((?!x).)*` counts as `^(?!.*x)`. */
export function leadingLookahead(source: string): string | undefined {
  const parts = topLevel(regexTokens(source));
  if (parts.some(([token]) => token === '|')) return undefined;
  const [first, ...rest] = parts;
  const body = first?.[0] === '^' ? rest : parts;
  const end = body.findIndex(([token]) => token !== '(?!');
  const leading = end < 0 ? body : body.slice(0, end);
  if (leading.length > 0) return `^${leading.flat().join('')}`;

  const [group = [], [quantifier] = []] = body;
  const [lookahead = [], anything, more] = topLevel(group.slice(1, -1));
  const isTempered = lookahead[0] === '(?!' && anything?.[0] === '[^\\n]' && !more && /^[*+]$/.test(quantifier ?? '');
  return isTempered ? `^(?![^\\n]*(?:${lookahead.slice(1).join('')})` : undefined;
}

/** With a bar too many, as in `a|b|`, a regex matches every text. */
export function hasStrayBar(source: string): boolean {
  const tokens = ['|', ...topLevel(regexTokens(source)).map(([token]) => token), '|'];
  return source !== '' && tokens.some((token, i) => token === '|' && tokens[i + 1] === '|');
}

/** Each token outside a group by itself, and each group with all its tokens. */
function topLevel(tokens: string[]): string[][] {
  const parts: string[][] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0) parts.push([]);
    parts.at(-1)?.push(token);
    depth += Number(token.startsWith('(')) - Number(token === ')');
  }
  return parts;
}
