// A session's memory, as lines that are only ever appended. A hook appends its line and then counts those before it,
// so parallel hooks agree on who came first without a lock.

import type { HistoryEntry } from '../engine/history.ts';
import type { Invocation, Period } from '../engine/world.ts';
import { appendLine, readText } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { evenInServer } from '../util/in-server.ts';
import { asObject, isObject, type JsonObject, parseJson } from '../util/json.ts';
import { scrub } from '../util/scrub.ts';
import { openTotals, type Totals } from './journal-totals.ts';
import { statePath } from './state.ts';

export interface Journal {
  startTurn(): void;
  /** When the user last sent a prompt, or 0. */
  turnStart(): number;
  markCompacted(): void;
  count(key: string, period: Period): number | undefined;
  isCounted(key: string, period: Period): boolean;
  /** Notes the keys, and returns those that are new to the session. */
  note(keys: string[]): string[];
  /** Whether it was noted in the session, or counted in this turn. */
  isNoted(key: string): boolean;
  /** True for the first of several runtimes to claim the same occurrence of a key. */
  claim(key: string, runtime: string): boolean;
  addInvocation(invocation: Invocation): void;
  invocations(): Invocation[];
  addEntry(entry: HistoryEntry): void;
  entries(): HistoryEntry[];
}

const LONGEST_CALL = 8000;

/** Tells apart the lines that one process writes in one millisecond. */
let serial = 0;

export function openJournal(session: string): Journal {
  const name = fingerprint(session);
  const file = statePath('sessions', `${name}.v1.log`);
  const callsFile = statePath('sessions', `${name}.v2.calls.jsonl`);
  const rowsOf = (path: string): JsonObject[] => (readText(path) ?? '').split('\n').map(parseJson).filter(isObject);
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
    isCounted: (key, period) => totals.now().counts[period][fingerprint(key)] !== undefined,
    note(keys) {
      const fresh = keys.length > 0 ? notAmong(totals.now(), keys) : [];
      return fresh.length > 0 ? notAmong(enter(`noted ${fresh.map(fingerprint).join(' ')}`), fresh) : [];
    },
    isNoted(key) {
      const { noted, counts } = totals.now();
      return Boolean(noted[fingerprint(key)] ?? counts.turn[fingerprint(key)]);
    },
    claim(key, runtime) {
      const self = fingerprint(runtime);
      const claims = enter(`claim ${fingerprint(key)} ${self}`)?.claims[fingerprint(key)] ?? {};
      return Math.max(0, ...Object.values(claims)) === (claims[self] ?? 0);
    },
    addInvocation: ({ name, typed }) =>
      void appendLine(file, `invoked ${typed ? '/' : '-'}${name.replace(/\s/g, ' ')}`),
    invocations: () => totals.now().invoked,
    addEntry(entry) {
      const [command, failed, started, prompt] = [entry.command, entry.failed, entry.started, entry.prompt].map(
        (text) => text && scrub(shortened(text)),
      );
      evenInServer(() => appendLine(callsFile, JSON.stringify({ ...entry, command, failed, started, prompt })));
    },
    entries() {
      const rows: unknown[] = [
        ...rowsOf(statePath('sessions', `${name}.v1.deeds.jsonl`)).map(fromVersion1),
        ...rowsOf(callsFile),
      ];
      return rows.filter(isEntry);
    },
  };
}

function fromVersion1({ kind, text, ...rest }: JsonObject): JsonObject {
  return kind === 'edits' ? { ...rest, edits: [text] } : { ...rest, command: text };
}

/** A long line is long for its heredocs, and the commands after them must stay. */
function shortened(text: string): string {
  const bare =
    text.length > LONGEST_CALL ? text.replace(/(<<-?\s*['"]?(\w+)['"]?.*\n)[\s\S]*?\n(?=\t*\2$)/gm, '$1') : text;
  return bare.slice(0, LONGEST_CALL);
}

function isEntry(value: unknown): value is HistoryEntry {
  const { cwd, time, edits, created, reads, command, failed, started, prompt, tool, skill, agent } = asObject(value);
  const isText = (each: unknown = ''): boolean => typeof each === 'string';
  const isList = (each: unknown = []): boolean => Array.isArray(each) && each.every(isText);
  const isWhole =
    [edits, created, reads].every(isList) && [command, failed, started, prompt, tool, skill, agent].every(isText);
  return typeof cwd === 'string' && typeof time === 'number' && isWhole;
}
