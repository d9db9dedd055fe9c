// `adds`, `removes`, `adds_code` and `removes_code`: the matches that one version of a file has more of than the other.

import { groupBy } from '../../util/group-by.ts';
import { once, remembering } from '../../util/once.ts';
import { lineFinder } from '../../util/text.ts';
import type { ChangedMatch, MatchContext } from '../match-context.ts';
import { matchesOf, type TextMatch } from '../regex.ts';
import type { Regex } from '../rule.ts';
import { type CodeMatch, type CodePattern, languageOf, mayHoldCode, type TextSpan } from '../syntax.ts';
import { changedLines, tally } from './changed-lines.ts';
import { changeOf } from './file-views.ts';
import { regionOf } from './regions.ts';

type Side = ChangedMatch['side'];
type Both<T> = [T, T];

const OTHER = { before: 'after', after: 'before' } as const;

/**
 * The matches that the change adds or, for a rule that looks only for removals, removes. Empty if one of the rule's
 * keys finds none, and undefined if it has no such key.
 */
export function changedMatches(context: MatchContext): ChangedMatch[] | undefined {
  const { rule, event, facts } = context;
  const { adds, removes, addsCode, removesCode } = rule;
  if (!(adds ?? removes ?? addsCode ?? removesCode)) return undefined;
  const change = changeOf(event, facts);
  const texts = change?.texts();
  if (!change || !texts) return [];
  const versionsFor = (side: Side): Both<string> => [texts[side], texts[OTHER[side]]];
  const visible = remembering((side) => regionOf(texts[side as Side], change.path, context));

  const inText = (regex: Regex, side: Side): ChangedMatch[] => {
    const found = matchesOf(regex, visible(side));
    const others = found.length > 0 ? matchesOf(regex, visible(OTHER[side])) : [];
    const kindOf = ({ text }: TextMatch): string => text.replaceAll('\r', '').trim();
    return surplus([found, others], kindOf, versionsFor(side)).map((match) => ({ ...match, side }));
  };
  const inCode = (patterns: CodePattern[], side: Side): ChangedMatch[] => {
    const [language, versions] = [languageOf(change.path), versionsFor(side)];
    if (!language || !mayHoldCode(patterns, texts[side])) return [];
    const [found, others] = facts.syntax.findCode(language, patterns, versions);
    const matches: Both<TextMatch[]> = [withTexts(found, versions[0]), withTexts(others, versions[1])];
    return surplus(matches, kindOfCode, versions).map((match) => ({ ...match, side, isCode: true }));
  };

  const searches = [
    removes && (() => removes.flatMap((regex) => inText(regex, 'before'))),
    removesCode && (() => inCode(removesCode, 'before')),
    adds && (() => adds.flatMap((regex) => inText(regex, 'after'))),
    addsCode && (() => inCode(addsCode, 'after')),
  ];
  let found: ChangedMatch[] = [];
  for (const find of searches.filter((each) => each !== undefined)) {
    found = find();
    if (found.length === 0) break;
  }
  return found.sort((a, b) => a.index - b.index);
}

function withTexts(matches: CodeMatch[], text: string): TextMatch[] {
  const textOf = ({ start, end }: TextSpan): string => text.slice(start, end);
  return matches.map((match) => ({
    text: textOf(match),
    index: match.start,
    variables: Object.fromEntries(Object.entries(match.variables).map(([name, span]) => [name, textOf(span)])),
  }));
}

/** Two matches are alike if their variables hold the same text, however that is laid out. */
function kindOfCode({ variables = {} }: TextMatch): string {
  const parts = Object.entries(variables).map(([name, text = '']) => `${name} ${text.replace(/\s|,\s*$/g, '')}`);
  return parts.sort().join('\n');
}

/**
 * Of each kind of match, as many as one version has more than the other. Which of them are the new ones cannot always
 * be told, so those are taken first that lie on changed lines, and then those whose text the other version lacks.
 */
function surplus(
  [found, others]: Both<TextMatch[]>,
  kindOf: (match: TextMatch) => string,
  versions: Both<string>,
): TextMatch[] {
  const there = tally(others.map(kindOf));
  const oldTexts = new Set(others.map(({ text }) => text));
  const onChangedLine = once(() => changedLineTest(...versions));
  const rank = (match: TextMatch): number => Number(onChangedLine()(match)) * 2 + Number(!oldTexts.has(match.text));
  return [...groupBy(found, kindOf)].flatMap(([kind, alike]) => {
    const count = alike.length - (there.get(kind) ?? 0);
    if (count <= 0) return [];
    return count === alike.length ? alike : alike.sort((a, b) => rank(a) - rank(b)).slice(-count);
  });
}

/** Makes a test of whether a match in a text touches a line that the other version lacks. */
export function changedLineTest(text: string, other: string): (match: TextMatch) => boolean {
  const lineOf = lineFinder(text);
  const changed = new Set(
    changedLines(text, other).flatMap((hunk) => hunk.text.split('\n').map((_, i) => hunk.line + i)),
  );
  return (match) => {
    const last = lineOf(match.index + match.text.length - 1);
    for (let line = lineOf(startOf(match)); line <= last; line++) if (changed.has(line)) return true;
    return false;
  };
}

/** A regex such as `^\s*x` starts its match on the empty lines above. */
export function startOf({ index, text }: TextMatch): number {
  return index + (text.trim() ? text.length - text.trimStart().length : 0);
}

/** `{{match}}` is the first line of matched code. */
export function headOf({ text, isCode }: ChangedMatch): string {
  return isCode ? text.replace(/\r?\n[\s\S]*/, '') : text;
}
