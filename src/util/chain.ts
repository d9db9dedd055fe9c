/** A list that shares its older items with the lists that it grew from, so that n versions take the room of one. */
export type Chain<T> = { item: T; earlier: Chain<T> } | undefined;

export function extended<T>(chain: Chain<T>, items: readonly T[]): Chain<T> {
  return items.reduce<Chain<T>>((earlier, item) => ({ item, earlier }), chain);
}

export function* newestFirst<T>(chain: Chain<T>): Generator<T> {
  for (let link = chain; link; link = link.earlier) yield link.item;
}
