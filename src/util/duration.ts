const UNIT_MS: Record<string, number> = { h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

/** The longest that a script, a check, or all checks of one event may run. */
export const LONGEST_RUN_MS = 4 * 3_600_000;

export const DEFAULT_CHECK_MS = 60_000;

/** Reads `90s`, `1h30m` or a number of seconds as milliseconds, or says what is wrong with it. */
export function readTimeout(written: string): { ms: number } | { fault: string } {
  const text = written
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^[\d.]+$/, '$&s');
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?)(ms|h|m|s)/gy)];
  const ms = parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (UNIT_MS[unit] ?? 0), 0);
  if (ms < 1 || parts.map(([part]) => part).join('') !== text) {
    return { fault: `timeout "${written}" is not a duration. Write it like 90s, 5m or 1h30m.` };
  }
  return ms > LONGEST_RUN_MS ? { fault: `timeout "${written}" is too long. Use at most 4h.` } : { ms };
}

export function formatDuration(ms: number): string {
  const [unit, size] = Object.entries(UNIT_MS).find(([, size]) => ms % size === 0) ?? ['ms', 1];
  return `${ms / size}${unit}`;
}
