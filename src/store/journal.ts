// A session's memory, as lines that are only ever appended. A hook appends its line and then counts those before it,
// so parallel hooks agree on who came first without a lock.
import type { Invocation, Period } from '../engine/world.ts';
import type { CompletedCall } from '../hosts/claude/completed-call.ts';
import { appendLine, readText } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { isObject, parseJson } from '../util/json.ts';
import { scrub } from '../util/scrub.ts';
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

const MARKS: Record<Period, string> = { turn: '\nturn ', context: '\ncompacted', session: '\nnever' };
const LONGEST_CALL = 8000;

export function openJournal(session: string): Journal {
  const name = fingerprint(session);
  const file = statePath('sessions', `${name}.v1.log`);
  const callsFile = statePath('sessions', `${name}.v1.deeds.jsonl`);
  let serial = 0;

  const since = (period: Period): string => {
    const text = readText(file) ?? '';
    return text.slice(Math.max(text.lastIndexOf(MARKS[period]), 0));
  };
  /** Appends a line, and returns the rest of each earlier line that starts the same way. */
  const enter = (start: string, rest: string, period: Period): string[] | undefined => {
    const line = `${start} ${rest} ${process.pid}.${Date.now()}.${serial++};`;
    if (!appendLine(file, line)) return undefined;
    const text = since(period);
    return linesAfter(text.slice(0, Math.max(text.lastIndexOf(line), 0)), start);
  };

  return {
    startTurn: () => void appendLine(file, `turn ${Date.now()}`),
    turnStart: () => Number(linesAfter(since('turn'), 'turn')[0]) || 0,
    markCompacted: () => void appendLine(file, 'compacted'),
    count(key, period) {
      const earlier = enter(`count ${fingerprint(key)}`, period, period);
      return earlier && earlier.length + 1;
    },
    note(keys) {
      const fresh = keys.length > 0 ? notAmong(linesAfter(since('session'), 'noted'), keys) : [];
      return fresh.length > 0 ? notAmong(enter('noted', fresh.map(fingerprint).join(' '), 'session') ?? [], fresh) : [];
    },
    isNoted: (key) => notAmong(linesAfter(since('session'), 'noted'), [key]).length === 0,
    claim(key, runtime) {
      const self = fingerprint(runtime);
      const earlier = enter(`claim ${fingerprint(key)}`, self, 'session') ?? [];
      const claims = new Map<string, number>();
      for (const [who = ''] of earlier.map((rest) => rest.split(' ', 1))) claims.set(who, (claims.get(who) ?? 0) + 1);
      return Math.max(0, ...claims.values()) === (claims.get(self) ?? 0);
    },
    addInvocation: ({ name, typed }) =>
      void appendLine(file, `invoked ${typed ? '/' : '-'}${name.replace(/\s/g, ' ')}`),
    invocations: () =>
      linesAfter(since('turn'), 'invoked').map((rest) => ({ name: rest.slice(1), typed: rest[0] === '/' })),
    addCompletedCall: (completed) =>
      void appendLine(callsFile, JSON.stringify({ ...completed, text: scrub(completed.text.slice(0, LONGEST_CALL)) })),
    completedCalls: () => (readText(callsFile) ?? '').split('\n').map(parseJson).filter(isCompletedCall),
  };
}

function notAmong(lines: string[], keys: string[]): string[] {
  const noted = new Set(lines.flatMap((line) => line.split(' ')));
  return keys.filter((key) => !noted.has(fingerprint(key)));
}

function linesAfter(text: string, start: string): string[] {
  return text
    .split(`\n${start} `)
    .slice(1)
    .map((rest) => rest.split('\n', 1)[0] ?? '');
}

function isCompletedCall(value: unknown): value is CompletedCall {
  return (
    isObject(value) && typeof value.text === 'string' && typeof value.cwd === 'string' && typeof value.time === 'number'
  );
}
