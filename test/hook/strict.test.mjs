import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { asks, BLOCK, config, edit, it, quiet, rule, start, trust } from '../support/say.mjs';

/** A copy of the plugin with one bundle spoiled. */
function withBroken(bundle, files) {
  const box = sandbox(files);
  fs.cpSync(path.join(box.pluginRoot, 'dist'), box.path('~/plugin/dist'), { recursive: true });
  box.pluginRoot = box.path('~/plugin');
  return [box, () => fs.rmSync(box.path(`~/plugin/dist/${bundle}`))];
}

cases([
  it(
    'strict asks before every command while a rule is broken',
    { ...config('strict: true'), ...rule(`${BLOCK}pattern: foo(`) },
    asks('ls', 'ls'),
  ),
  it(
    'strict asks after a failed setup',
    { ...config('strict: true\ntimeout: 1s\nhooks:\n  setup: up.sh'), 'up.sh': { script: 'sleep 30' } },
    trust,
    quiet('ls'),
    { ...start(), user: 'timed out after 1s' },
    asks('ls', edit('a')),
    quiet({ read: 'a' }),
  ),
  it('strict holds when its own file is broken', config('strict: true\nenv: ['), asks('ls')),
]);

test.each([
  [false, 'pass'],
  [true, 'ask'],
])('an internal error is reported; with strict: %s the call is left to %s', async (strict, is) => {
  const [box, spoil] = withBroken('compile.cjs', config(`strict: ${strict}`));
  spoil();
  expect(await perform(box, { bash: 'ls', beforeOnly: true })).toMatchObject({
    is,
    faults: [],
    user: expect.stringContaining('internal error'),
  });
});
