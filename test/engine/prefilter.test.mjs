import fc from 'fast-check';
import { expect, test } from 'vitest';
import { properties } from '../support/harness.mjs';
import { SEED } from '../support/properties/kit.mjs';
import {
  findsWithoutPrefilter,
  PREFILTER_PROPERTIES,
  patternAndLine,
  regexAndText,
  runsWithoutPrefilter,
} from '../support/properties/prefilters.mjs';

const sample = (arbitrary) => fc.sample(arbitrary, { seed: SEED, numRuns: 500 });

properties(PREFILTER_PROPERTIES);

test('most generated regexes match their text, and many have literals that could hide that', () => {
  const matching = sample(regexAndText).filter((given) => findsWithoutPrefilter(given) !== undefined);
  expect(matching.length).toBeGreaterThan(450);
  expect(matching.filter(({ regex }) => regex.literals).length).toBeGreaterThan(40);
});

test('most generated command patterns match their line', () => {
  expect(sample(patternAndLine).filter(runsWithoutPrefilter).length).toBeGreaterThan(250);
});
