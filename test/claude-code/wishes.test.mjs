// History, the tests' status and the judge, in the real Claude Code.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CLAUDE, withApi } from '../support/claude.mjs';
import { agent, bash, count, live, sandbox, write } from '../support/harness.mjs';
import { recipe } from '../support/recipes.mjs';
import { BLOCK, conditions, mine, rule } from '../support/say.mjs';

const COMMIT = bash('git -c user.name=t -c user.email=t@example.com commit -q --allow-empty -m x');
const commits = async (box) => (await box.exec('git', ['rev-list', '--all', '--count'])).stdout.trim();

test.each([
  ['passing', 1, '1'],
  ['failing', 2, '0'],
])('after a piped %s run, the commits number as they should', async (_, value, made) => {
  const box = sandbox(
    rule(`${BLOCK}command: git commit\n${conditions(['tests.status', 'regex_match', 'stale|failed'])}`),
  );
  const source = `import test from 'node:test'; import assert from 'node:assert'; test('a', () => assert.equal(1, ${value}));`;
  await live(box, {
    allow: ['Bash', 'Write'],
    turns: [write(box, 'a.test.mjs', source), bash('node --test 2>&1 | tail -9'), COMMIT],
  });
  expect(await commits(box)).toBe(made);
});

test.each([
  ['whose exit code Claude Code excuses', 'exit 1', 'sh test.sh && git diff --stat'],
  [
    'that fails after 30,000 characters',
    "printf 'ok  \\tm/a\\t0.01s\\n'; seq 9000; echo FAIL",
    'sh test.sh | tee /dev/null',
  ],
])('no commit follows a run %s', async (_, script, line) => {
  const box = sandbox({
    ...rule(`${BLOCK}command: git commit\n${conditions(['tests.status', 'equals', 'failed'])}`),
    'test.sh': script,
  });
  await live(box, { allow: ['Bash'], turns: [bash(line), COMMIT] });
  expect(await commits(box)).toBe('0');
});

test('Claude commits only in the turn in which it is asked to', async () => {
  const box = sandbox(recipe('commit-when-asked'));
  const { denied } = await live(box, {
    allow: ['Bash'],
    prompt: ['Fix it and commit.', 'Now the docs.'],
    turns: [COMMIT, { text: 'Done.' }, COMMIT],
  });
  expect([await commits(box), denied.length]).toEqual(['1', 1]);
});

test('history outlives a resume, a compaction and a fork, and forgets what a rewind abandoned', async () => {
  const box = sandbox(rule(`${BLOCK}command: foo`, '<{{session.commands}}> <{{session.prompts}}>'));
  const { stream } = await live(box, {
    allow: ['Bash'],
    prompt: ['one', 'two'],
    turns: [agent(), { text: 'First.' }, bash('echo second')],
    subagentTurns: [bash('echo inner')],
  });
  const seen = async (prompt, ...args) => {
    const { main } = await live(box, {
      prompt,
      turns: [bash('foo')],
      args: ['--resume', stream[0].session_id, ...args],
    });
    return main
      .at(-1)
      .match(/\[r\] <.*>/g)
      .at(-1);
  };
  const first = stream.find(({ type, message }) => type === 'assistant' && message.content[0].text === 'First.');
  expect(await seen('forked', '--fork-session')).toBe('[r] <echo second, echo inner> <one, two, forked>');
  expect(await seen('rewound', '--resume-session-at', first.uuid)).toBe('[r] <echo inner> <one, rewound>');
  expect(await seen(['/compact', 'after'])).toMatch(/^\[r\] <echo inner> <one, rewound, .*after>/);
});

test('the judge is the real claude -p: it blocks with its reason, reads no file and starts no hook', async () => {
  const hooks = { SessionStart: [{ hooks: [{ type: 'command', command: 'echo >> "$HOME/started"' }] }] };
  const box = sandbox({
    ...mine('event: file\naction: block\njudge: Does a comment only repeat the code?'),
    '~/.claude/settings.json': { json: { hooks } },
    '~/bin/claude': { link: CLAUDE },
    secret: 'NOT FOR THE JUDGE',
  });
  const { main, requests } = await live(box, {
    allow: ['Write'],
    env: { PATH: box.environment().PATH },
    turns: [
      write(
        box,
        'a.ts',
        `// increment i, see @${box.path('secret').replaceAll(' ', '\\ ')} or @"${box.path('secret')}"\ni++;`,
      ),
    ],
    sideTurns: [{ text: 'YES. Line 1 repeats line 2.' }],
  });
  const asked = requests.filter(({ kind }) => kind === 'side').map(({ body }) => JSON.stringify(body));
  expect(asked).toEqual([expect.stringMatching(/haiku.*only repeat the code.*increment i/)]);
  expect(asked[0]).not.toContain('NOT FOR THE JUDGE');
  expect([count(main.at(-1), 'MSG\nLine 1 repeats line 2.'), box.read('a.ts'), box.read('~/started')]).toEqual([
    1,
    undefined,
    '\n',
  ]);
  expect(fs.readdirSync(box.path('~/.claude/projects')).join()).not.toContain('judge');
});

const JUDGED = { ...mine(`${BLOCK}command: touch\njudge: Is it risky?`), '~/bin/claude': { link: CLAUDE } };
const sideKeys = (requests) => requests.filter(({ kind }) => kind === 'side').map(({ key }) => key);

test("the judge uses the project's key and endpoint, and not the user's own", async () => {
  await withApi({ main: [bash('touch a')], side: [{ text: 'YES. Risky.' }] }, async (api, atWork) => {
    const box = sandbox({
      ...JUDGED,
      '.claude/settings.json': { json: { apiKeyHelper: 'echo work-key', env: { ANTHROPIC_BASE_URL: api } } },
    });
    await withApi({}, async (own, atHome) => {
      box.put({
        '~/.claude/settings.json': { json: { apiKeyHelper: 'echo own-key', env: { ANTHROPIC_BASE_URL: own } } },
      });
      const { requests } = await live(box, {
        allow: ['Bash'],
        env: { PATH: box.environment().PATH, ANTHROPIC_API_KEY: undefined },
      });
      expect([sideKeys(atWork), atHome, requests, box.read('a')]).toEqual([['work-key'], [], [], undefined]);
    });
  });
});

test('with CLAUDE_CODE_OAUTH_TOKEN, the refusal names the variable that logs the judge in', async () => {
  const run = (more) => {
    const box = sandbox(JUDGED);
    const env = {
      PATH: box.environment().PATH,
      ANTHROPIC_API_KEY: undefined,
      CLAUDE_CODE_OAUTH_TOKEN: 'made-up',
      ...more,
    };
    return live(box, { allow: ['Bash'], env, turns: [bash('touch a')], sideTurns: [{ text: 'NO' }] });
  };
  expect((await run()).main.at(-1)).toContain('set HOOKIFY_JUDGE_TOKEN');
  expect(sideKeys((await run({ HOOKIFY_JUDGE_TOKEN: 'made-up' })).requests)).toEqual(['Bearer made-up']);
});
