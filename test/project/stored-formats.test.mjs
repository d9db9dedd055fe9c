// What a release stored must open in every later one. Never change a folder in fixtures/: add the next beside it.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fingerprint } from '../../src/util/fingerprint.ts';
import { hookify, sandbox } from '../support/harness.mjs';
import { perform, play } from '../support/play.mjs';
import { start } from '../support/say.mjs';

function restore(version) {
  const box = sandbox();
  const dir = fileURLToPath(new URL(`../fixtures/${version}`, import.meta.url));
  for (const name of fs.readdirSync(dir, { recursive: true })) {
    const from = path.join(dir, name);
    if (fs.statSync(from).isDirectory()) continue;
    const to = name
      .replace('dot-claude', '.claude')
      .replace('REPOSITORY', fingerprint(box.project))
      .replace(/^home/, '~')
      .replace(/^project/, '.');
    box.put({
      [to]: fs
        .readFileSync(from, 'utf8')
        .replaceAll('PROJECT', box.project)
        .replaceAll('NOW', new Date().toISOString()),
    });
    fs.chmodSync(box.path(to), fs.statSync(from).mode);
  }
  return box;
}

const json = async (box, ...args) => JSON.parse((await hookify(box, [...args, '--json'])).stdout);

test('version 1: rules, context, gates and config act as they did, and are still trusted', async () => {
  const box = restore('v1');
  expect((await json(box, 'trust')).map(({ trusted }) => trusted)).toEqual(Array(8).fill(true));
  expect(await json(box, 'lint')).toEqual([]);
  expect(await perform(box, start())).toMatchObject({ model: expect.stringContaining('Welcome.'), user: '' });
  expect(box.read('set-up')).toBe('');
  expect(await perform(box, { bash: 'deploy', env: { WHO: 'you' } })).toMatchObject({
    is: 'block',
    model: expect.stringMatching(/for you.*level debug/s),
  });
  expect(await perform(box, { bash: 'npm test' })).toMatchObject({ is: 'allow' });
  expect(await perform(box, { bash: 'ls' })).toMatchObject({ is: 'pass', model: '' });
  expect(await perform(box, { prompt: 'ship it' })).toMatchObject({
    is: 'pass',
    model: expect.stringContaining('gate'),
  });
  await hookify(box, ['enable', 'off']);
  expect(box.read('.claude/hookify.off.md')).not.toContain('enabled');
});

test('version 1: the log, disabled hooks and exports open', async () => {
  const box = restore('v1');
  expect(await json(box, 'log')).toMatchObject([{ session: 's1', rule: 'check', action: 'block', text: 'deploy now' }]);
  const [{ id }] = await json(box, 'hooks', 'list');
  await hookify(box, ['hooks', 'enable', id]);
  expect(box.read('.claude/settings.json')).toContain('[{ "type": "command", "command": "echo done", "timeout": 7 }]');
  await hookify(box, ['hooks', 'import', 'export.json', '--yes']);
  expect(JSON.parse(box.read('.claude/settings.local.json'))).toEqual(JSON.parse(box.read('.claude/settings.json')));
});

test("what 0.2 added opens: a session's calls, pauses, watch and summary, a teardown and the judge's answer", async () => {
  const box = restore('v2');
  box.session = 's1';
  const ended = {
    tool_name: 'Bash',
    tool_input: { command: 'sed -i s/a/debugger/ a.ts' },
    tool_use_id: 'watched',
    tool_response: {},
  };
  const env = { HOOKIFY_TRUST_PROJECT: '1' };
  const steps = [
    { bash: 'deploy', is: 'block', model: '<npm test> <passed>', notModel: 'PAUSED' },
    { bash: 'ship', env, is: 'block', model: 'It is Friday.' },
    { put: { 'a.ts': 'debugger\n' } },
    { event: 'PostToolUse', fields: ended, model: 'WATCHED' },
    { ...start('resume'), env, check: () => box.read('set-up') === '' },
    { newSession: true },
    { ...start(), model: ['Mend SHOP-1.', '--resume s1'] },
    { prompt: 'SHOP-1', model: 'Half done.' },
  ];
  expect(await play(box, steps)).toBeUndefined();
});

test('a call that 0.2 refused can still be allowed', async () => {
  const box = restore('v2');
  box.session = 's1';
  const steps = [
    { prompt: '/hookify:allow', model: 'repeated exactly' },
    { bash: 'ship', env: { HOOKIFY_TRUST_PROJECT: '1' }, is: 'pass' },
  ];
  expect(await play(box, steps)).toBeUndefined();
});

test("a turn's earlier text, a fetched pack and a firing's outcome open", async () => {
  const box = restore('v3');
  box.session = 's1';
  const steps = [
    { stop: 'Done.', is: 'again', model: 'AT STOP' },
    { bash: 'fetched', is: 'block' },
    { cli: ['packs'], prints: 'Fetched from https://example.com/rules.git' },
    { cli: ['stats'], prints: '1 heeded' },
  ];
  expect(await play(box, steps)).toBeUndefined();
});

test('what came after 0.2 opens: a watch, and a pause that names its project', async () => {
  const box = restore('v3');
  box.session = 's1';
  const fields = { tool_name: 'Bash', tool_input: { command: 'sed -i s/a/debugger/ a.ts' }, tool_use_id: 'watched' };
  const steps = [
    { cli: ['doctor'], prints: 'paused: paused' },
    { bash: 'deploy', notModel: 'PAUSED' },
    { put: { 'a.ts': 'debugger\n' } },
    { event: 'PostToolUse', fields: { ...fields, tool_response: {} }, is: 'block', model: 'WATCHED' },
  ];
  expect(await play(box, steps)).toBeUndefined();
});

test("a tested draft, a turn's base commit and a firing that awaits its outcome open", async () => {
  const box = restore('v3');
  box.session = 's1';
  const [key] = fs.readdirSync(box.path('~/.claude/hookify-state/drafts'));
  const steps = [
    { cli: ['new', '--tested', key], prints: 'hookify.drafted.local.md' },
    { bash: 'drafted', is: 'block' },
    { cli: ['disable', 'at-stop'] },
    { sh: 'git add -A && git -c user.name=t -c user.email=t@example.com commit -qm a' },
    { stop: 'Done.', user: 'SINCE THE BASE' },
    { cli: ['log', '--rule', 'awaited'], prints: 'heeded' },
  ];
  expect(await play(box, steps)).toBeUndefined();
});
