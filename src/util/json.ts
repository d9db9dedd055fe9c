export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** `table[key]` for a key that a user chose: `constructor` is not in every table. */
export function own<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** The same value under several keys, which are joined by spaces. */
export function each<T>(keys: string, value: T): Record<string, T> {
  return Object.fromEntries(keys.split(' ').map((key) => [key, value]));
}

/** Sets the value at a path of keys, making objects on the way. */
export function putIn(data: JsonObject, [key = '', ...rest]: readonly string[], value: unknown): void {
  if (key === '__proto__') return;
  data[key] = rest.length === 0 ? value : asObject(own(data, key));
  if (rest.length > 0) putIn(data[key] as JsonObject, rest, value);
}
