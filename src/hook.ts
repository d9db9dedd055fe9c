// The hook: a payload on stdin, one answer or nothing on stdout, and always exit 0.
// This file is compiled on every run, so all else is in bundles that load from kept bytecode.
import './hook/old-node.ts';
import { readSync, writeSync } from 'node:fs';
import { openLoader } from './store/bytecode.ts';

const LARGEST_PAYLOAD_BYTES = 64 * 1024 * 1024;
const CHUNK_BYTES = 1 << 16;

async function main(): Promise<void> {
  const { text, whole } = readStdin();
  if (process.env.HOOKIFY_DISABLE === '1') return;
  // Each kind of event runs other functions, and it is quickest to load only those.
  const loader = openLoader(`${peek(text, 'hook_event_name')}-${peek(text, 'tool_name')}`);
  const { handle, refuseOversized } = loader.load('./main.cjs') as typeof import('./hook/handle.ts');
  const options = { [process.argv[2] ?? '']: process.argv[3] };
  const answer = whole ? await handle(text, options) : refuseOversized(peek(text, 'hook_event_name'), options);
  if (answer) writeStdout(JSON.stringify(answer));
  loader.save();
  // All output is written. Left to wind down, Node would first spend 3 ms collecting garbage.
  process.exit(0);
}

/** A name near the start of the payload, without parsing it. */
function peek(text: string, key: string): string {
  const at = text.slice(0, CHUNK_BYTES).indexOf(`"${key}"`);
  return at < 0 ? '' : (text.slice(at, at + 80).split('"')[3] ?? '');
}

// Descriptors are used directly, because setting up `process.stdin` or `process.stdout` takes 2 ms each.
function readStdin(): { text: string; whole: boolean } {
  let buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let length = 0;
  for (;;) {
    // Past the limit the rest is read over the last chunk, so that the writer is not left with a broken pipe.
    const at = Math.min(length, LARGEST_PAYLOAD_BYTES);
    if (at === buffer.length) buffer = Buffer.concat([buffer], Math.min(at * 4, LARGEST_PAYLOAD_BYTES + CHUNK_BYTES));
    const count = whenReady(() => readSync(0, buffer, at, buffer.length - at, null));
    if (count === 0) break;
    length += count;
  }
  const whole = length <= LARGEST_PAYLOAD_BYTES;
  return { text: buffer.toString('utf8', 0, whole ? length : CHUNK_BYTES), whole };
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

// `handle` answers for its own faults. What is left is a broken pipe or a damaged install.
main().catch((error: unknown) => {
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
  writeStdout(
    JSON.stringify({ systemMessage: `hookify cannot start, so no rule is enforced. Reinstall it. (${error})` }),
  );
});
