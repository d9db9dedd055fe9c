import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { BLOCK, blocks, config, FOO, it, mine, quiet, rule, text } from '../support/say.mjs';

const garbage = (stdin) => ({ event: 'PreToolUse', fields: { tool_name: 'Bash' }, stdin });
/** A copy of the plugin with one bundle spoiled. */
function withBroken(bundle, files) {
  const box = sandbox(files);
  fs.cpSync(path.join(box.pluginRoot, 'dist'), box.path('~/plugin/dist'), { recursive: true });
  box.pluginRoot = box.path('~/plugin');
  return [box, () => fs.rmSync(box.path(`~/plugin/dist/${bundle}`))];
}

cases([
  it(
    'a payload that makes no sense gets no answer, and does no harm',
    rule(FOO),
    garbage(''),
    garbage('{"hook_event_name":'),
    garbage('[]'),
    garbage('{"hook_event_name":"PreToolUse","tool_name":"Bash","tool_input":null}'),
    garbage('{"hook_event_name":"FromTheFuture"}'),
    blocks('foo'),
  ),
  it(
    'a session id cannot name a path',
    rule('event: bash\npattern: foo\nonce: session'),
    {
      event: 'PreToolUse',
      fields: { session_id: '../../../../my project/out', tool_name: 'Bash', tool_input: { command: 'foo' } },
      model: 'MSG',
    },
    { sh: '[ "$(ls)" = "" ]' },
  ),
  it(
    'a 10 MB write is still judged',
    rule('event: file\naction: block\npattern: foo'),
    blocks({ write: ['a', `${'const x = 1;\n'.repeat(800_000)}foo`] }),
  ),
  it('HOOKIFY_DISABLE=1 switches every rule off', rule(FOO), quiet({ bash: 'foo', env: { HOOKIFY_DISABLE: '1' } })),
]);

test('a payload over 64 MB is refused with a question', async () => {
  const seen = await perform(sandbox(), { write: ['a', 'x'.repeat(65 * 2 ** 20)] });
  expect(seen).toMatchObject({ is: 'ask', faults: [], user: expect.stringContaining('64 MB') });
});

test("past 5,000 rules the rest are refused, and the user's own still count", async () => {
  const box = sandbox({
    ...mine(FOO),
    ...Object.fromEntries(
      Array.from({ length: 5001 }, (_, i) => [`.claude/hookify/${i}.md`, text('event: bash\npattern: bar')]),
    ),
  });
  expect(await perform(box, { bash: 'foo' })).toMatchObject({
    is: 'block',
    user: expect.stringContaining('more than 5000 rules'),
  });
});

test('zod and yaml are not loaded by a warm hook that has no use for them', async () => {
  const [box, spoil] = withBroken('compile.cjs', {
    ...rule(FOO),
    ...rule(`${BLOCK}command: git push`, 'X', 'push'),
    ...config('strict: true'),
  });
  await perform(box, { bash: 'ls' });
  spoil();
  expect(await perform(box, { bash: 'git status foo' })).toMatchObject({ is: 'block' });
});
