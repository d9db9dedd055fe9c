import { listed } from './options.ts';
import { splitCluster } from './read-arguments.ts';

/** A command's words, read as `getopt` would. */
export interface ReadOptions {
  operands: string[];
  /** Each flag that is there, with its values. */
  flags: Map<string, string[]>;
}

/** `values` lists the flags that take one. `optional` lists those whose value counts only if it is glued on, as in `-i.bak`. */
export function readOptions(words: readonly string[], values = '', optional = ''): ReadOptions {
  const read: ReadOptions = { operands: [], flags: new Map() };
  const add = (flag: string, value: string): unknown => read.flags.set(flag, [...(read.flags.get(flag) ?? []), value]);
  const queue = words.toReversed();
  for (let word = queue.pop(); word !== undefined; word = queue.pop()) {
    if (word === '--') read.operands.push(...queue.splice(0).reverse());
    else if (word.length < 2 || !word.startsWith('-')) read.operands.push(word);
    else if (word.startsWith('--')) {
      const [flag = '', ...value] = word.split('=');
      add(flag, value.length === 0 && listed(values, flag) ? (queue.pop() ?? '') : value.join('='));
    } else {
      const { letters, glued } = splitCluster(word, `${values} ${optional}`);
      for (const letter of letters.slice(0, -1)) add(letter, '');
      const last = letters.at(-1) ?? word;
      add(last, !glued && listed(values, last) ? (queue.pop() ?? '') : glued);
    }
  }
  return read;
}

/** The values of all the listed flags. A flag that takes none has ''. */
export function valuesOf({ flags }: ReadOptions, list: string | undefined): string[] {
  return list?.split(' ').flatMap((flag) => flags.get(flag) ?? []) ?? [];
}

export function hasOption(options: ReadOptions, list: string | undefined): boolean {
  return valuesOf(options, list).length > 0;
}
