import { createHash } from 'node:crypto';
import { isObject } from '../../util/json.ts';
import { compareText } from '../../util/text.ts';

/** A hash of a JSON value that ignores the order of keys. Trust is stored as these, so it must never change. */
export function digestOf(value: unknown): string {
  const canonical = JSON.stringify(value, (_, item: unknown) =>
    isObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => compareText(a, b))) : item,
  );
  return createHash('sha256').update(canonical).digest('hex').slice(0, 32);
}
