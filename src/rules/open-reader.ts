// Reads the files of one rulebook: from the cache where it can, and within limits that each repository has for itself.

import { openCache } from '../store/cache.ts';
import { cpuStopwatch } from '../util/cpu-limit.ts';
import { isWithin, realPath } from '../util/files.ts';
import { at, type Finding, inFile } from './finding.ts';
import type { Place } from './places.ts';
import { type Compiled, readSource, type Source, type SourceIdentity, type SourceKind, type Unread } from './source.ts';

/**
 * Says what a file's bytes mean, or nothing if that takes more than `limitMs`.
 * It is passed in, so that the hook can load it only when a file has changed.
 */
export type Compiler = (source: SourceIdentity, bytes: Buffer, limitMs: number) => Compiled | undefined;

export interface SourceReader {
  read(source: Source): Compiled;
  /** What is wrong with the files that were read. */
  findings: Finding[];
  close(): void;
}

export const FILE_MS = 2000;
/** Once a repository's slow files have had this much, the others get a short try each, until that adds up too. */
const PATIENT_MS = 4000;
const TOTAL_MS = 6000;
const SHORT_TRY_MS = 100;
export const LOOKS_LIKE_OURS: Partial<Record<SourceKind, RegExp>> = {
  'maybe-rule': /^\W*---[\s\S]*?^[ \t]*event[ \t]*:/im,
  gates: /"(?:gates|hooks)"\s*:\s*\{/,
};

export function openReader(places: readonly Place[], compile: Compiler): SourceReader {
  const cache = openCache<Compiled>(places.map(({ dir }) => dir).join('\n'));
  const findings: Finding[] = [];
  const spent = new Map<string | undefined, number>();

  /** Undefined if it did not get its whole time, so that a later event tries again. */
  const compileInTime = (source: Source, bytes: Buffer): Compiled | undefined => {
    const owner = source.place.repository?.main;
    const before = spent.get(owner) ?? 0;
    if (before >= TOTAL_MS) return undefined;
    const limitMs = before < PATIENT_MS ? FILE_MS : SHORT_TRY_MS;
    const elapsed = cpuStopwatch();
    const compiled = compile(source, bytes, limitMs);
    const ms = compiled ? elapsed() : limitMs;
    if (ms >= SHORT_TRY_MS) spent.set(owner, before + ms);
    return compiled ?? (limitMs === FILE_MS ? tooSlow(source) : undefined);
  };

  const compiledOf = (source: Source): Compiled => {
    if (linksOut(source)) return unreadable(source, { fault: 'it is a link that leads out of the repository.' });
    const read = readSource(source.file);
    if (!('bytes' in read)) return unreadable(source, read);
    const compiled = cache.get(`${source.kind} ${source.name}`, read.bytes, () => compileInTime(source, read.bytes));
    return (
      compiled ?? unreadable(source, { fault: 'it has not been read yet, because other files here take too long.' })
    );
  };

  const read = (source: Source): Compiled => {
    const compiled = compiledOf(source);
    if (compiled.diagnostics) findings.push(...inFile(source.file, compiled.diagnostics));
    return compiled;
  };
  return { read, findings, close: cache.save };
}

export function tooSlow(source: Source): Compiled {
  return unreadable(source, { fault: 'the file cannot be read: reading it takes too long.' });
}

/** A file that may be another tool's is reported only if its start looks like one of ours. */
export function unreadable({ kind, name }: Source, { fault, start }: Unread): Compiled {
  const sign = LOOKS_LIKE_OURS[kind];
  const isOurs = start === undefined ? kind !== 'maybe-rule' : (sign?.test(start) ?? true);
  if (kind === 'stray' || !isOurs) return {};
  const diagnostics = [at(1).error('unreadable-file', fault, 'Replace it with a plain, smaller file, or remove it.')];
  if (kind === 'config' || kind === 'gates' || kind === 'plugin-gates') return { diagnostics };
  return { diagnostics, rule: { name, enabled: true, events: [], when: [], action: 'warn', message: '' } };
}

/** A context file is handed over whole, so a link could make a cloned repository read out any of the user's files. */
function linksOut({ kind, file, place }: Source): boolean {
  return kind === 'context' && place.repository !== undefined && !isWithin(place.repository.top, realPath(file));
}
