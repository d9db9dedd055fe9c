// `in`: which parts of a file are code, comments, strings or prose. A grammar says so where there is one. For other
// languages a scanner does, and a mistake of the scanner's misreads one line at most.

import { each, own } from '../../util/json.ts';
import { once } from '../../util/once.ts';
import type { MatchContext } from '../match-context.ts';
import { search } from '../regex.ts';
import { extensionOf, languageOf, type Region, type RegionSpan } from '../syntax.ts';

type Scanner = { comment: RegExp; string: RegExp };

const either = (...regexes: RegExp[]): RegExp => new RegExp(regexes.map(({ source }) => source).join('|'));
const SLASHES = /(?<!https?:)\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/;
const HASH = /(?<![\w${#])#.*/;
const DOUBLE = /"(?:\\[\s\S]|[^"\\\n])*"/;
const SINGLE = /'(?:\\[\s\S]|[^'\\\n])*'/;
const TRIPLE = /"""[\s\S]*?"""|'''[\s\S]*?'''/;
const CHARACTER = /'(?:\\[^'\n]*'?|[^'\\\n])'/;
const BACKTICKS = /`(?:\\[\s\S]|\$\{[^`{}]*(?:`[^`]*`[^`{}]*)+\}|[^`\\])*`/;
const REGEX_LITERAL = /(?<=[=(,:!&|?] ?|return )\/(?![*/>])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//;
const QUOTES = either(DOUBLE, SINGLE);
const MARKUP = /<!--[\s\S]*?-->/;
const SCRIPT_STRING = either(QUOTES, BACKTICKS, REGEX_LITERAL);

const languages = once(
  (): Record<string, Scanner> => ({
    ...each('js jsx mjs cjs ts tsx mts cts', { comment: SLASHES, string: SCRIPT_STRING }),
    ...each('vue svelte astro', { comment: either(MARKUP, SLASHES), string: SCRIPT_STRING }),
    ...each('c h cc cpp cxx hpp m mm cs java kt kts scala swift rs zig proto', {
      comment: SLASHES,
      string: either(/"""[\s\S]*?"""|(?<=\br#)"[\s\S]*?"(?=#)/, DOUBLE, CHARACTER),
    }),
    go: { comment: SLASHES, string: either(DOUBLE, CHARACTER, /`[^`]*`/) },
    ...each('dart groovy gradle scss less jsonc', { comment: SLASHES, string: either(TRIPLE, QUOTES) }),
    ...each('php tf hcl', { comment: either(SLASHES, /#(?!\[).*/), string: QUOTES }),
    ...each('py pyi toml ex exs', { comment: /#.*/, string: either(TRIPLE, QUOTES) }),
    ...each('rb sh bash zsh pl r yaml yml dockerfile makefile', { comment: HASH, string: QUOTES }),
    ps1: { comment: either(/<#[\s\S]*?#>/, HASH), string: /"[^"]*"|'[^']*'/ },
    css: { comment: /\/\*[\s\S]*?\*\//, string: QUOTES },
    sql: { comment: /--.*|\/\*[\s\S]*?\*\//, string: /'[^']*'/ },
    lua: { comment: /--\[\[[\s\S]*?\]\]|--.*/, string: QUOTES },
    ...each('html xml svg', { comment: MARKUP, string: /(?<==)"[^"]*"/ }),
  }),
);

/** Parsing a longer text would use up a rule's time. */
const MOST_PARSED_CHARACTERS = 300_000;
const MARKDOWN = ['md', 'mdx', 'markdown', 'mdc'];
const PLAIN_TEXT = ['txt', 'rst', 'adoc'];
const FENCE_OR_SPAN =
  /^[ \t>]*(?:[-*+] |\d+\. )?(`{3,}(?![^\n]*`)|~{3,})[\s\S]*?(?:\n[ \t>]*\1[`~]*[ \t]*\r?$|(?![\s\S]))|(?<![`\\])(`+)(?!`)(?:(?!\n\s*\n)[\s\S])*?(?<!`)\2(?!`)/gm;
const QUOTE = /^(?:[\w@$]{0,3}#*("""|'''|["'`])|(\/))/;
const BITS = { code: 1, comments: 2, strings: 4, prose: 8 };

/** A file's text as a rule with `in` sees it. The parser is loaded only if one of the regexes may match. */
export function regionOf(text: string, path: string, { rule, facts }: Pick<MatchContext, 'rule' | 'facts'>): string {
  const { regions, pattern = [], adds = [], removes = [] } = rule;
  if (!regions) return text;
  const scanned = keepOnly(regions, text, scan(text, extensionOf(path)));
  const language = text.length <= MOST_PARSED_CHARACTERS && languageOf(path);
  const mayMatch = (each: string): boolean => search([...pattern, ...adds, ...removes], each) !== undefined;
  if (!language || ![text, scanned].some(mayMatch)) return scanned;
  return keepOnly(regions, text, facts.syntax.regions(language, text));
}

/** `offset` is where the text starts in its file. */
function scan(text: string, extension: string, offset = 0): RegionSpan[] {
  const spanOf = (index: number, part: string, kind: Region): RegionSpan => ({
    start: offset + index,
    end: offset + index + part.length,
    kind,
  });
  if (PLAIN_TEXT.includes(extension)) return [spanOf(0, text, 'prose')];
  if (MARKDOWN.includes(extension)) {
    const code = [...text.matchAll(FENCE_OR_SPAN)].map((match) => spanOf(match.index, match[0], 'code'));
    return [spanOf(0, text, 'prose'), ...code];
  }
  const scanner = own(languages(), extension);
  const parts = scanner ? text.matchAll(new RegExp(`(${scanner.comment.source})|${scanner.string.source}`, 'g')) : [];
  return [...parts].flatMap(({ 0: part, 1: comment, index }) => [
    spanOf(index, part, comment ? 'comments' : 'strings'),
    ...[...(part.startsWith('`') ? part.matchAll(/\$\{[^{}]*\}/g) : [])].flatMap((hole) => [
      spanOf(index + hole.index, hole[0], 'code'),
      ...scan(hole[0], 'js', offset + index + hole.index),
    ]),
  ]);
}

/** The text with all else turned to spaces. Lines and offsets stay as they are. */
function keepOnly(regions: Region[], text: string, spans: RegionSpan[]): string {
  const marks = new Uint8Array(text.length).fill(BITS.code);
  for (const { start, end, kind } of spans) {
    // `in: code` takes all of a document, as it does of any file in an unknown language.
    marks.fill(kind === 'prose' ? BITS.prose | BITS.code : BITS[kind], start, end);
    // A string's quotes are code too.
    const [opening = '', quote, slash] = (kind === 'strings' && QUOTE.exec(text.slice(start, start + 12))) || [];
    const closing = quote ?? slash;
    if (!closing || !text.startsWith(closing, end - closing.length)) continue;
    marks.fill(BITS.strings | BITS.code, start, start + opening.length);
    marks.fill(BITS.strings | BITS.code, end - closing.length, end);
  }
  const wanted = regions.reduce((bits, region) => bits | BITS[region], 0);
  const isKept = (at: number): boolean => ((marks[at] ?? 0) & wanted) !== 0;
  const runs: string[] = [];
  for (let [start, at] = [0, 1]; at <= text.length; at++) {
    if (at < text.length && isKept(at) === isKept(start)) continue;
    const run = text.slice(start, at);
    runs.push(isKept(start) ? run : run.replace(/[^\r\n]+/g, (part) => ' '.repeat(part.length)));
    start = at;
  }
  return runs.join('');
}
