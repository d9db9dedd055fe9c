import { pause, targetStats } from '../util/files.ts';
import { readLines } from '../util/lines.ts';

const TAIL_BYTES = 4 << 20;
const WAITS_MS = [0, 10, 30, 60, 150, 300];

/** What `search` finds in a transcript's last lines. An agent writes them late, so it is tried for half a second. */
export function searchTail<T>(file: string, search: (lines: Iterable<Buffer>) => T | undefined): T | undefined {
  for (const ms of file ? WAITS_MS : []) {
    pause(ms);
    const found = search(readLines(file, Math.max((targetStats(file)?.size ?? 0) - TAIL_BYTES, 0)));
    if (found !== undefined) return found;
  }
  return undefined;
}
