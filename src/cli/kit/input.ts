import { readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { createInterface } from 'node:readline/promises';
import { InvalidArgumentError, Option } from 'commander';
import { FILE_SCOPES } from '../../rules/places.ts';
import { decode } from '../../util/encoding.ts';
import { parseJson } from '../../util/json.ts';

export class UsageError extends Error {}

const FIRST_BYTE_MS = 250;

export function scopeOption(description: string, fallback?: string, scopes: readonly string[] = FILE_SCOPES): Option {
  return new Option('--scope <scope>', description).choices(scopes).default(fallback);
}

export function jsonOption(): Option {
  return new Option('--json', 'print JSON');
}

export function positiveNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Use a whole number from 1 up.');
  return Number(text);
}

export async function readStdin(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}

/** The JSON in a file, or with "-" on stdin. Undefined if it does not parse. */
export async function readJsonInput(file: string): Promise<unknown> {
  return parseJson(decode(file === '-' ? await readStdin() : readFileSync(file)).text);
}

/** A draft that was piped in without a `-`. A pipe that stays silent, as in many a CI job, is not waited for. */
export async function pipedDraft(): Promise<Buffer | undefined> {
  if (process.stdin.isTTY) return undefined;
  const spoke = await new Promise<boolean>((resolve) => {
    // One more turn of the event loop, in case this process was not running while the time passed.
    const timer = setTimeout(() => setImmediate(resolve, false), FIRST_BYTE_MS);
    const settle = (): void => {
      clearTimeout(timer);
      resolve(process.stdin.readableLength > 0);
    };
    process.stdin.once('readable', settle).once('error', settle);
  });
  // For a file this would close descriptor 0, and Node 24 aborts when the next file to get it is closed.
  if (!spoke && process.stdin instanceof Socket) process.stdin.destroy();
  const bytes = spoke ? await readStdin() : undefined;
  return bytes && /^\s*---/.test(decode(bytes).text) ? bytes : undefined;
}

/** Throws unless the user agrees, at a terminal or with --yes. */
export async function confirm(question: string, yes: boolean | undefined): Promise<void> {
  if (yes) return;
  if (!process.stdin.isTTY)
    throw new UsageError('there is no terminal to ask at, so nothing was changed. To go ahead, add --yes.');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).finally(() => terminal.close());
  if (!/^y(?:es)?$/i.test(answer.trim())) throw new Error('nothing was changed.');
}
