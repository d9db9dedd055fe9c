/** The result of something that may fail without it mattering why. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function errorText(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}
