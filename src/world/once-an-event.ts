import type { World } from '../engine/world.ts';

/** A counter that gives the same number however often one event asks. */
export function onceAnEvent(count: World['count']): World['count'] {
  const counted = new Map<string, number | undefined>();
  return (key, period) => {
    if (!counted.has(key)) counted.set(key, count(key, period));
    return counted.get(key);
  };
}
