// Shells and kernels differ in how they treat FIFOs. So before any hook relies on a new server, the real hook line asks it.

import { spawn } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { commandFor } from '../hosts/claude/hooks-files.ts';
import { attempt } from '../util/errors.ts';

interface RoundTrip {
  name: string;
  bytes: number;
  /** The server's reply. After a no, the line must go on to start Node. */
  isIdle: boolean;
}

const ROUND_TRIPS: RoundTrip[] = [
  { name: 'a small payload', bytes: 100, isIdle: true },
  { name: 'a payload of 60 KB', bytes: 60_000, isIdle: true },
  { name: 'a call that needs the hook', bytes: 100, isIdle: false },
];
/** A little longer than hooks/fast waits for a reply. */
const DEADLINE_MS = 5000;

export interface SelfTest {
  /** The server's reply to a question that arrives during the test. */
  answer(payload: string): boolean;
  /** Says what went wrong, if anything did. */
  run(): Promise<string | undefined>;
}

/** `hookShell` is the `$0` of the hook that started the server. */
export function openSelfTest(dir: string, hookShell: string): SelfTest {
  const shell = isAbsolute(hookShell) ? hookShell : '/bin/sh';
  let [received, reply] = ['', false];
  return {
    answer(payload) {
      received = payload;
      return reply;
    },
    async run() {
      for (const { name, bytes, isIdle } of ROUND_TRIPS) {
        const payload = JSON.stringify({ text: '%s \\c é'.padEnd(bytes, '.') });
        [received, reply] = ['', isIdle];
        const code = await runHookLine(shell, dir, payload);
        if (code === undefined) return `${shell} did not finish ${name} within ${DEADLINE_MS / 1000} seconds`;
        if (received !== payload) return `${shell} did not deliver ${name} whole`;
        if ((code === 0) !== isIdle) return `${shell} did not act on the reply to ${name}`;
      }
      return undefined;
    },
  };
}

/** The exit code, or undefined if there was none in time. Node refuses the made-up option, so 0 means that it was not started. */
function runHookLine(shell: string, dir: string, payload: string): Promise<number | undefined> {
  const env = { ...process.env, HOOKIFY_SELF_TEST: dir, NODE_OPTIONS: '--hookify-self-test' };
  const child = spawn(shell, ['-c', commandFor('PreToolUse')], {
    env,
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const kill = (): void => attempt(() => void process.kill(-Number(child.pid), 'SIGKILL'));
  const timer = setTimeout(kill, DEADLINE_MS);
  process.once('exit', kill);
  child.stdin.on('error', () => {}).end(payload);
  return new Promise<number | undefined>((resolve) => {
    child.on('error', () => resolve(undefined)).on('exit', (code) => resolve(code ?? undefined));
  }).finally(() => {
    clearTimeout(timer);
    process.off('exit', kill);
  });
}
