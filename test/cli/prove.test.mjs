import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { config, FOO, it, json, rule, text } from '../support/say.mjs';

cases([
  it(
    "test runs a rule's examples, and names one that fails",
    rule(`${FOO}\nexamples:\n  fires: [foo 1]\n  passes: [bar]`),
    { cli: ['test'] },
    { put: rule(`${FOO}\nexamples:\n  passes: [seafood]`) },
    { cli: ['test'], exit: 1, prints: 'seafood' },
  ),
  it(
    'an example may be a map of fields',
    rule(
      'event: file\npaths: "*.ts"\npattern: any\nexamples:\n  fires:\n    - {file_path: a.ts, new_text: any}\n  passes:\n    - {file_path: a.md, new_text: any}',
    ),
    { cli: ['test'] },
  ),
  it(
    'test and lint take a draft on stdin, with or without a dash',
    {},
    ...[['-'], []].flatMap((dash) => [
      {
        cli: ['test', ...dash],
        stdin: text(`${FOO}\nexamples:\n  fires: [bar]`),
        exit: 1,
        prints: 'should fire on bar',
      },
      { cli: ['lint', ...dash], stdin: text('event: bsah'), exit: 1, prints: ['stdin:2', 'Did you mean "bash"'] },
    ]),
  ),
  it(
    'explain says why, and runs nothing',
    {
      ...rule(FOO),
      ...rule('event: bash\npattern: bar', 'X', 'other'),
      '~/.claude/hookify.u.md': text('event: bash\nrun: touch ran'),
    },
    {
      cli: ['explain', 'foo', '--json'],
      check: (seen, box) =>
        json(seen).decision === 'block' &&
        json(seen).rules.some((r) => r.name === 'other' && !r.fired && r.why) &&
        box.read('ran') === undefined,
    },
  ),
  it(
    'explain takes a command without quotes',
    config('packs: [git]'),
    { cli: ['explain', 'git', 'push', '-f'], prints: 'Decision: block' },
    { cli: ['explain', '--nope'], exit: 2 },
  ),
  it(
    'explain takes a file, a prompt and a payload',
    { ...rule('event: [file, prompt]\naction: block\npattern: foo') },
    ...[
      ['--file', 'a', '--text', 'foo'],
      ['--prompt', 'foo'],
      ['--payload', '-'],
    ].map((args) => ({
      cli: ['explain', ...args],
      stdin: '{"hook_event_name":"UserPromptSubmit","prompt":"foo"}',
      prints: 'Decision: block',
    })),
    { cli: ['explain'], exit: 2 },
    { cli: ['log', '--json'], prints: '[]' },
  ),
  it(
    'replay tries a draft on past sessions',
    { 'draft.md': text('name: d\nevent: bash\ncommand: npm install') },
    { prompt: 'a' },
    { bash: 'npm install x' },
    { bash: 'echo npm install' },
    { newSession: true },
    { prompt: 'b' },
    { bash: 'npm install y' },
    {
      cli: ['replay', 'draft.md', '--json'],
      check: (seen) =>
        json(seen).sessions === 2 &&
        json(seen)
          .hits.map((h) => h.text)
          .sort()
          .join() === 'npm install x,npm install y',
    },
  ),
  it(
    'history puts a correction beside its cause',
    {},
    { prompt: 'add zod' },
    { bash: 'npm install zod' },
    { prompt: 'No, we use pnpm here' },
    { cli: ['history'], prints: ['npm install zod', 'we use pnpm'], notPrints: 'System prompt' },
  ),
]);

test('a pipe that stays silent is not waited for', async () => {
  const box = sandbox(rule(FOO));
  const child = spawn(process.execPath, [`${box.pluginRoot}/bin/hookify`, 'lint'], {
    cwd: box.project,
    env: { HOME: box.home },
  });
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('lint runs with an empty file as stdin, which Node 24 must not be made to close', async () => {
  const box = sandbox(rule(FOO));
  const child = spawn(process.execPath, [`${box.pluginRoot}/bin/hookify`, 'lint'], {
    cwd: box.project,
    env: { HOME: box.home },
    stdio: 'ignore',
  });
  expect(await once(child, 'exit')).toEqual([0, null]);
});
