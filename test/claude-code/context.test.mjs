// Context files, checks and the config in the real Claude Code.
import { expect, test } from 'vitest';
import { agent, bash, hookify, live, sandbox } from '../support/harness.mjs';
import { config, rule } from '../support/say.mjs';

const context = (name) => ({ [`.claude/context/${name}.md`]: `<${name}>` });
const trust = (box) => hookify(box, ['trust', '--yes']);

test("session, command, skill and subagent context each reach the right model's request", async () => {
  const box = sandbox({
    ...Object.assign(
      {},
      ...['session-start', 'ship-start', 'ship-end', 'tdd-start', 'general-purpose-start'].map(context),
    ),
    '.claude/commands/ship.md': '---\ndescription: d\n---\nShip it.',
    '.claude/skills/tdd/SKILL.md': '---\nname: tdd\ndescription: d\n---\nTest first.',
  });
  const { main, subagent } = await live(box, {
    prompt: '/ship',
    allow: ['Skill'],
    turns: [{ tool: 'Skill', input: { skill: 'tdd' } }, agent()],
  });
  const firstSeen = (name) => main.findIndex((request) => request.includes(`<${name}>`));
  expect(['session-start', 'ship-start', 'tdd-start', 'ship-end', 'general-purpose-start'].map(firstSeen)).toEqual([
    0, 0, 1, 3, -1,
  ]);
  expect(subagent[0]).toContain('<general-purpose-start>');
  expect(subagent[0]).not.toContain('<session-start>');
});

test('a config variable is visible in a Bash call, as text', async () => {
  const box = sandbox(config(`env:\n  ODD: "it's $(touch evil)\\nline two"`));
  await trust(box);
  await live(box, { allow: ['Bash'], turns: [bash('printenv ODD > seen')] });
  expect(box.read('seen')).toBe("it's $(touch evil)\nline two\n");
  expect(box.read('evil')).toBeUndefined();
});

test('a failing stop check sends Claude back with its output, and lets go once it passes', async () => {
  const box = sandbox(rule('event: stop\naction: block\nrun: test -f fixed || { echo "$((6*7)) failing"; exit 1; }'));
  await trust(box);
  const { main } = await live(box, { allow: ['Bash'], turns: [{ text: 'Done.' }, bash('touch fixed')] });
  expect(main).toHaveLength(3);
  expect(main[1]).toContain('42 failing');
});

test('teardown finishes after Claude Code has exited', async () => {
  const script = 'for i in $(seq 300); do [ -f exited ] && exec touch gone; sleep 0.1; done';
  const box = sandbox({ ...config('hooks:\n  teardown: down.sh'), 'down.sh': { script } });
  await trust(box);
  await live(box);
  expect(box.read('gone')).toBeUndefined();
  box.put({ exited: '' });
  await expect.poll(() => box.read('gone'), { timeout: 20_000 }).toBe('');
});

test('an untrusted check does not run, and Claude cannot trust it', async () => {
  const box = sandbox(rule('event: stop\naction: block\nrun: touch ran'));
  const { printed, denied } = await live(box, { allow: ['Bash'], turns: [bash('hookify trust --yes')] });
  expect(denied).toHaveLength(1);
  expect(box.read('ran')).toBeUndefined();
  expect(printed).toContain('/hookify:trust');
});
