// The hook: a payload on stdin, one answer or nothing on stdout, and always exit 0.
import { readSync, writeSync } from 'node:fs';
import { handle, LARGEST_PAYLOAD_BYTES, refuseOversized } from './app/handle.ts';

async function main(): Promise<void> {
  const { text, whole } = readStdin();
  if (process.env.HOOKIFY_DISABLE === '1') return;
  const carried = process.argv[2] === '--rules' ? process.argv[3] : undefined;
  const answer = whole ? await handle(text, carried) : refuseOversized(text);
  if (answer) writeStdout(JSON.stringify(answer));
}

// Descriptors are used directly, because setting up `process.stdin` or `process.stdout` takes 2 ms each.
function readStdin(): { text: string; whole: boolean } {
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(1 << 16);
  let total = 0;
  const read = (): number => whenReady(() => readSync(0, buffer, 0, buffer.length, null));
  for (let count = read(); count > 0; count = read()) {
    total += count;
    if (total <= LARGEST_PAYLOAD_BYTES) chunks.push(Buffer.from(buffer.subarray(0, count)));
  }
  const whole = total <= LARGEST_PAYLOAD_BYTES;
  return { text: Buffer.concat(whole ? chunks : chunks.slice(0, 2)).toString(), whole };
}

function writeStdout(text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(1, bytes, done));
}

/** Retries while a non-blocking pipe is not ready. Windows reports the end of a pipe as an error. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

// `handle` answers for its own faults. What is left is a broken pipe, with nobody at the other end to tell.
main().catch(() => {});
