import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHANGE_PROPERTIES, outcomes } from '../../support/properties/changes.mjs';
import { SEED } from '../../support/properties/kit.mjs';
import { isGnuSed } from '../../support/say.mjs';

// The lines are written for GNU's sed and cp.
test.skipIf(!isGnuSed)('the files that a line changes are those foretold, or it is marked to be looked at', () => {
  for (const property of Object.values(CHANGE_PROPERTIES)) fc.assert(property, { seed: SEED, numRuns: 150 });
  expect(outcomes.filter((outcome) => outcome === 'foretold').length).toBeGreaterThan(75);
});
