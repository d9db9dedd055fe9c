import { spawn, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { BLOCK, blocks, edit, it, mine, notRun, passes, quiet, resumes, rule, trust } from '../support/say.mjs';

cases([
  it(
    'a check runs only when the rest matches, and is silent on success',
    rule('event: file\nwhen: after\npaths: "*.ts"\nrun: echo noise; printf %s "$HOOKIFY_FILE" > got'),
    trust,
    quiet(
      { ...edit('a.md'), ...notRun('got') },
      {
        ...edit("$(touch evil) it's.ts"),
        check: (_, box) => box.read('got') === box.path("$(touch evil) it's.ts") && box.read('evil') === undefined,
      },
    ),
  ),
  it(
    'a check gets the payload on stdin',
    rule('event: bash\naction: block\nrun: ! grep -q secret-word'),
    trust,
    blocks('echo secret-word'),
    passes('ls'),
  ),
  it(
    'a check that hangs fails, and its children end',
    rule('event: bash\naction: block\ntimeout: 1s\nrun: (sleep 2; touch late) & sleep 30'),
    trust,
    blocks({ bash: 'ls', check: (_, box) => sleep(1800).then(() => box.read('late') === undefined) }),
  ),
  it(
    'a stop check holds until it passes',
    rule('event: stop\naction: block\nrun: test -f fixed'),
    trust,
    { prompt: 'a' },
    resumes({ stop: '1' }, { stop: '2' }),
    { put: { fixed: 'x' } },
    quiet({ stop: '3' }),
  ),
  it(
    'a check that floods its output is cut to the end',
    mine(`${BLOCK}run: seq 500000; false`),
    blocks({ bash: 'ls', model: '500000', check: ({ model }) => model.length < 5000 }),
  ),
  it(
    'a command too long for a variable still reaches its check',
    mine(`${BLOCK}run: ! grep -q needle`),
    blocks(`echo ${'x'.repeat(300_000)} needle`),
  ),
]);

test.each(['SIGHUP', 'SIGTERM'])('a check ends with a hook that gets %s', async (signal) => {
  const box = sandbox(mine('event: prompt\nrun: echo $$ > pid; exec sleep 60'));
  const hook = spawn(process.execPath, [`${box.pluginRoot}/dist/hook.cjs`], {
    cwd: box.project,
    env: box.environment(),
  });
  hook.stdin.end(JSON.stringify({ hook_event_name: 'UserPromptSubmit', cwd: box.project, prompt: 'a' }));
  await expect.poll(() => box.read('pid'), { timeout: 20_000 }).toMatch(/\n/);
  hook.kill(signal);
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', box.read('pid').trim()], { encoding: 'utf8' }).stdout ?? '';
  await expect.poll(state, { timeout: 20_000 }).toMatch(/^\s*(?:Z|$)/);
});
