// The slash commands, skills and agent in the real Claude Code.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { agent, bash, hookify, live, sandbox, write } from '../support/harness.mjs';
import { RECIPES } from '../support/recipes.mjs';
import { rule, text } from '../support/say.mjs';

const read = (file) => fs.readFileSync(path.join(PLUGIN_ROOT, file), 'utf8');
const names = (dir) => fs.readdirSync(path.join(PLUGIN_ROOT, dir));
const PROMPTS = [
  ...names('commands').map((name) => [
    name === 'hookify.md' ? '/hookify' : `/hookify:${name.slice(0, -3)}`,
    `commands/${name}`,
  ]),
  ...names('skills').map((name) => [`/hookify:${name}`, `skills/${name}/SKILL.md`]),
];
const DRAFTS = [...read('skills/writing-rules/SKILL.md').matchAll(/```markdown\n(.*?)```/gs)].map(([, draft]) => draft);
const ODD = `don't run "npm i" or $(touch evil) & \`touch evil\``;
const CHANGES =
  /^hookify (new|enable|disable|trust --yes|packs add|config (add|set)|hooks (add|test)|permissions add|plugin)/;
const FILES = {
  'a.ts': 'f();',
  '.claude/hookify.shared.md': text('event: bash\npattern: shared'),
  ...rule('event: bash\npattern: zzz', 'MSG', 'existing'),
  '.claude/settings.json': { json: { hooks: { Notification: [{ hooks: [{ type: 'command', command: 'true' }] }] } } },
};

/** Claude Code asks about a command that is too long for its parser, so the skill has Claude send less at a time. */
function inBatches(drafts) {
  const batches = [''];
  for (const draft of drafts) batches.push((batches.at(-1) + draft).length > 9000 ? draft : batches.pop() + draft);
  return batches;
}

/** The lines that a prompt tells Claude to run, with its placeholders filled in. */
function namedLines(file, hookId) {
  const values = {
    SCOPE: 'local',
    FILE: 'a.ts',
    KEY: 'A',
    VALUE: 'b',
    COMMAND: "'echo hi'",
    EVENT: 'PostToolUse',
    MATCHER: 'Edit',
    ID: hookId,
    DIR: 'team',
    TOPIC: 'rules',
    CODE: '0',
    RULE: "'Bash(ssh *)'",
  };
  return [...read(file).matchAll(/(?<!!)`(hookify [^`]+)`/g)].flatMap(([, line]) => {
    const name = { packs: 'git', new: 'fresh' }[/packs|new/.exec(line)] ?? 'existing';
    if (line === 'hookify new') return [];
    const filled = line.replace(/\b[A-Z]{2,}\b/g, (word) => values[word] ?? name);
    // Claude Code asks about any command with a quote after a brace, as in an example of JSON.
    const drafts = line.endsWith(' -')
      ? inBatches([...DRAFTS, ...Object.values(RECIPES).filter((recipe) => !recipe.includes('{"'))])
      : DRAFTS.slice(0, Number(line.startsWith('hookify new')));
    return drafts.length > 0 ? drafts.map((draft) => `${filled} <<'RULE'\n${draft}RULE`) : [filled];
  });
}

function failedCalls({ stream }) {
  return stream
    .flatMap(({ message }) => (Array.isArray(message?.content) ? message.content : []))
    .filter((block) => block.is_error);
}

test.each(PROMPTS)('%s expands in a project with a broken rule, and its arguments stay text', async (command, file) => {
  const box = sandbox({ ...FILES, '.claude/hookify.broken.md': text('event: bash\npattern: (') });
  const { main } = await live(box, { prompt: `${command} ${ODD}` });
  expect(main[0]).toContain(read(file).trim().split('\n').at(-1).slice(0, 40));
  expect(main[0]).toContain(ODD);
  expect(main[0]).not.toContain('!`hookify');
  expect(box.read('evil')).toBeUndefined();
});

test.each(PROMPTS)('every line that %s names runs, and those that read need no permission', async (command, file) => {
  const box = sandbox(FILES);
  const [{ id }] = JSON.parse((await hookify(box, ['hooks', 'list', '--json'])).stdout);
  const lines = namedLines(file, id);
  const [changing, reading] = [true, false].map((changes) => lines.filter((line) => CHANGES.test(line) === changes));

  // With nobody to ask, a changing line is refused even though Bash is allowed. The user's yes is played by running it.
  const asked = await live(box, { prompt: command, allow: ['Bash'], turns: changing.map(bash) });
  expect(asked.denied).toHaveLength(changing.length);
  for (const line of changing) {
    const result = await box.exec('/bin/sh', ['-c', `PATH="$0/bin:$PATH"; ${line}`, PLUGIN_ROOT]);
    expect(result, line).toMatchObject({ exit: 0 });
  }
  const session = await live(box, { prompt: command, turns: reading.map(bash) });
  expect(session.main).toHaveLength(reading.length + 1);
  expect(failedCalls(session)).toEqual([]);
});

test('outside a command, the same reading line does need permission', async () => {
  expect((await live(sandbox(), { turns: [bash('hookify list')] })).denied).toHaveLength(1);
});

test('/hookify loads its skill without a permission prompt', async () => {
  const session = await live(sandbox(), {
    prompt: '/hookify no npm',
    turns: [{ tool: 'Skill', input: { skill: 'hookify:writing-rules' } }],
  });
  expect(session.main[1]).toContain('Look at the repository first');
});

test('the analyzer reads the running conversation without a permission prompt', async () => {
  const session = await live(sandbox(), {
    prompt: ['add zod', 'No, we use pnpm here', '/hookify'],
    turns: [
      bash('echo npm install zod'),
      { text: 'Added.' },
      { text: 'Sorry.' },
      agent('hookify:conversation-analyzer'),
    ],
    subagentTurns: namedLines('agents/conversation-analyzer.md').map(bash),
  });
  expect(failedCalls(session)).toEqual([]);
  expect(session.subagent[1]).toContain('No, we use pnpm here');
  expect(session.subagent[2]).not.toContain('Bash: echo');
  expect(session.subagent[3]).toMatch(/Bash: echo npm install zod\n.*Added\.\nUser: No, we use pnpm here/);
});

test.each(['trust', 'allow', 'pause'])('Claude cannot invoke /hookify:%s', async (name) => {
  const session = await live(sandbox(), {
    allow: ['Skill'],
    turns: [{ tool: 'Skill', input: { skill: `hookify:${name}` } }],
  });
  expect(failedCalls(session)).toHaveLength(1);
});

test('replay and history read the transcripts that Claude Code writes', async () => {
  const box = sandbox();
  const turns = [write(box, 'src/a.ts'), bash('echo one'), bash('ls missing'), agent(), { text: 'It should work.' }];
  await live(box, {
    prompt: ['start', 'No, test it first'],
    allow: ['Bash', 'Write'],
    turns,
    subagentTurns: [bash('echo two')],
  });
  const replay = async (frontmatter) =>
    JSON.parse((await hookify(box, ['replay', '-', '--json'], { stdin: text(frontmatter) })).stdout).hits.map(
      (hit) => hit.text,
    );
  expect(await replay('event: bash\ncommand: echo')).toEqual(['echo one', 'echo two']);
  expect(await replay('event: bash\ncommand: echo\nconditions:\n  - {field: agent_type, pattern: general}')).toEqual([
    'echo two',
  ]);
  expect(await replay('event: bash\nwhen: failure\npattern: .')).toEqual(['ls missing']);
  expect(await replay('event: prompt')).toEqual(['start', 'No, test it first']);
  expect(
    await replay('event: stop\nconditions:\n  - {field: turn.edits, operator: glob_match, pattern: src/**}'),
  ).toEqual(['It should work.']);
  expect((await hookify(box, ['history'])).stdout).toMatch(
    /Write: src\/a\.ts.*ls missing \(failed.*should work\.\nUser: No, test it first/s,
  );
});
