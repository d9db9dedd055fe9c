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

/** Why a file operation failed, without the system call and the path that Node adds. */
export function fileErrorText(error: unknown): string {
  return errorText(error).split(',')[0] as string;
}
