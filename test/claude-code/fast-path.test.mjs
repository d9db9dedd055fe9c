import fs from 'node:fs';
import { expect, test } from 'vitest';
import { bash, count, live } from '../support/harness.mjs';
import { FOO, handler, hooksOn, rule } from '../support/say.mjs';
import { eventually, isRunning, ServedSandbox } from '../support/served.mjs';

test('quiet calls start no Node, other hooks still run, no message comes twice, and no server is left', async () => {
  const box = new ServedSandbox({
    ...rule('event: bash\npattern: foo'),
    ...hooksOn('PreToolUse', handler('echo >> "$HOME/other"')),
  });
  const noteStarts = bash('wc -l < ~/started >> counts');
  const ready = 'until cat ~/.claude/hookify-state/servers/*/pid > pid; do sleep 0.1; done; hookify doctor';
  const turns = [bash(ready), ...Array(12).fill(noteStarts), bash('echo foo')];
  const { main } = await live(box, { allow: ['Bash'], turns, env: { PATH: box.environment().PATH } });
  expect(new Set(box.read('counts').trim().split('\n')).size).toBeLessThan(12);
  expect(box.read('~/other')).toHaveLength(turns.length);
  expect(main.at(-1)).toContain('The fast path is in use in');
  expect(count(main.at(-1), '[r] MSG')).toBe(1);
  await eventually(() => !isRunning(Number(box.read('pid'))) && !fs.existsSync(box.folder));
});

test('without Node, the user reads the cure at the start and for a slash command, and no hook fails', async () => {
  const box = new ServedSandbox(rule(FOO));
  box.put({ '~/bin/node': null, '~/bin/sh': { link: '/bin/sh' }, '~/bin/bash': { link: '/bin/bash' } });
  const { printed } = await live(box, {
    prompt: ['Go.', '/hookify:list'],
    turns: [bash('true')],
    env: { PATH: box.path('~/bin') },
  });
  expect(printed).toMatch(/"hook_event":"SessionStart"[^}]*hookify cannot find Node/);
  expect(printed).toMatch(/blocked[^}]*hookify cannot find Node/);
  expect(printed).not.toMatch(/node: not found|"exit_code":[1-9]/);
});
