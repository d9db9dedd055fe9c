import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { BLOCK, blocks, FOO, it, json, passes, resumes, rule, start } from '../support/say.mjs';

const stateFiles = (box) =>
  fs
    .readdirSync(box.path('~/.claude/hookify-state'), { recursive: true })
    .map((name) => box.path(`~/.claude/hookify-state/${name}`))
    .filter((name) => fs.statSync(name).isFile());

cases([
  it(
    'corrupt state costs no enforcement',
    rule(FOO),
    blocks('foo'),
    { sh: `find ~/.claude/hookify-state -type f -exec sh -c 'printf "{\\"a" > "$0"' {} \\;` },
    blocks('foo'),
    passes('bar'),
  ),
  it(
    'rules hold, and a stop rule lets go, when state cannot be written',
    { ...rule(FOO), ...rule('event: stop\naction: block', 'MSG', 's'), '~/.claude/hookify-state': 'a file in the way' },
    blocks('foo'),
    resumes({ stop: '1' }),
    { stop: '2' },
  ),
  it(
    "a rule's change is seen even if its size and time stay the same",
    rule(FOO),
    { sh: 'touch -t 202001010000 .claude/*.md' },
    blocks('foo'),
    { put: rule(`${BLOCK}pattern: bar`) },
    { sh: 'touch -t 202001010000 .claude/*.md' },
    blocks('bar'),
  ),
  it(
    'twenty hooks at once all block, and all are logged',
    rule(FOO),
    {
      check: async (_, box) =>
        (await Promise.all(Array.from({ length: 20 }, () => perform(box, { bash: 'foo' })))).every(
          (seen) => seen.is === 'block' && seen.faults.length === 0,
        ),
    },
    { cli: ['log', '--json'], check: (seen) => json(seen).length === 20 },
  ),
]);

test.each([
  ['other JSON', () => '[[null], 1]'],
  ['damaged bytecode', (bytes, name) => (name.includes('bytecode') ? bytes.fill(0xff, 200, 20_000) : bytes)],
])('state overwritten with %s costs no enforcement', async (_, damage) => {
  const box = sandbox(rule(FOO));
  await perform(box, { bash: 'foo' });
  for (const name of stateFiles(box)) fs.writeFileSync(name, damage(fs.readFileSync(name), name));
  expect(await perform(box, { bash: 'foo' })).toMatchObject({ is: 'block', faults: [] });
});

test('of twenty hooks at once, one speaks for a once-a-session rule', async () => {
  const box = sandbox(rule('event: bash\npattern: foo\nonce: session'));
  const all = await Promise.all(Array.from({ length: 20 }, () => perform(box, { bash: 'foo', beforeOnly: true })));
  expect(all.filter(({ model }) => model.includes('MSG'))).toHaveLength(1);
});

test('state is private, and goes after 30 idle days', async () => {
  const box = sandbox(rule(FOO));
  await perform(box, { bash: 'foo' });
  const kept = stateFiles(box).filter((name) => /sessions|log/.test(path.relative(box.home, name)));
  expect(kept.map((name) => fs.statSync(name).mode & 0o777)).toEqual([0o600, 0o600]);
  for (const [days, left] of [
    [29, 2],
    [31, 0],
  ]) {
    for (const name of kept) fs.utimesSync(name, new Date(), new Date(Date.now() - days * 86_400_000));
    await perform(box, { newSession: true, ...start() });
    expect(kept.filter((name) => fs.existsSync(name))).toHaveLength(left);
  }
});
