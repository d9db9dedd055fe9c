// Finds a rule's sentence in its instruction file. This runs in the hook, so it needs no parser of markdown.

import { composed } from '../util/text.ts';
import type { MatchContext } from './match-context.ts';
import { inside, resolve } from './paths.ts';
import type { Rule } from './rule.ts';
import type { Facts } from './world.ts';

const LINE_MARKS = /^(?:[^\S\n]|>|(?:[-*+]|\d+[.)]|#+|\[[ xX]\])(?!\S))*(?:`{3,}[^`\n]*$)?/gm;
const NOT_SHOWN = /^---\n[\s\S]*?\n---(?=\n|$)|<!--[\s\S]*?-->/g;

/** The text without its frontmatter and comments, and with each line at its own number. */
export function shownText(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(NOT_SHOWN, (hidden) => hidden.replace(/[^\n]/g, ''));
}

/** What is compared: the text without spacing, list marks and emphasis. */
export function bareWords(text: string): string {
  return composed(withoutLineMarks(text).replace(/[\s*_`|]/g, ''));
}

export function withoutLineMarks(text: string): string {
  return text.replace(LINE_MARKS, '');
}

/** Makes a finder of the line that a quote starts on. */
export function quoteFinder(text: string): (quote: string) => number | undefined {
  const lines = shownText(text).split('\n').map(bareWords);
  const whole = lines.join('');
  return (quote) => {
    let at = bareWords(quote) ? whole.indexOf(bareWords(quote)) : -1;
    for (const [i, { length }] of at < 0 ? [] : lines.entries()) {
      if (at < length) return i + 1;
      at -= length;
    }
    return undefined;
  };
}

/** A repository may point only at a file of its own, which is markdown or is not ignored. The path has its links resolved. */
export function instructionFile(path: string, root: string, facts: Facts): string | undefined {
  const real = facts.realPath(path);
  const name = inside(facts.checkout(root)?.top ?? facts.realPath(root), real);
  const isOwn = name !== undefined && !/(?:^|\/)\.git(?:\/|$)/i.test(name);
  return isOwn && (/\.(?:md|mdx|mdc|markdown)$/i.test(real) || !facts.work.isIgnored(real)) ? real : undefined;
}

/** The file that a rule's `source` names, if that may be read. */
export function sourceOf({ source, quotes, root, scope }: Rule, facts: Facts): string | undefined {
  if (source === undefined || !quotes) return undefined;
  const path = resolve(root, source, facts.home);
  return scope === 'user' ? facts.realPath(path) : instructionFile(path, root, facts);
}

/** Where the rule's reason is written, for its message. */
export function citeSource({ rule, facts }: MatchContext): string {
  const file = sourceOf(rule, facts);
  const find = file && quoteFinder(facts.disk.text(file) ?? '');
  const line = find && rule.quotes?.map(find).find(Boolean);
  return line ? `From ${rule.source}:${line}` : '';
}
