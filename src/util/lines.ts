import { closeSync, constants, openSync, readSync } from 'node:fs';
import { leaveToHook } from './in-server.ts';

const CHUNK_BYTES = 1 << 18;
const LONGEST_FOR_SERVER = 1 << 20;
/** Buffers are passed on, as the garbage collector would let hundreds pile up during a replay. */
const spare: Buffer[] = [];

/** A file's lines, in constant memory. Each is valid until the next is asked for. A missing file has none. */
export function* readLines(file: string, offset = 0): Generator<Buffer> {
  let position = offset;
  let fd: number | undefined;
  let buffer = spare.pop() ?? Buffer.allocUnsafe(CHUNK_BYTES);
  let kept = 0;
  const read = (): number => {
    try {
      fd ??= openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
      const count = readSync(fd, buffer, kept, buffer.length - kept, position);
      position += count;
      return count;
    } catch {
      return 0;
    }
  };
  try {
    for (let count = read(); count > 0; count = read()) {
      // The server leaves a long file to the hook, which may have to read it anyway.
      if (position - offset > LONGEST_FOR_SERVER) leaveToHook();
      const filled = buffer.subarray(0, kept + count);
      let start = 0;
      for (let end = filled.indexOf(10, kept); end >= 0; end = filled.indexOf(10, start)) {
        if (end > start) yield filled.subarray(start, end);
        start = end + 1;
      }
      if (start === 0 && filled.length === buffer.length) buffer = Buffer.allocUnsafe(buffer.length * 2);
      kept = filled.copy(buffer, 0, start);
    }
    if (kept > 0) yield buffer.subarray(0, kept);
  } finally {
    spare.push(buffer);
    if (fd !== undefined) closeSync(fd);
  }
}
