import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openJournal } from '../../src/store/journal.ts';
import { statePath } from '../../src/store/state.ts';
import { fingerprint } from '../../src/util/fingerprint.ts';
import { sandbox } from '../support/harness.mjs';

function inHome() {
  const box = sandbox();
  vi.stubEnv('CLAUDE_CONFIG_DIR', box.path('~/.claude'));
  onTestFinished(() => vi.unstubAllEnvs());
  return statePath('sessions', `${fingerprint('s')}.v1.log`);
}

/** Each count is made by a journal of its own, as each hook's is. */
const countTo = (times, period) => Array.from({ length: times }, () => openJournal('s').count(period, period)).at(-1);

test('a long journal gives the same counts, notes and invocations from its saved totals', () => {
  const file = inHome();
  openJournal('s').note(['told']);
  openJournal('s').addInvocation({ name: 'résumé', typed: true });
  expect(['session', 'context', 'turn'].map((period) => countTo(150, period))).toEqual([150, 150, 150]);
  // Its first lines are not read again.
  fs.writeFileSync(file, fs.readFileSync(file).fill(' ', 0, 4000));
  expect(openJournal('s').invocations()).toEqual([{ name: 'résumé', typed: true }]);
  expect(openJournal('s').note(['told', 'new'])).toEqual(['new']);
  openJournal('s').startTurn();
  expect(['session', 'context', 'turn'].map((period) => countTo(1, period))).toEqual([151, 151, 1]);
  openJournal('s').markCompacted();
  expect(['session', 'context'].map((period) => countTo(1, period))).toEqual([152, 1]);
});

test('saved totals are ignored if they are damaged, or their journal is gone', () => {
  const file = inHome();
  countTo(150, 'session');
  fs.writeFileSync(`${file}.totals`, '{"offset":1,"totals":{}}');
  expect(countTo(1, 'session')).toBe(151);
  fs.rmSync(file);
  expect(countTo(1, 'session')).toBe(1);
});
