// Finds a rule's matches. ast-grep is slow for each node that it looks at, so it is shown as few as can hold a match.

import type { SgNode } from '@ast-grep/wasm';
import type { Node } from 'web-tree-sitter';
import { type CodeMatch, type CodePattern, type Language, mayHoldCode, type TextSpan } from '../../engine/syntax.ts';
import { commonEnds } from '../../util/common-ends.ts';
import type { JsonObject } from '../../util/json.ts';
import { fitToLanguage } from './fit-to-language.ts';
import { held, parseBoth } from './trees.ts';

/** With one of these, a match may come or go in code that has not changed. */
const LOOKS_AROUND = /"(?:inside|follows|precedes|nthChild|range)":/;
const NAMED_VARIABLE = /(?<=\$)[A-Z][A-Z_\d]*/g;
/** A node of more characters than this is searched child by child. */
const LARGEST_SEARCHED = 3000;

interface Search {
  pattern: CodePattern;
  config: JsonObject;
  text: string;
}

export function findCode(
  language: Language,
  patterns: CodePattern[],
  versions: [string, string],
): [CodeMatch[], CodeMatch[]] {
  const parsed = parseBoth(language, versions);
  const changed = changedParts(
    parsed.map(({ tree }) => tree),
    versions,
  );
  const fitted = patterns.flatMap((pattern) => {
    const { config } = fitToLanguage(pattern.config, language);
    return config ? { pattern, config } : [];
  });
  return parsed.map(({ root, tree, text }, i) => {
    const found = fitted.flatMap(({ pattern, config }) => {
      const part = LOOKS_AROUND.test(JSON.stringify(config))
        ? { start: 0, end: text.length }
        : (changed[i] as TextSpan);
      return matchesUnder([root, tree], part, { pattern, config, text });
    });
    const distinct = new Map(found.map((match) => [`${match.start} ${match.end}`, match]));
    return [...distinct.values()].sort((a, b) => a.start - b.start);
  }) as [CodeMatch[], CodeMatch[]];
}

/** In each version, the span without the top-level nodes that both have at their start and at their end. */
function changedParts(trees: Node[], [first, second]: [string, string]): TextSpan[] {
  const { head, tail } = commonEnds(first, second);
  const shift = second.length - first.length;
  const [ours = [], theirs = []] = trees.map(({ children }) => children);
  const isTwin = (a: Node, b: Node | undefined, by: number): boolean =>
    a.typeId === b?.typeId && a.startIndex + by === b.startIndex && a.endIndex + by === b.endIndex;
  let [start, end] = [0, first.length];
  for (const [i, node] of ours.entries()) {
    if (node.endIndex > head || !isTwin(node, theirs[i], 0)) break;
    start = node.endIndex;
  }
  for (const [i, node] of ours.toReversed().entries()) {
    if (node.startIndex < first.length - tail || !isTwin(node, theirs.at(-1 - i), shift)) break;
    end = node.startIndex;
  }
  return [
    { start, end },
    { start, end: end + shift },
  ];
}

/** `node` and `twin` are the same node, as ast-grep and as tree-sitter see it. */
function matchesUnder([node, twin]: [SgNode, Node], part: TextSpan, search: Search): CodeMatch[] {
  const { pattern, config, text } = search;
  const isTop = twin.parent === null;
  const isSmall = twin.endIndex - twin.startIndex <= LARGEST_SEARCHED;
  const isWholePart = part.start <= twin.startIndex && part.end >= twin.endIndex;
  const gainsNothing = (isSmall || pattern.literals.length === 0) && (!isTop || isWholePart);
  if (gainsNothing || node.matches(config))
    return node.findAll(config).map((match) => describeMatch(held(match), pattern));
  return twin.children.flatMap((child, i) => {
    const isInPart = child.startIndex < part.end && child.endIndex > part.start;
    if (!isInPart || !mayHoldCode([pattern], text.slice(child.startIndex, child.endIndex))) return [];
    return matchesUnder([held(node.child(i) as SgNode), child], part, search);
  });
}

function describeMatch(match: SgNode, { text }: CodePattern): CodeMatch {
  const variables = [...new Set(text.match(NAMED_VARIABLE))].flatMap((name) => {
    const spans = [match.getMatch(name) ?? match.getMultipleMatches(name)].flat().map((each) => spanOf(held(each)));
    const [first, last] = [spans[0], spans.at(-1)];
    return first && last ? [[name, { start: first.start, end: last.end }]] : [];
  });
  return { ...spanOf(match), variables: Object.fromEntries(variables) };
}

function spanOf(node: SgNode): TextSpan {
  const range = held(node.range());
  return { start: held(range.start).index, end: held(range.end).index };
}
