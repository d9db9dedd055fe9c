// Rules in the real Codex and Copilot. One session tries several, since each takes seconds to start.
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { count, hookify, sandbox } from '../support/harness.mjs';
import { codex, codexModules, copilot, copilotModules } from '../support/other-agents.mjs';
import { BLOCK, conditions, config, FILE_BLOCK, mine } from '../support/say.mjs';

const patch = (...lines) => ({ tool: 'apply_patch', input: `*** Begin Patch\n${lines.join('\n')}\n*** End Patch\n` });
const PATCHING = {
  create: (_, file, text) => patch(`*** Add File: ${file}`, `+${text}`),
  edit: (_, file, [from, to]) => patch(`*** Update File: ${file}`, '@@', `-${from}`, `+${to}`),
};
const copilotShell = (command) => ({ tool: 'bash', input: { command, description: 'Run it' } });
const DATABASE = fileURLToPath(new URL('../support/mock-database.mjs', import.meta.url));
const task = (name) => ({
  tool: 'task',
  input: { agent_type: 'general-purpose', name, description: 'd', prompt: 'Do it.', mode: 'sync' },
});
const ON_EDITS = `event: stop\naction: block\nmax_blocks: 1\n${conditions(['turn.edits', 'glob_match', '"*.js"'])}`;
const AGENTS = {
  Codex: { session: codex, shell: (cmd) => ({ tool: 'exec_command', input: { cmd } }), ...PATCHING },
  'Copilot with GPT': {
    session: (box, options) => copilot(box, { ...options, model: 'gpt-5.5' }),
    shell: copilotShell,
    ...PATCHING,
  },
  'Copilot with Claude': {
    session: (box, options) => copilot(box, { ...options, model: 'claude-sonnet-4.5' }),
    shell: copilotShell,
    create: (box, file, file_text) => ({ tool: 'create', input: { path: box.path(file), file_text } }),
    edit: (box, file, [old_str, new_str]) => ({ tool: 'edit', input: { path: box.path(file), old_str, new_str } }),
  },
};
/** Each rule's message is its name in capitals. */
const rules = (named) =>
  Object.assign({}, ...Object.entries(named).map(([name, keys]) => mine(keys, name.toUpperCase(), name)));

beforeAll(() => {
  codexModules();
  copilotModules();
});

describe.each(Object.entries(AGENTS))('in %s', (_, { session, shell, create, edit }) => {
  test('a block gives its reason, an ask does not run unasked, a rewrite runs, and a halt ends the work', async () => {
    const box = sandbox(
      rules({
        blocked: `${BLOCK}command: touch a`,
        asked: 'event: bash\naction: ask\ncommand: touch b',
        rewritten: 'event: bash\naction: rewrite\npattern: touch c\nreplace: touch d',
        halted: 'event: bash\naction: halt\ncommand: touch e',
      }),
    );
    const { shown } = await session(box, { turns: [...'abcef'].map((name) => shell(`touch ${name}`)) });
    expect([...'abcdef'].filter((name) => box.read(name) !== undefined)).toEqual(['d']);
    for (const part of ['[blocked] BLOCKED', 'hookify:allow', '[halted] HALTED']) expect(shown.at(-1)).toContain(part);
  });

  test("a path rule, a text rule, a check and hookify's own guard hold on edits", async () => {
    const box = sandbox({
      ...rules({
        path: `${FILE_BLOCK}paths: locked/**`,
        text: `${FILE_BLOCK}adds: debugger`,
        checked: 'event: file\nwhen: after\nrun: cat "$HOOKIFY_PATH"; false',
      }),
      ...config('packs: []'),
      'a.js': 'one\n',
    });
    const turns = [
      create(box, 'locked/a', 'x'),
      edit(box, 'a.js', ['one', 'debugger']),
      edit(box, '.claude/hookify.yaml', ['packs: []', 'disable: [path]']),
      edit(box, 'a.js', ['one', 'two']),
    ];
    const { shown } = await session(box, { turns });
    expect(['locked/a', 'a.js', '.claude/hookify.yaml'].map((name) => box.read(name))).toEqual([
      undefined,
      'two\n',
      'version: 1\npacks: []\n',
    ]);
    expect(shown.at(-1)).toMatch(/\[path\] PATH.*\[text\] TEXT.*\[checked\] CHECKED.*two/);
  });

  test('context comes at the start and with a prompt, and output is redacted, even that of a failure', async () => {
    const box = sandbox({
      ...rules({
        hidden: 'event: bash\naction: redact\npattern: key-\\d+',
        prompted: 'event: prompt\naction: context',
      }),
      '.claude/context/session-start.md': 'WELCOME',
      secret: 'the key-4711 is here\n',
    });
    const { shown } = await session(box, { turns: [shell('cat secret'), shell('cat secret; false')] });
    expect([count(shown[0], 'WELCOME'), count(shown[0], 'PROMPTED')]).toEqual([1, 1]);
    expect(count(shown.at(-1), 'the [redacted] is here')).toBe(2);
    expect(shown.join()).not.toContain('key-4711');
  });

  test('a commit is refused after failing tests, and not after passing ones', async () => {
    const box = sandbox({
      ...config('packs: [quality]\ndisable: [quality-test-before-stop]'),
      'test.sh': { script: 'test -e fixed' },
    });
    const lines = [
      './test.sh',
      'touch early; git commit -m x',
      'touch fixed',
      './test.sh',
      'git commit -m x; touch late',
    ];
    const { shown } = await session(box, { turns: [create(box, 'a.js', 'x'), ...lines.map((line) => shell(line))] });
    expect([box.read('early'), box.read('late')]).toEqual([undefined, '']);
    expect(count(shown.at(-1), '[quality-test-before-commit]')).toBe(1);
  });

  test('a stop rule on the reply resumes once', async () => {
    const box = sandbox(rules({ resumed: 'event: stop\naction: block\npattern: should work\nmax_blocks: 1' }));
    const { shown } = await session(box, { turns: Array(4).fill({ text: 'It should work.' }) });
    expect(shown.map((request) => count(request, 'RESUMED'))).toEqual([0, 1]);
  });

  test('a refused prompt never reaches the model', async () => {
    const box = sandbox(rules({ refused: 'event: prompt\naction: block\npattern: hunter2' }));
    const { shown } = await session(box, { prompt: 'Use hunter2.' });
    expect(shown).toEqual([]);
    expect(box.read('~/.claude/hookify-state/log.jsonl')).toContain('refused');
  });
});

test("in Codex, the project's rules hold for a command that runs elsewhere, and a rewrite skips no approval", async () => {
  const box = sandbox({
    '.claude/hookify.r.md': `---\n${BLOCK}command: touch a\n---\nBLOCKED`,
    ...rules({ rewritten: 'event: bash\naction: rewrite\npattern: touch c\nreplace: touch d' }),
  });
  const leaving = { cmd: 'touch c', sandbox_permissions: 'require_escalated', justification: 'May I?' };
  const turns = [{ cmd: 'touch a', workdir: box.path('~/tmp') }, leaving].map((input) => ({
    tool: 'exec_command',
    input,
  }));
  const { shown } = await codex(box, { turns, args: ['-c', 'approval_policy="on-request"'] });
  expect(shown.at(-1)).toMatch(/BLOCKED.*approval/);
  expect([box.read('~/tmp/a'), box.read('d')]).toEqual([undefined, undefined]);
});

test('doctor says when Codex does not trust the hooks', async () => {
  const box = sandbox();
  await codex(box);
  expect((await hookify(box, ['doctor'])).stdout).toContain('In Codex, the hook last ran');
  await codex(box, { trustsHooks: false });
  expect(await hookify(box, ['doctor'])).toMatchObject({
    exit: 1,
    stdout: expect.stringContaining('Hooks need review'),
  });
});

test("in Codex, a subagent's task does not hide the turn's edits from a stop rule", async () => {
  const box = sandbox(rules({ edited: ON_EDITS }));
  const turns = [
    PATCHING.create(box, 'a.js', 'x'),
    { tool: 'spawn_agent', namespace: 'multi_agent_v1', input: { message: 'Look around.' } },
    ...Array(2).fill({ tool: 'exec_command', input: { cmd: 'sleep 2' } }),
  ];
  const { shown } = await codex(box, { turns });
  expect(shown.at(-1)).toMatch(/nickname.*EDITED/);
});

test("in Copilot, a stop rule sees the edit of a subagent's subagent", async () => {
  const box = sandbox(rules({ edited: ON_EDITS }));
  const turns = [task('outer'), task('inner'), copilotShell('echo x > a.js')];
  const { shown } = await copilot(box, { model: 'claude-sonnet-4.5', turns });
  expect([box.read('a.js'), count(shown.at(-1), 'EDITED')]).toEqual(['x\n', 1]);
});

test('in Copilot, the database pack keeps DROP TABLE from an MCP server', async () => {
  const box = sandbox(config('packs: [database]'));
  const server = { type: 'local', command: process.execPath, args: [DATABASE, box.path('~/sql')], tools: ['*'] };
  box.put({ '~/.copilot/mcp-config.json': { json: { mcpServers: { 'my-db': server } } } });
  const turns = ['DROP TABLE users', 'SELECT 1'].map((sql) => ({ tool: 'my-db-execute_sql', input: { sql } }));
  await copilot(box, { model: 'claude-sonnet-4.5', turns });
  expect(box.read('~/sql')).toBe('SELECT 1\n');
});
