// The fixtures are what each runner really printed for a project of two tests, with the paths changed.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readSummary } from '../../../src/engine/tests/summaries.ts';

const DIR = new URL('../../fixtures/test-runs/', import.meta.url);
const RUNS = fs
  .readdirSync(DIR)
  .flatMap((file) =>
    Object.entries(JSON.parse(fs.readFileSync(new URL(file, DIR), 'utf8'))).flatMap(([outcome, { exit, ...outputs }]) =>
      Object.entries(outputs).map(([style, output]) => ({ runner: file.replace('.json', ''), outcome, style, output })),
    ),
  );
const WHOLE = { hasEnd: true };
const linesOf = (output) => output.replace(/\n$/, '').split('\n');
const tail = (output, count) => linesOf(output).slice(-count).join('\n');
const having = (...outcomes) => RUNS.filter(({ outcome }) => outcomes.includes(outcome));

test.each(having('passed', 'failed'))(
  '$runner has $outcome, whole and through tail -20 ($style)',
  ({ outcome, output }) => {
    expect([output, tail(output, 20), output.replaceAll('\n', '\r\n')].map((text) => readSummary(text, WHOLE))).toEqual(
      Array(3).fill(outcome),
    );
  },
);

test.each(having('failed', 'empty'))(
  'no end of a run of $runner that is $outcome reads as passed ($style)',
  ({ output }) => {
    const lines = linesOf(output);
    const ends = lines.map((_, i) => readSummary(tail(output, i + 1), WHOLE));
    const searched = lines.filter((line) => /pass|ok/i.test(line)).join('\n');
    expect([...ends, readSummary(searched, { hasEnd: false })]).not.toContain('passed');
  },
);

test.each(having('empty').filter(({ runner }) => runner !== 'playwright'))(
  '$runner shows that no test ran ($style)',
  ({ output }) => {
    expect(readSummary(output, WHOLE)).toMatch(/empty|failed/);
  },
);

test("a workspace tool's prefix does not hide a summary", () => {
  expect(readSummary('web:test:       Tests  3 passed (3)\napi:test: Tests:       1 failed, 1 total', WHOLE)).toBe(
    'failed',
  );
  expect(readSummary('packages/web test:       Tests  3 passed (3)', WHOLE)).toBe('passed');
});

const MISLEADING = JSON.parse(fs.readFileSync(new URL('../misleading-runs.json', DIR), 'utf8'));

test.each(Object.entries(MISLEADING))(
  '%s is read by what happened, and not by its counts',
  (_, { outcome, output }) => {
    expect(readSummary(output, WHOLE)).toBe(outcome);
  },
);

test("no end of bun's output for skipped tests reads as passed", () => {
  const { output } = MISLEADING['bun-skipped'];
  expect(linesOf(output).map((_, i) => readSummary(tail(output, i + 1), WHOLE))).not.toContain('passed');
});
