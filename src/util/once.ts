/** Does the work at the first call, and gives the same result ever after. */
export function once<T>(work: () => T): () => T {
  let done: { result: T } | undefined;
  return () => {
    done ??= { result: work() };
    return done.result;
  };
}

/** The same for each key. It forgets all now and then, so that a long history or replay does not pile up in memory. */
export function remembering<T>(work: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (known.has(key)) return known.get(key) as T;
    if (known.size > 500) known.clear();
    return known.set(key, work(key)).get(key) as T;
  };
}

/** The same for each object, for as long as that lives. */
export function rememberingFor<K extends object, T>(work: (key: K) => T): (key: K) => T {
  const known = new WeakMap<K, T>();
  return (key) => known.get(key) ?? (known.set(key, work(key)).get(key) as T);
}
