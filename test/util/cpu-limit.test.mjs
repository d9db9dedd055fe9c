import { expect, test } from 'vitest';
import { withCpuLimit } from '../../src/util/cpu-limit.ts';

const sleepFor = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

test('work that only waits for the processor is given more time', () => {
  expect(withCpuLimit(100, () => sleepFor(150)).finished).toBe(true);
});

test('work that uses up its processor time is stopped', () => {
  expect(withCpuLimit(20, () => /^(a+)+$/.test(`${'a'.repeat(60)}!`)).finished).toBe(false);
});
