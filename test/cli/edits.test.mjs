// Edits that meet other edits, or a full disk.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { shellQuote } from '../../src/util/shell-quote.ts';
import { hookify, sandbox } from '../support/harness.mjs';
import { FOO, handler, hooksOn, json, SETTINGS, text } from '../support/say.mjs';

const ADD_HOOK = ['hooks', 'add', '--scope', 'project', '--event', 'Stop', '--command'];
const atOnce = async (box, commands) => {
  const results = await Promise.all(commands.map((args) => hookify(box, args)));
  expect(results.filter(({ exit }) => exit !== 0)).toEqual([]);
};
const listed = async (box) => json(await hookify(box, ['hooks', 'list', '--json']));
/** No file may grow past this many blocks, which is how a full disk looks to a writer. */
const withFullDisk = (box, args, { blocks = 0, stdin } = {}) =>
  box.exec(
    '/bin/sh',
    ['-c', `trap '' XFSZ; ulimit -f ${blocks}; exec "$@"`, 'sh', `${box.pluginRoot}/bin/hookify`, ...args],
    { stdin },
  );

test('hooks, permissions and packs that are added at once all arrive', async () => {
  const box = sandbox();
  const names = ['git', 'infra', 'secrets', 'quality'];
  await atOnce(
    box,
    names.flatMap((name) => [
      [...ADD_HOOK, name],
      ['permissions', 'add', 'deny', `Bash(${name})`, '--scope', 'project'],
      ['config', 'add', 'packs', name],
    ]),
  );
  const { hooks, permissions } = JSON.parse(box.read(SETTINGS));
  const packs = json(await hookify(box, ['config', 'get', 'packs', '--json']));
  expect([hooks.Stop[0].hooks.length, permissions.deny.length, packs.length]).toEqual([4, 4, 4]);
  expect(fs.readdirSync(box.path('.claude'))).toEqual(['hookify.yaml', 'settings.json']);
});

test('hooks that are disabled at once can all be enabled at once', async () => {
  const box = sandbox(hooksOn('Stop', ...['a', 'b', 'c', 'd'].map((name) => handler(name))));
  const ids = (await listed(box)).map(({ id }) => id);
  for (const [verb, enabled] of [
    ['disable', false],
    ['enable', true],
  ]) {
    await atOnce(
      box,
      ids.map((id) => ['hooks', verb, id]),
    );
    expect((await listed(box)).map((hook) => hook.enabled)).toEqual(Array(4).fill(enabled));
  }
});

test('on a full disk, new saves no rule and says why', async () => {
  const box = sandbox({ '.claude/other': '' });
  expect(await withFullDisk(box, ['new', 'r'], { stdin: text(FOO) })).toMatchObject({
    exit: 1,
    stderr: expect.stringContaining('could not be saved'),
  });
  expect(fs.readdirSync(box.path('.claude'))).toEqual(['other']);
});

test('a hook whose settings cannot be saved stays on, and can be disabled later', async () => {
  const box = sandbox({
    [SETTINGS]: { json: { model: 'x'.repeat(9000), hooks: { Stop: [{ hooks: [handler('a')] }] } } },
  });
  const [{ id }] = await listed(box);
  expect(await withFullDisk(box, ['hooks', 'disable', id], { blocks: 4 })).toMatchObject({ exit: 1 });
  expect(await listed(box)).toMatchObject([{ id, enabled: true }]);
  await hookify(box, ['hooks', 'disable', id]);
  expect(await listed(box)).toMatchObject([{ id, enabled: false }]);
});

const hasScript = spawnSync('script', ['-qec', 'true', '/dev/null']).status === 0;

test.skipIf(!hasScript)(
  "hooks import keeps what was saved while it waited for a yes (needs util-linux's script)",
  async () => {
    const box = sandbox({ 'in.json': { json: { hooks: { Stop: [{ hooks: [handler('imported')] }] } } } });
    const line = `${shellQuote(`${box.pluginRoot}/bin/hookify`)} hooks import in.json --scope project`;
    const child = spawn('script', ['-qec', line, '/dev/null'], { cwd: box.project, env: box.environment() });
    let screen = '';
    child.stdout.on('data', (chunk) => {
      screen += chunk;
    });
    await expect.poll(() => screen, { timeout: 30_000 }).toContain('[y/N]');
    await hookify(box, [...ADD_HOOK, 'meanwhile']);
    child.stdin.write('y\n');
    await once(child, 'exit');
    expect((await listed(box)).map(({ command }) => command)).toEqual(['meanwhile', 'imported']);
  },
);
