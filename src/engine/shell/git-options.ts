import { listed, VALUE_FLAGS } from './options.ts';
import type { ReadOptions } from './read-options.ts';
import { readOptions } from './read-options.ts';
import type { SimpleCommand } from './shell-line.ts';

export interface GitCommand {
  /** The options before the subcommand. */
  global: ReadOptions;
  subcommand: string;
  /** The words after it. */
  words: string[];
}

export function gitOptions({ words }: SimpleCommand): GitCommand {
  const { git: values } = VALUE_FLAGS;
  let at = 0;
  for (let word = words[at]; word?.startsWith('-'); word = words[at]) at += listed(values, word) ? 2 : 1;
  return { global: readOptions(words.slice(0, at), values), subcommand: words[at] ?? '', words: words.slice(at + 1) };
}
