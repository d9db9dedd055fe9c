// The server's end of the FIFOs that hooks/fast asks through. A shell claims a slot by writing its pid to `N.claim`.

import { constants, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { basename, join } from 'node:path';
import { attempt } from '../util/errors.ts';
import { listDir, readText, targetStats } from '../util/files.ts';
import { isAlive } from '../util/is-alive.ts';
import { afterWatcherEvents } from '../util/quiet-folders.ts';
import { forgetChanged } from '../util/while-unchanged.ts';

export interface SlotQuestion {
  /** What the answer depends on in the asker's environment. */
  key: string;
  cwd: string;
  payload: string;
}

const [START, BETWEEN, END] = ['\x01', '\x02', '\x03'];
const LONGEST_CLAIMING_MS = 10_000;
const BOTH_WAYS = constants.O_RDWR | constants.O_NONBLOCK;

/** Answers the questions of every slot in the folder. Returns a function that frees the slots whose shells have ended. */
export function openSlots(dir: string, isIdle: (question: SlotQuestion) => Promise<boolean>): () => void {
  const slots = listDir(dir).flatMap(({ name }) => (name.endsWith('.ask') ? join(dir, basename(name, '.ask')) : []));
  const replies = new Map(slots.map((slot) => [slot, openSync(`${slot}.reply`, BOTH_WAYS)]));
  const unread = Buffer.alloc(1024);

  const freeSlots = (): void => {
    for (const [slot, reply] of replies) {
      if (!isAbandoned(`${slot}.claim`)) continue;
      attempt(() => readSync(reply, unread));
      attempt(() => unlinkSync(`${slot}.claim`));
    }
  };

  for (const [slot, reply] of replies) {
    let received = '';
    const asks = new Socket({ fd: openSync(`${slot}.ask`, BOTH_WAYS), writable: false });
    const take = async (text: string): Promise<void> => {
      if (text.includes(START)) forgetChanged();
      // A shell may have left half a question before this one.
      received = text.includes(START) ? text.slice(text.lastIndexOf(START) + 1) : received + text;
      if (!received.endsWith(END)) return;
      const [asker, key = '', cwd = '', payload = '', more] = received.slice(0, -1).split(BETWEEN);
      received = '';
      const isYes = more === undefined && (await isIdle({ key, cwd, payload }));
      writeSync(reply, isYes ? `nothing ${asker}\n` : '\n');
      freeSlots();
    };
    asks.setEncoding('utf8').on('data', (text: string) => afterWatcherEvents(() => take(text)));
  }
  return freeSlots;
}

function isAbandoned(claim: string): boolean {
  const asker = readText(claim);
  // A shell may be killed between making its claim and writing to it.
  if (asker === '') return Date.now() - (targetStats(claim)?.mtimeMs ?? Infinity) > LONGEST_CLAIMING_MS;
  return asker !== undefined && !isAlive(Number(asker));
}
