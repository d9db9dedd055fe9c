// A session's memory, as lines that are only ever appended. A hook appends its line and then counts those before it,
// so parallel hooks agree on who came first without a lock.

import type { Invocation, Period } from '../engine/world.ts';
import type { CompletedCall } from '../hosts/claude/completed-call.ts';
import { appendLine, readText } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { isObject, parseJson } from '../util/json.ts';
import { scrub } from '../util/scrub.ts';
import type { Totals } from './journal-totals.ts';
import { openTotals } from './journal-totals.ts';
import { statePath } from './state.ts';

export interface Journal {
  startTurn(): void;
  /** When the user last sent a prompt, or 0. */
  turnStart(): number;
  markCompacted(): void;
  count(key: string, period: Period): number | undefined;
  /** Notes the keys, and returns those that are new to the session. */
  note(keys: string[]): string[];
  isNoted(key: string): boolean;
  /** True for the first of several runtimes to claim the same occurrence of a key. */
  claim(key: string, runtime: string): boolean;
  addInvocation(invocation: Invocation): void;
  invocations(): Invocation[];
  addCompletedCall(completed: CompletedCall): void;
  completedCalls(): CompletedCall[];
}

const LONGEST_CALL = 8000;

/** Tells apart the lines that one process writes in one millisecond. */
let serial = 0;

export function openJournal(session: string): Journal {
  const name = fingerprint(session);
  const file = statePath('sessions', `${name}.v1.log`);
  const callsFile = statePath('sessions', `${name}.v1.deeds.jsonl`);
  const totals = openTotals(file);

  /** Appends a line, and returns what the lines before it come to. */
  const enter = (words: string): Totals | undefined => {
    const line = `${words} ${process.pid}.${Date.now()}.${serial++};`;
    totals.open();
    return appendLine(file, line) ? totals.before(line) : undefined;
  };
  const notAmong = (known: Totals | undefined, keys: string[]): string[] =>
    keys.filter((key) => !known?.noted[fingerprint(key)]);

  return {
    startTurn: () => void appendLine(file, `turn ${Date.now()}`),
    turnStart: () => totals.now().turnStart,
    markCompacted: () => void appendLine(file, 'compacted'),
    count(key, period) {
      const earlier = enter(`count ${fingerprint(key)} ${period}`);
      return earlier && (earlier.counts[period][fingerprint(key)] ?? 0) + 1;
    },
    note(keys) {
      const fresh = keys.length > 0 ? notAmong(totals.now(), keys) : [];
      return fresh.length > 0 ? notAmong(enter(`noted ${fresh.map(fingerprint).join(' ')}`), fresh) : [];
    },
    isNoted: (key) => notAmong(totals.now(), [key]).length === 0,
    claim(key, runtime) {
      const self = fingerprint(runtime);
      const claims = enter(`claim ${fingerprint(key)} ${self}`)?.claims[fingerprint(key)] ?? {};
      return Math.max(0, ...Object.values(claims)) === (claims[self] ?? 0);
    },
    addInvocation: ({ name, typed }) =>
      void appendLine(file, `invoked ${typed ? '/' : '-'}${name.replace(/\s/g, ' ')}`),
    invocations: () => totals.now().invoked,
    addCompletedCall: (completed) =>
      void appendLine(callsFile, JSON.stringify({ ...completed, text: scrub(completed.text.slice(0, LONGEST_CALL)) })),
    completedCalls: () => (readText(callsFile) ?? '').split('\n').map(parseJson).filter(isCompletedCall),
  };
}

function isCompletedCall(value: unknown): value is CompletedCall {
  return (
    isObject(value) && typeof value.text === 'string' && typeof value.cwd === 'string' && typeof value.time === 'number'
  );
}
