// Hooks, permissions and shared plugins in the real Claude Code.
import { expect, test } from 'vitest';
import { claude, PLUGIN_ROOT } from '../support/claude.mjs';
import { bash, count, hookify, live, sandbox } from '../support/harness.mjs';
import { config, rule } from '../support/say.mjs';

test('an added hook fires, and a disabled one does not', async () => {
  const box = sandbox();
  const { stdout } = await hookify(box, ['hooks', 'add', '--event', 'Stop', '--command', 'echo x >> fired']);
  const [, id] = /Added (\w+)/.exec(stdout);
  for (const [verb, fired] of [
    ['disable', undefined],
    ['enable', 'x\n'],
    ['disable', 'x\n'],
  ]) {
    await hookify(box, ['hooks', verb, id]);
    await live(box);
    expect(box.read('fired')).toBe(fired);
  }
});

test('Claude Code ignores settings with a comment, as lint says', async () => {
  const hooks = JSON.stringify({ hooks: { Stop: [{ hooks: [{ type: 'command', command: 'touch ran' }] }] } });
  const box = sandbox({ '.claude/settings.json': `// mine\n${hooks}` });
  await live(box);
  expect(box.read('ran')).toBeUndefined();
  expect(await hookify(box, ['lint'])).toMatchObject({ exit: 1 });
});

test('an added deny holds', async () => {
  const box = sandbox();
  await hookify(box, ['permissions', 'add', 'deny', 'Bash(touch bad*)', '--scope', 'project']);
  await live(box, { allow: ['Bash'], turns: [bash('touch good'), bash('touch bad')] });
  expect([box.read('good'), box.read('bad')]).toEqual(['', undefined]);
});

test('a plugin with rules validates, installs, and blocks without hookify', async () => {
  const author = sandbox({
    ...rule('event: bash\naction: block\ncommand: touch', 'REASON'),
    ...config('packs: [git]'),
    '.claude/context/session-start.md': 'WELCOME',
  });
  await hookify(author, ['plugin', 'new', 'team', '--with-rules', '--skill', '--command', '--agent', '--hook']);
  const box = sandbox();
  const dir = author.path('team');
  for (const args of [
    ['validate', '--strict', dir],
    ['marketplace', 'add', dir],
    ['install', 'team@team'],
  ]) {
    expect(await claude(['plugin', ...args], box)).toMatchObject({ exit: 0 });
  }
  const { main } = await live(box, {
    plugins: [],
    allow: ['Bash'],
    turns: [bash('touch ran'), bash('git stash clear')],
  });
  expect(box.read('ran')).toBeUndefined();
  for (const message of ['WELCOME', 'REASON', 'git-drop-stash']) expect(main.at(-1)).toContain(message);

  const listed = JSON.parse(
    (await hookify(box, ['hooks', 'list', '--scope', 'plugin', '--event', 'Stop', '--json'])).stdout,
  );
  expect(listed).toMatchObject([{ plugin: 'team@team' }]);
  expect(await hookify(box, ['hooks', 'remove', listed[0].id])).toMatchObject({
    exit: 1,
    stderr: expect.stringContaining('read-only'),
  });
});

test('with hookify and a shared plugin both loaded, each message comes once', async () => {
  const box = sandbox({
    ...rule('event: bash\ncommand: echo', 'WARNING'),
    ...rule('event: stop\naction: block', 'CHECKLIST', 's'),
    '.claude/context/session-start.md': 'WELCOME',
  });
  await hookify(box, ['plugin', 'new', '../team', '--with-rules']);
  const { main } = await live(box, {
    plugins: [PLUGIN_ROOT, box.path('../team')],
    turns: [bash('echo a'), bash('echo a')],
  });
  expect([count(main.at(-1), 'WELCOME'), count(main.at(-1), 'WARNING'), main.length]).toEqual([1, 2, 4]);
});
