// A session's warm process, which hooks/fast starts and asks. Its only power is to say that the hook would do nothing.

import { existsSync, realpathSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { handle } from '../hook/handle.ts';
import { attempt } from '../util/errors.ts';
import { readText } from '../util/files.ts';
import { doesNothing } from '../util/in-server.ts';
import { isAlive } from '../util/is-alive.ts';
import { sealNode } from './seal.ts';
import { openSelfTest } from './self-test.ts';
import { openSlots, type SlotQuestion } from './slots.ts';

const GIVES_UP_MS = 50;
const LONGEST_IDLE_MS = 30 * 60_000;
/** After this long with no question from its own environment, the server ends, so that one with the new environment can start. */
const MAKES_WAY_MS = 5000;

const [, script = '', dir = '', host, shell = ''] = process.argv;
const pidFile = join(dir, 'pid');
const build = (): string | undefined => attempt(() => `${realpathSync.native(script)} ${statSync(script).ctimeMs}`);
const ownBuild = build();
const watchdog = process.ppid;
const selfTest = openSelfTest(dir, shell);
let isPublished = false;
let lastAsked = Date.now();

/** A folder that was removed may have been made again, for another server. */
const ownsFolder = (): boolean => Number(readText(pidFile)) === process.pid;

function end(): never {
  if (ownsFolder()) attempt(() => rmSync(dir, { recursive: true }));
  process.exit(0);
}

async function isIdle({ key, cwd, payload }: SlotQuestion): Promise<boolean> {
  if (!isPublished) return selfTest.answer(payload);
  const isOurs = key === process.env.HOOKIFY_KEY;
  if (build() !== ownBuild || (!isOurs && Date.now() - lastAsked > MAKES_WAY_MS)) end();
  if (!isOurs) return false;
  lastAsked = Date.now();
  return doesNothing(() => {
    process.chdir(cwd);
    return handle(payload);
  }, GIVES_UP_MS);
}

sealNode();
const freeSlots = openSlots(dir, isIdle);
for (const ending of ['SIGHUP', 'SIGINT', 'SIGTERM', 'uncaughtException']) process.on(ending, end);
setInterval(() => {
  const isWanted = isAlive(Number(host)) && process.ppid === watchdog && Date.now() - lastAsked < LONGEST_IDLE_MS;
  if (!isWanted || (isPublished && !ownsFolder()) || build() !== ownBuild) end();
  process.kill(watchdog, 'SIGWINCH');
  freeSlots();
}, 1000);

// The server starts in its folder. Relative paths cannot reach one that was made again under the same name.
void selfTest.run().then((failure) => {
  symlinkSync(`/proc/${watchdog}/cwd`, 'watchdog');
  const isUnseen = existsSync('/proc/self') && attempt(() => realpathSync.native('watchdog')) !== process.cwd();
  const fault = failure ?? (isUnseen && '/proc does not show the processes of this session');
  if (fault) {
    writeFileSync('failed', fault);
    end();
  }
  writeFileSync('pid', `${process.pid}\n`, { flag: 'wx' });
  isPublished = true;
});
