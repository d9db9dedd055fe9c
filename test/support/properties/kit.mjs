// The tests run each property briefly from a fixed seed; `npm run fuzz` runs them long.

import { ok } from 'node:assert';
import fc from 'fast-check';
import { finishesWithin } from '../../../src/util/cpu-limit.ts';

export const SEED = 20261221;

/** Texts made of the pieces, with a stray character now and then. */
export const soup = (pieces, maxLength) =>
  fc
    .array(
      fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength, size: 'max' },
    )
    .map((parts) => parts.join(''));

/** A hang is a failure too. */
export const promptly = (work) => ok(finishesWithin(10_000, work), 'it hangs');
