// Finds exponential backtracking by experiment: each repeated group is fed its own sample, over and over.

import type { Regex } from '../engine/rule.ts';
import { regexTokens } from '../rules/read/regex-tokens.ts';
import { withCpuLimit } from '../util/cpu-limit.ts';
import { attempt } from '../util/errors.ts';

/** A sound group takes microseconds on 40 repeats and a runaway one hours, so the machine's speed does not matter. */
const REPEATS = 40;
const PATIENCE_MS = 250;
const MATCHES_NO_TEXT = /^[()*+?{^$]|^\\[bB]/;
const CHARACTERS = [...'a1 -/._A"'];

export function canRunAway({ source, flags }: Regex): boolean {
  const tokens = regexTokens(source);
  const opened: number[] = [];
  return tokens.some((token, end) => {
    if (token.startsWith('(')) opened.push(end);
    const start = token === ')' ? opened.pop() : undefined;
    // A group with nothing after it never has to be given back.
    const canFail = tokens.slice(end + 2).some((later) => later !== ')');
    if (start === undefined || !/^(?:[*+]|\{\d*,\})/.test(tokens[end + 1] ?? '') || !canFail) return false;
    const group = tokens.slice(start, end + 1);
    const probe = attempt(() => new RegExp(`^${group.join('')}*(?!)`, flags));
    return (
      probe !== undefined &&
      samples(group).some((sample) => !withCpuLimit(PATIENCE_MS, () => probe.test(sample.repeat(REPEATS))).finished)
    );
  });
}

/** Short texts that the group's alternatives may match, with each repeatable part as few times as it may, once, or twice. */
function samples(group: string[]): string[] {
  const spell = (times: number, choices: string[]): string[] =>
    group
      .map((token, i) => {
        const quantifier = group[i + 1] ?? '';
        if (token === '|') return '\0';
        if (MATCHES_NO_TEXT.test(token) || (times === 0 && /^[*?]/.test(quantifier))) return '';
        const char =
          choices.find((each) => attempt(() => new RegExp(token, 'u').test(each))) ?? token.replace(/^\\/, '');
        return char.repeat(times === 2 && /^[*+{]/.test(quantifier) ? 2 : 1);
      })
      .join('')
      .split('\0');
  const variants = [CHARACTERS, CHARACTERS.toReversed()].flatMap((choices) =>
    [0, 1, 2].flatMap((times) => spell(times, choices)),
  );
  return [...new Set(variants)].filter(Boolean);
}
