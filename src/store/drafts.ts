// The drafts that `hookify test` has passed, so that `hookify new --tested` can save them without their text being sent again.

import { attempt } from '../util/errors.ts';
import { readText, writeAtomic } from '../util/files.ts';
import { sha256 } from '../util/sha256.ts';
import { statePath } from './state.ts';

const KEY_LENGTH = 32;

/** Returns the key, or undefined if nothing can be written. */
export function keepDraft(text: string): string | undefined {
  const key = sha256(text).slice(0, KEY_LENGTH);
  attempt(() => writeAtomic(statePath('drafts', key), text));
  return readDraft(key) === undefined ? undefined : key;
}

/** The drafts of one key, or of several that are joined by commas. */
export function testedDraft(keys: string): string | undefined {
  const texts = keys.split(',').map(readDraft);
  return texts.includes(undefined) ? undefined : texts.join('');
}

/** The key is the text's hash, so the text that the user was told of cannot be swapped for another. */
function readDraft(key: string): string | undefined {
  const text = /^[\da-f]+$/.test(key) ? readText(statePath('drafts', key)) : undefined;
  return text !== undefined && sha256(text).slice(0, KEY_LENGTH) === key ? text : undefined;
}
