// A text on stdin may hold several rules, one after another, if each has a `name`.

import { resolve } from 'node:path';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { LARGEST_FILE_BYTES } from '../rules/source.ts';
import { decode } from '../util/encoding.ts';
import { sha256 } from '../util/sha256.ts';
import { type LintedRule, lintDraft } from './lint-deep.ts';

export type LintedDraft = LintedRule & { bytes: Buffer };

const NAMED_FRONTMATTER =
  /^---[ \t]*\r?\n(?=(?:(?!---).*\r?\n)*?name[ \t]*:)(?=(?:(?!---).*\r?\n)*?event[ \t]*:)(?:(?!---).*\r?\n)+---[ \t]*$/gm;

/** With `name`, it is one rule, whatever its message holds. */
export function lintDrafts(bytes: Buffer, book: Rulebook, name?: string): LintedDraft[] {
  const { text } = decode(bytes.subarray(0, LARGEST_FILE_BYTES));
  const isFenced = (at: number): boolean => (text.slice(0, at).match(/^```/gm)?.length ?? 0) % 2 === 1;
  const found = name === undefined && bytes.length <= LARGEST_FILE_BYTES ? [...text.matchAll(NAMED_FRONTMATTER)] : [];
  const starts = found.map(({ index }) => index).filter((at) => !isFenced(at));
  if (starts.length < 2 || text.slice(0, starts[0]).trim() !== '')
    return [{ ...lintDraft(bytes, book, { name }), bytes }];
  return starts.map((start, i) => {
    const piece = Buffer.from(`${text.slice(start, starts[i + 1]).trimEnd()}\n`);
    return { ...lintDraft(piece, book, { file: resolve(`draft ${i + 1}`) }), bytes: piece };
  });
}

/** What a draft is known by, between the hook that shows it and the command that saves it. */
export function draftKey(text: string): string {
  return sha256(text.replaceAll('\r\n', '\n').trim());
}
