import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { sandbox } from '../support/harness.mjs';
import { perform, play } from '../support/play.mjs';
import { HOOK_SHELL } from '../support/sandbox.mjs';
import { allows, BLOCK, blocks, conditions, config, FOO, quiet, rule, trust, unapproved } from '../support/say.mjs';
import { eventually, isRunning, ServedSandbox } from '../support/served.mjs';

const SHELLS = {
  dash: ['dash'],
  bash: ['bash', '--posix'],
  busybox: ['busybox', 'sh'],
  [HOOK_SHELL]: [HOOK_SHELL],
};
const parentOf = (pid) => Number(spawnSync('ps', ['-o', 'ppid=', '-p', pid]).stdout);
const ENFORCED = [...blocks('foo'), ...quiet('ls')];

async function served(files, options) {
  const box = new ServedSandbox({ ...rule(FOO), ...files }, options);
  expect(await box.spares()).toBe(true);
  return box;
}

const holds = async (box, steps = ENFORCED) => expect(await play(box, steps.flat())).toBeUndefined();

for (const [name, shell] of Object.entries(SHELLS)) {
  describe.skipIf(spawnSync(shell[0], [...shell.slice(1), '-c', ':']).error)(`under ${name}`, () => {
    test('a quiet call starts no Node, and a rule still fires', async () => {
      const box = await served({}, { shell });
      await holds(box);
      expect(fs.statSync(box.folder).mode & 0o777).toBe(0o700);
    });

    test.each([
      ['is killed between calls', (box) => process.kill(box.server, 'SIGKILL')],
      ['is wedged', (box) => process.kill(box.server, 'SIGSTOP')],
      ['loses its folder', (box) => fs.rmSync(box.folder, { recursive: true })],
      [
        'is killed in mid-request',
        ({ server }) => [process.kill(server, 'SIGSTOP'), setTimeout(() => process.kill(server, 'SIGKILL'), 300)],
      ],
      [
        'is killed with its watchdog',
        ({ server }) => {
          for (const pid of [parentOf(server), server].filter((each) => each > 1)) process.kill(pid, 'SIGKILL');
        },
      ],
    ])('rules hold when the server %s, and another takes its place', async (_, harm) => {
      const box = await served({}, { shell });
      const first = box.server;
      harm(box);
      await holds(box);
      expect(await box.spares()).toBe(true);
      expect(box.server).not.toBe(first);
      await eventually(() => !isRunning(first));
    });

    test.each([
      ['a reply', 1],
      ['room to write', 30_000],
    ])('a hook gives up waiting for %s when the server and its watchdog are both stopped', async (_, times) => {
      const box = await served({}, { shell });
      const stopped = [parentOf(box.server), box.server];
      for (const pid of stopped) process.kill(pid, 'SIGSTOP');
      onTestFinished(() => stopped.forEach((pid) => void process.kill(pid, 'SIGKILL')));
      await holds(box, blocks(`foo ${'😀'.repeat(times / 2)}`));
      expect(await box.spares()).toBe(true);
      expect(stopped).not.toContain(box.server);
    });

    test('rules hold when no slot can be claimed or opened, as in a read-only folder', async () => {
      const box = await served({}, { shell });
      const { folder } = box;
      fs.rmSync(`${folder}/0.ask`);
      fs.mkdirSync(`${folder}/0.ask`);
      await holds(box, [ENFORCED, ENFORCED]);
      // Permissions would not stop root.
      for (const slot of '012345') box.put({ [`${folder}/${slot}.claim`]: '' });
      fs.chmodSync(folder, 0o500);
      await holds(box).finally(() => fs.chmodSync(folder, 0o700));
    });

    test("the user's shell options and variables change nothing", async () => {
      const box = await served(
        rule(`${BLOCK}command: wipe\n${conditions(['env.dir', 'equals', 'prod'])}`, 'MSG', 'v'),
        { shell },
      );
      const env = { SHELLOPTS: 'allexport:errexit:nounset', dir: 'prod' };
      await holds(box, [
        blocks({ bash: 'wipe', env }, { bash: `foo ${'a'.repeat(200_000)}`, env }),
        quiet({ stop: 'Done.', env }),
      ]);
    });

    test('each of twenty calls at once gets its own answer', async () => {
      const box = await served({}, { shell });
      const lines = Array.from({ length: 20 }, (_, i) => (i % 2 ? 'foo' : 'ls'));
      const seen = await Promise.all(lines.map((bash) => perform(box, { bash, beforeOnly: true })));
      expect(seen.map(({ is, faults }) => [is, ...faults])).toEqual(
        lines.map((line) => [line === 'foo' ? 'block' : 'pass']),
      );
      expect(await box.spares()).toBe(true);
    });

    test.each([10, 2000, 200_000])(
      'a payload of %i times some odd characters reaches the rule whole',
      async (times) => {
        const odd = `%s \\c $(x) \`'"\u0001\u0003é😀`.repeat(times);
        const box = await served(rule(`${BLOCK}${conditions(['description', 'ends_with', '😀!'])}`, 'MSG', 'odd'), {
          shell,
        });
        const call = (description) => ({ tool: 'Bash', input: { command: 'ls', description }, beforeOnly: true });
        await holds(box, [blocks(call(`${odd}!`)), quiet(call(odd))]);
      },
    );
  });
}

test.each([
  ['never exits', 'while :; do sleep 1; done', 'did not finish a small payload'],
  ['cuts a large payload', 'head -c 8192 | /bin/sh "$@"; exit', 'did not deliver a payload of 60 KB whole'],
  ['loses the exit code', '/bin/sh "$@"; exit 0', 'did not act on the reply to a call that needs the hook'],
])('under a shell that %s, the session does without the server, and doctor says why', async (_, flaw, why) => {
  const box = new ServedSandbox(rule(FOO));
  const script = `if [ "$HOOKIFY_SELF_TEST" ]; then ${flaw}; fi\nexec /bin/sh "$@" "$0"`;
  box.put({ '~/bin/flawed': { script } });
  box.shell = [box.path('~/bin/flawed')];
  await holds(box);
  const failed = () => fs.statSync(`${box.folder}/failed`, { throwIfNoEntry: false })?.mtimeMs;
  const time = await eventually(failed);
  await holds(box, [{ prompt: 'a' }, ENFORCED, { cli: ['doctor'], prints: ['self-test failed', why] }]);
  expect([box.read(`${box.folder}/pid`), failed()]).toEqual([undefined, time]);

  box.shell = ['/bin/sh'];
  await holds(box, [{ event: 'SessionStart', fields: { source: 'clear' } }]);
  expect(await box.spares()).toBe(true);
});

test('the next call sees a rule that is added, edited or removed', async () => {
  const box = await served();
  // Only for files of this age does the server go by their times.
  await new Promise((resolve) => setTimeout(resolve, 2100));
  for (const files of [
    rule(`${BLOCK}pattern: bar`),
    rule(`${BLOCK}pattern: baz`),
    rule(`${BLOCK}pattern: new`, 'MSG', 'n'),
  ]) {
    const word = /pattern: (\w+)/.exec(Object.values(files)[0])[1];
    expect(await box.spares({ bash: word })).toBe(true);
    await holds(box, [{ put: files }, blocks(word)]);
  }
  box.put({ '.claude/hookify.n.local.md': null });
  expect(await box.spares({ bash: 'new' })).toBe(true);
});

test('the next call sees a change of config, trust, branch or variable', async () => {
  const box = await served({
    ...rule('event: bash\naction: allow\ncommand: make', 'MSG', 'a'),
    ...rule(`${BLOCK}command: ship\n${conditions(['git.branch', 'equals', 'prod'])}`, 'MSG', 'b'),
    ...rule(`${BLOCK}command: wipe\n${conditions(['env.STAGE', 'equals', 'prod'])}`, 'MSG', 'c'),
  });
  for (const [line, change, after] of [
    ['git reset --hard', { put: config('packs: [git]') }, { bash: 'git reset --hard', is: 'ask' }],
    ['ship', { put: { '.git/HEAD': 'ref: refs/heads/prod\n' } }, blocks('ship')],
    ['make', trust, allows('make')],
    ['ls', {}, blocks({ bash: 'wipe', env: { STAGE: 'prod' } })],
  ]) {
    expect(await box.spares({ bash: line }), line).toBe(true);
    await holds(box, [change, after]);
  }
  await holds(box, [{ cli: ['untrust'] }, unapproved('make')]);
  expect(await box.spares({ bash: 'make' })).toBe(true);
  await holds(box, allows({ bash: 'make', env: { HOOKIFY_TRUST_PROJECT: '1' } }));
});

test.skipIf(!fs.existsSync('/proc/self'))(
  'a server whose watchdog is not to be seen, as in another container, is not asked',
  async () => {
    const box = await served();
    fs.rmSync(`${box.folder}/watchdog`);
    fs.symlinkSync(`/proc/${process.pid}/cwd`, `${box.folder}/watchdog`);
    expect(await box.spares(undefined, 1)).toBe(false);
  },
);

test('a call that the server has noted is in the history', async () => {
  const box = await served(
    rule(`${BLOCK}command: ship\n${conditions(['session.commands', 'runs', 'make'])}`, 'MSG', 'h'),
  );
  const fields = { tool_name: 'Bash', tool_input: { command: 'make' }, tool_use_id: 'a', tool_response: {} };
  expect(await box.spares({ event: 'PostToolUse', fields })).toBe(true);
  await holds(box, blocks('ship'));
});

test('a server ends when its build is replaced', async () => {
  const pluginRoot = sandbox().path('plugin');
  for (const name of ['dist', 'hooks', '.claude-plugin'])
    fs.cpSync(`${PLUGIN_ROOT}/${name}`, `${pluginRoot}/${name}`, { recursive: true });
  const box = await served({}, { pluginRoot });
  const first = box.server;
  fs.appendFileSync(`${pluginRoot}/dist/server.cjs`, '\n');
  expect(await box.spares(undefined, 1)).toBe(false);
  await holds(box);
  await eventually(() => !isRunning(first));
});

test('two sessions have a server each, which ends with its host', async () => {
  const box = await served();
  const [ours, servers] = [box.folder, `${box.folder}/..`];
  const env = box.environment({ CLAUDE_PLUGIN_ROOT: PLUGIN_ROOT });
  const host = spawn('sh', ['-c', 'echo {} | sh -c "$0"; read end', box.hooks.PreToolUse[0].command], { env });
  const theirs = ours.replace(/\d+$/, host.pid);
  const server = Number(await eventually(() => box.read(`${theirs}/pid`)));
  expect(fs.readdirSync(servers)).toHaveLength(2);
  host.stdin.end();
  await eventually(() => !isRunning(server) && !fs.existsSync(theirs));
  expect(await box.spares()).toBe(true);
});

test('doctor says whether the fast path is in use, and HOOKIFY_NO_SERVER does without it', async () => {
  const box = new ServedSandbox(rule(FOO));
  const env = { HOOKIFY_NO_SERVER: '1' };
  await holds(box, [
    { bash: 'ls', env },
    { cli: ['doctor'], env, prints: 'not in use: HOOKIFY_NO_SERVER' },
  ]);
  expect(fs.existsSync(box.folder)).toBe(false);
  await box.spares();
  await holds(box, [{ cli: ['doctor'], prints: 'in use in 1 session' }]);
});

test.each([
  ['no Node', () => ({ PATH: '/nowhere' })],
  ['an old Node', (box) => ({ NODE_OPTIONS: `-r "${box.path('old.cjs')}"` })],
])('with %s, one line names the cure at the start and for a slash command', async (_, envOf) => {
  const box = sandbox({
    ...rule(FOO),
    'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '18.0.0' })",
  });
  const [env, cure] = [envOf(box), 'Install Node 20 or later'];
  await holds(box, [
    { event: 'SessionStart', fields: { source: 'startup' }, env, user: ['hookify', cure] },
    quiet({ bash: 'foo', env }, { prompt: '/other', env }, { stop: 'Done.', env }),
    { prompt: '/hookify:list', env, is: 'block', user: cure },
    { cli: ['list'], env, exit: 127, prints: cure },
  ]);
});

test('among hundreds of rules, the next call sees one that is rewritten in place, or through a link', async () => {
  const many = Array.from({ length: 120 }, (_, i) => rule(`${BLOCK}pattern: unsaid${i}`, 'MSG', `m${i}`));
  const box = await served(Object.assign({}, ...many));
  const fileOf = (i) => box.path(`.claude/hookify.m${i}.local.md`);
  fs.linkSync(fileOf(1), box.path('hard.md'));
  fs.renameSync(fileOf(2), box.path('soft.md'));
  fs.symlinkSync(box.path('soft.md'), fileOf(2));
  for (const [i, file] of [fileOf(0), box.path('hard.md'), box.path('soft.md'), fileOf(3)].entries()) {
    for (const _ of [1, 2, 3]) expect(await box.spares()).toBe(true);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('unsaid', 'word'));
    await holds(box, blocks(`word${i}`));
  }
});
