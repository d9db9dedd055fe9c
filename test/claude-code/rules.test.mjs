// Rules in the real Claude Code.

import { expect, test } from 'vitest';
import { shown } from '../support/claude.mjs';
import { agent, bash, count, hookify, live, sandbox, write } from '../support/harness.mjs';
import { BLOCK, mine, rule, when } from '../support/say.mjs';

const TESTED = `${BLOCK}command: touch committed*\nconditions:\n${when('session.edits', 'glob_match', 'src/**')}${when('since_edit.commands', 'not_runs', 'ls src')}`;

test('a blocked command does not run, and the next request holds the reason', async () => {
  const box = sandbox(rule(`${BLOCK}command: touch`, 'REASON'));
  const { main } = await live(box, { allow: ['Bash'], turns: [bash('touch ran')] });
  expect(box.read('ran')).toBeUndefined();
  expect(main.map((request) => count(request, '[r] REASON'))).toEqual([0, 1]);
});

test('a warning on Write reaches the model, and approves nothing', async () => {
  const box = sandbox(rule('event: file\npattern: x', 'REASON'));
  const refused = await live(box, { turns: [write(box, 'a')] });
  expect(box.read('a')).toBeUndefined();
  expect(refused.denied).toHaveLength(1);
  const allowed = await live(box, { allow: ['Write'], turns: [write(box, 'a')] });
  expect(box.read('a')).toBe('x\n');
  expect(count(allowed.main[1], 'REASON')).toBe(1);
});

test('rules hold after cd', async () => {
  const box = sandbox({ ...rule(`${BLOCK}command: touch`, 'REASON'), 'sub/x': '' });
  const { main } = await live(box, { allow: ['Bash'], turns: [bash('cd sub'), bash('pwd'), bash('touch ran')] });
  expect(main[2]).toContain(box.path('sub'));
  expect(main[3]).toContain('REASON');
  expect(box.read('sub/ran')).toBeUndefined();
});

test('a blocked prompt never reaches the model', async () => {
  const box = sandbox(rule('event: prompt\naction: block\npattern: hunter2', 'REASON'));
  const { requests, printed } = await live(box, { prompt: ['use hunter2', 'hello'] });
  expect(JSON.stringify(requests)).toContain('hello');
  expect(JSON.stringify(requests)).not.toContain('hunter2');
  expect(printed).toContain('REASON');
});

test('a stop checklist resumes exactly once a turn', async () => {
  const box = sandbox(rule('event: stop\naction: block\npattern: .*', 'REASON'));
  const { main } = await live(box, { prompt: ['one', 'two'] });
  expect(main).toHaveLength(4);
  expect(main[1]).toContain('REASON');
});

test('ask overrides a permission', async () => {
  const box = sandbox(rule('event: bash\naction: ask\ncommand: touch', 'REASON'));
  const { main, denied } = await live(box, { allow: ['Bash'], turns: [bash('touch ran')] });
  expect(box.read('ran')).toBeUndefined();
  expect(denied).toHaveLength(1);
  expect(main[1]).toContain('REASON');
});

test('allow skips the permission prompt for that command alone', async () => {
  const box = sandbox(mine('event: bash\naction: allow\ncommand: touch', 'REASON'));
  await live(box, { turns: [bash('touch a'), bash('touch b && mkdir c')] });
  expect([box.read('a'), box.read('b')]).toEqual(['', undefined]);
});

test('rewrite changes what runs, and Claude is told', async () => {
  const box = sandbox(mine('event: bash\naction: rewrite\npattern: ^touch (\\w+)\nreplace: touch $1.new', 'REASON'));
  const { main } = await live(box, { allow: ['Bash'], turns: [bash('touch a')] });
  expect([box.read('a'), box.read('a.new')]).toEqual([undefined, '']);
  expect(main[1]).toContain('touch a.new');
});

test('redact keeps a secret out of every request', async () => {
  const box = sandbox({
    ...rule('event: [bash, read]\naction: redact\npattern: sk-[a-z0-9]{8}'),
    key: 'A=sk-abcd1234\n',
  });
  const turns = [
    bash('cat key'),
    { tool: 'Read', input: { file_path: box.path('key') } },
    { tool: 'Grep', input: { pattern: 'A=', output_mode: 'content' } },
  ];
  const { requests, main } = await live(box, { allow: ['Bash', 'Grep'], turns });
  expect(count(main.at(-1), 'A=[redacted]')).toBe(3);
  expect(JSON.stringify(requests)).not.toContain('abcd1234');
});

test('halt refuses the call and ends the turn', async () => {
  const box = sandbox(rule('event: bash\naction: halt\ncommand: touch', 'REASON'));
  const { main, printed } = await live(box, { allow: ['Bash'], turns: [bash('touch ran'), bash('mkdir later')] });
  expect(box.read('ran')).toBeUndefined();
  expect(main).toHaveLength(1);
  expect(printed).toContain('REASON');
});

test.each([[[]], [['--no-session-persistence']]])(
  'tests since the last edit are seen at the very next call %j',
  async (args) => {
    const box = sandbox(rule(TESTED, 'REASON'));
    const turns = [
      write(box, 'src/a'),
      bash('touch committed1'),
      bash('ls src'),
      bash('touch committed2'),
      [write(box, 'src/b'), bash('touch committed3')],
    ];
    await live(box, { allow: ['Bash', 'Write'], turns, args });
    expect([1, 2, 3].map((n) => box.read(`committed${n}`))).toEqual([undefined, '', undefined]);
  },
);

test("a subagent's edit counts, from the transcript alone", async () => {
  const box = sandbox();
  const options = { allow: ['Bash', 'Write'] };
  await live(box, { ...options, turns: [agent()], subagentTurns: [write(box, 'src/a')] });
  box.put(rule(TESTED, 'REASON'));
  const { main } = await live(box, { ...options, args: ['--continue'], turns: [bash('touch committed')] });
  expect(main.at(-1)).toContain('REASON');
});

test('a block on TaskCreated reaches the model', async () => {
  const box = sandbox(rule('event: TaskCreated\naction: block\npattern: later', 'REASON'));
  const { main } = await live(box, {
    allow: ['TaskCreate'],
    turns: [{ tool: 'TaskCreate', input: { subject: 'Do it later', description: 'd' } }],
  });
  expect(main.at(-1)).toContain('REASON');
});

test('a block on TaskCompleted reaches the model', async () => {
  const box = sandbox(rule('event: TaskCompleted\naction: block', 'REASON'));
  const turns = [
    { tool: 'TaskCreate', input: { subject: 'Do it', description: 'd' } },
    { tool: 'TaskUpdate', input: { taskId: '1', status: 'completed' } },
  ];
  const { main } = await live(box, { allow: ['TaskCreate', 'TaskUpdate'], turns });
  expect(main.at(-1)).toContain('REASON');
});

test("a block on PreSkillShellCommand keeps a command's shell line from running", async () => {
  const command = '---\ndescription: d\nallowed-tools: Bash(touch:*)\n---\n!`touch $0`\n';
  const box = sandbox({
    ...rule('event: PreSkillShellCommand\naction: block\ncommand: touch bad'),
    '.claude/commands/make.md': command,
  });
  await live(box, { prompt: ['/make good', '/make bad'] });
  expect([box.read('good'), box.read('bad')]).toEqual(['', undefined]);
});

test('a block on PreModelSwitch keeps the model', async () => {
  const box = sandbox(rule('event: PreModelSwitch\naction: block\npattern: haiku', 'REASON'));
  const { requests } = await live(box, { prompt: ['/model sonnet', 'a', '/model haiku', 'b'] });
  expect(requests.filter(({ kind }) => kind === 'main').map(({ body }) => body.model)).toEqual([
    expect.stringContaining('sonnet'),
    expect.stringContaining('sonnet'),
  ]);
});

test('a compaction is left alone, and once-a-session messages come again after it', async () => {
  const box = sandbox(rule('event: prompt\naction: context\nonce: session', 'REASON'));
  const { main, requests } = await live(box, { prompt: ['one', 'two', '/compact', 'three'] });
  expect(main.map((request) => count(request, 'REASON'))).toEqual([1, 1, 1]);
  expect(shown(requests.find(({ kind }) => kind === 'compact'))).not.toContain('Additional Instructions:');
});

test('the report of a session shows a heeded block, an ignored warning and an override', async () => {
  const box = sandbox({
    ...rule('event: bash\naction: block\ncommand: touch'),
    ...rule('event: file\nadds: TODO', 'MSG', 'todo'),
  });
  const todo = { tool: 'Write', input: { file_path: box.path('a.ts'), content: '// TODO\n' } };
  const turns = [
    bash('touch a'),
    todo,
    { text: 'One.' },
    bash('touch b'),
    { text: 'Two.' },
    bash('touch b'),
    { text: 'Three.' },
  ];
  await live(box, { prompt: ['Go.', 'Again.', '/hookify:allow'], allow: ['Bash', 'Write'], turns });
  await hookify(box, ['report']);
  expect(box.read('hookify-report.html')).toContain('1 heeded, 1 ignored, 1 overridden');
});
