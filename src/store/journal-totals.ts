// The totals of a journal's lines. The totals are saved now and then with the place that they reach,
// so that a hook reads only the lines after it, however long the session has been.

import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Invocation, Period } from '../engine/world.ts';
import { attempt } from '../util/errors.ts';
import { readJson, writeAtomic } from '../util/files.ts';
import { asObject, isObject, own } from '../util/json.ts';

export interface Totals {
  turnStart: number;
  invoked: Invocation[];
  counts: Record<Period, Record<string, number>>;
  noted: Record<string, true>;
  /** For each recent key, how often each runtime has claimed it. */
  claims: Record<string, Record<string, number>>;
}

export interface TotalsReader {
  /** Fixes where reading starts. Call it before a line is appended, or saved totals might count that line. */
  open(): void;
  now(): Totals;
  /** The totals of the lines before this one, which was just appended. */
  before(line: string): Totals;
}

/** `end` is the text that the journal has just before `offset`, by which a journal that was replaced is told. */
interface Checkpoint {
  offset: number;
  end: string;
  totals: Totals;
}

const SAVE_AFTER_BYTES = 4096;
const END_BYTES = 40;
/** Two runtimes claim a key within moments of each other. */
const MOST_CLAIMS = 200;

export function openTotals(file: string): TotalsReader {
  const savedFile = `${file}.totals`;
  let state: Checkpoint | undefined;
  let savedAt = 0;

  const open = (): Checkpoint => {
    if (state) return state;
    state = readCheckpoint(savedFile, file) ?? { offset: 0, end: '', totals: emptyTotals() };
    savedAt = state.offset;
    return state;
  };
  const advance = (ownLine?: string): Totals => {
    const current = open();
    const text = readFrom(file, current.offset);
    const stop = ownLine === undefined ? -1 : text.indexOf(`\n${ownLine}`);
    const taken = stop < 0 ? text : text.slice(0, stop);
    for (const line of taken.split('\n')) addLine(current.totals, line);
    current.offset += taken.length;
    current.end = (current.end + taken).slice(-END_BYTES);
    // Only before a hook's own line is the last line known to be whole.
    if (stop >= 0 && current.offset - savedAt > SAVE_AFTER_BYTES) {
      current.totals.claims = Object.fromEntries(Object.entries(current.totals.claims).slice(-MOST_CLAIMS));
      attempt(() => writeAtomic(savedFile, JSON.stringify(current)));
      savedAt = current.offset;
    }
    return current.totals;
  };
  return { open, now: advance, before: advance };
}

function addLine(totals: Totals, line: string): void {
  const [kind, key = '', ...rest] = line.split(' ');
  const [detail = ''] = rest;
  if (kind === 'turn')
    Object.assign(totals, { turnStart: Number(key) || 0, invoked: [], counts: { ...totals.counts, turn: {} } });
  else if (kind === 'compacted') totals.counts.context = {};
  else if (kind === 'count') increment(own(totals.counts, detail) ?? {}, key);
  else if (kind === 'noted') for (const each of [key, ...rest]) totals.noted[each] = true;
  else if (kind === 'claim') totals.claims[key] = increment(own(totals.claims, key) ?? {}, detail);
  else if (kind === 'invoked') {
    const name = Buffer.from(line.slice('invoked /'.length), 'latin1').toString();
    totals.invoked.push({ name, typed: key.startsWith('/') });
  }
}

function increment(counts: Record<string, number>, key: string): Record<string, number> {
  counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

function emptyTotals(): Totals {
  return { turnStart: 0, invoked: [], counts: { session: {}, context: {}, turn: {} }, noted: {}, claims: {} };
}

function readCheckpoint(savedFile: string, file: string): Checkpoint | undefined {
  const { offset, end, totals } = asObject(readJson(savedFile));
  const { counts, noted, claims, invoked } = asObject(totals);
  const { session, context, turn } = asObject(counts);
  const isWhole = [session, context, turn, noted, claims].every(isObject) && Array.isArray(invoked);
  if (!isWhole || typeof offset !== 'number' || typeof end !== 'string') return undefined;
  return end && readFrom(file, offset - end.length).startsWith(end)
    ? { offset, end, totals: totals as Totals }
    : undefined;
}

/** One character for each byte, so that lengths are offsets. */
function readFrom(file: string, offset: number): string {
  const fd = existsSync(file) ? attempt(() => openSync(file, 'r')) : undefined;
  if (fd === undefined) return '';
  const text = attempt(() => {
    const buffer = Buffer.allocUnsafe(Math.max(fstatSync(fd).size - offset, 0));
    return buffer.toString('latin1', 0, readSync(fd, buffer, 0, buffer.length, offset));
  });
  closeSync(fd);
  return text ?? '';
}
