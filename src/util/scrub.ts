import { tokenSource } from './secret-shapes.ts';
import { excerpt } from './text.ts';

export const REDACTED = '[redacted]';

/** Wider than the shapes that are sure: here a part of a token, a test key or a JWT goes too. */
const LIKE_TOKENS =
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_|hf_|pypi-|sk-|[sr]k_(?:live|test)_|whsec_|xox[a-z]-|AIza|SG\.|eyJ)[\w.+/=-]{16,}|\b(?:AKIA|ASIA)[A-Z0-9]{16}|-----BEGIN [A-Z ]*PRIVATE KEY[\s\S]*?(?:-----END [A-Z ]*-----|$)/g;
const LONG_WORD = /[\w+=~-]{20}|[\w+/]{40}/;
const VALUE = String.raw`(?:"[^"]*"?|'[^']*'?|[^\s;&|]+)`;
const NAME = String.raw`(?:secret|token|passw(?:or)?d|passphrase|credential|(?:api|access|private)[_-]?key|(?:_key|_pass|_pwd|_pat|auth)\b)[\w-]{0,40}`;
const LABELLED = `(${NAME}["']?\\s*[=:]\\s*|--[\\w-]{0,40}${NAME}\\s+|\\b(?:bearer|authorization:\\s*\\w+)\\s+|\\s(?:-u|--user)\\s+[^\\s:]+:)${VALUE}`;

/** Removes token shapes, secret-looking assignments and passwords in URLs. */
export function scrub(text: string): string {
  // Compiling the shapes takes longer than the rest of a hook's work.
  const known = LONG_WORD.test(text) ? text.replace(new RegExp(tokenSource(), 'g'), REDACTED) : text;
  return known
    .replace(LIKE_TOKENS, REDACTED)
    .replace(new RegExp(LABELLED, 'gi'), `$1${REDACTED}`)
    .replace(/(:\/\/[^\s:/@]*:)[^\s/@]+@/g, `$1${REDACTED}@`);
}

/** Scrubs before it cuts, so that the cut cannot leave half a token behind. */
export function safeExcerpt(text: string, length: number): string {
  // A slice of a string keeps the whole of it in memory, and a copy does not.
  return Buffer.from(excerpt(scrub(text.slice(0, length * 16)), length)).toString();
}
