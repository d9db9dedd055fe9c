// Where the comments and strings of the common languages are. This is no parser: a mistake here misreads one line at most.

import { each, own } from '../../util/json.ts';
import { once } from '../../util/once.ts';
import { baseName } from '../paths.ts';
import type { Region } from '../rule.ts';

type Syntax = { comment: RegExp; string: RegExp };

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
  (): Record<string, Syntax> => ({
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

/** The text with all but its code, or all but its comments, turned to spaces. Lines and offsets stay as they are. */
export function onlyIn(region: Region | undefined, text: string, path: string): string {
  if (!region) return text;
  const syntax = own(languages(), baseName(path).toLowerCase().split('.').at(-1) ?? '');
  if (!syntax) return region === 'code' ? text : blank(text);
  const parts = new RegExp(`(${syntax.comment.source})|${syntax.string.source}`, 'g');
  if (region === 'code') return text.replace(parts, (part, comment) => (comment ? blank(part) : emptied(part)));

  let kept = '';
  for (const { 1: comment, index } of text.matchAll(parts)) {
    if (comment) kept += blank(text.slice(kept.length, index)) + comment;
  }
  return kept + blank(text.slice(kept.length));
}

/** A string keeps its quotes, and a template the code in it. */
function emptied(string: string): string {
  const pieces = string.slice(1, -1).split(string.startsWith('`') ? /(\$\{[^{}]*\})/ : /$^/);
  return (
    string.charAt(0) +
    pieces.map((piece, i) => (i % 2 ? onlyIn('code', piece, '.js') : blank(piece))).join('') +
    string.slice(-1)
  );
}

function blank(text: string): string {
  return text.replace(/[^\r\n]+/g, (run) => ' '.repeat(run.length));
}
