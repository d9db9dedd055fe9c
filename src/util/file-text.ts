import { readFileSync } from 'node:fs';
import { decode } from './encoding.ts';
import { attempt } from './errors.ts';
import { targetStats } from './files.ts';

export const LARGEST_TEXT_BYTES = 5 * 1024 * 1024;

/** Undefined if the file is missing, binary or too large. */
export function fileText(path: string): string | undefined {
  const stats = targetStats(path);
  return stats?.isFile() && stats.size <= LARGEST_TEXT_BYTES ? attempt(() => asText(readFileSync(path))) : undefined;
}

/** As for git, a zero byte near the start makes a file binary, unless a byte-order mark explains it. */
export function asText(bytes: Buffer): string | undefined {
  const isUtf16 = bytes.length > 1 && [0xfffe, 0xfeff].includes(bytes.readUInt16BE(0));
  return !isUtf16 && bytes.subarray(0, 8000).includes(0) ? undefined : decode(bytes).text;
}

/** Git may have changed a file's line ends on the way to the work tree. */
export function isSameText(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && (a === b || a.replaceAll('\r\n', '\n') === b.replaceAll('\r\n', '\n'));
}
