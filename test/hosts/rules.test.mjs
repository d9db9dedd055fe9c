import { describe, expect, test } from 'vitest';
import { answerTo, capturedIn } from '../support/as-agent.mjs';
import { hookify, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { BLOCK, conditions, FILE_BLOCK, FOO, mine, rule } from '../support/say.mjs';

const FILES = { 'a.txt': 'one\nold\n', 'b.txt': 'gone\n' };
const said = async (...args) => JSON.stringify(await answerTo(...args));
const running = (command) => ({ tool_input: { command } });

// The captured patch adds src/new.txt, moves a.txt to moved.txt with "two" for "one", and deletes b.txt.
describe.each([
  ['codex/PreToolUse-apply_patch', (command) => ({ command })],
  ['copilot/PreToolUse-Edit-patch', (patch) => patch],
])('%s', (captured, inputOf) => {
  test.each([
    ['paths: src/**', 'src/new.txt'],
    ['paths: a.txt', 'a.txt'],
    ['paths: moved.txt', 'moved.txt'],
    [conditions(['file.change', 'equals', 'delete']), 'a.txt, b.txt'],
    ['adds: two', 'moved.txt'],
    ['removes: gone', 'b.txt'],
    ['tool_matcher: Write\npattern: world', 'src/new.txt'],
    ['adds: old'],
    ['removes: old'],
    ['paths: src/**\npattern: two'],
  ])('is judged file by file, by %j', async (keys, files) => {
    const { hookSpecificOutput } = await answerTo(sandbox({ ...FILES, ...rule(FILE_BLOCK + keys) }), captured);
    expect(/Changes: (.*)/.exec(hookSpecificOutput?.permissionDecisionReason ?? '')?.[1]).toBe(files);
  });

  test('is judged by a rule on code', async () => {
    const patch = (code) => inputOf(`*** Begin Patch\n*** Add File: a.py\n+${code}\n*** End Patch`);
    const box = sandbox(rule(`${FILE_BLOCK}adds_code: print($$$)`));
    expect(await said(box, captured, { tool_input: patch('print(1)') })).toContain('Matched at a.py:1');
    expect(await said(box, captured, { tool_input: patch('# print(1)') })).not.toContain('deny');
  });

  test('is refused by a rule that would rewrite an edit', async () => {
    expect(await said(sandbox(mine('event: file\naction: rewrite\npattern: hello\nreplace: bye')), captured)).toContain(
      '"deny"',
    );
  });

  test("may not remove hookify's own files unasked", async () => {
    const tool_input = inputOf('*** Begin Patch\n*** Delete File: .claude/hookify.r.local.md\n*** End Patch');
    expect(await said(sandbox(rule(FOO)), captured, { tool_input })).toMatch(/"(deny|ask)".*own files/);
  });

  test('is explained as the hook judges it', async () => {
    const box = sandbox({ ...FILES, ...rule(`${FILE_BLOCK}adds: two`) });
    const stdin = JSON.stringify(capturedIn(box, captured));
    expect((await hookify(box, ['explain', '--payload', '-'], { stdin })).stdout).toMatch(/block +r .*moved\.txt/s);
  });

  test('is in the history afterwards', async () => {
    const box = sandbox({ ...FILES, ...rule('event: stop\naction: block', '{{turn.created}}') });
    await answerTo(box, captured);
    box.put({ 'src/new.txt': 'hello\nworld\n', 'moved.txt': 'two\nold\n', 'a.txt': null, 'b.txt': null });
    await answerTo(box, captured.replace('Pre', 'Post'));
    expect(await said(box, captured.replace(/\/.*/, '/Stop'))).toMatch(/new\.txt.*moved\.txt/);
  });
});

describe.each(['codex', 'copilot'])('in %s', (agent) => {
  const [before, prompt] = [`${agent}/PreToolUse-Bash`, `${agent}/UserPromptSubmit`];

  test('only a command that is known to have succeeded counts as one', async () => {
    const box = sandbox(rule(FOO, '<{{session.commands}}> <{{session.failed_commands}}>'));
    await answerTo(box, `${agent}/PostToolUse-Bash`);
    await answerTo(box, `${agent}/PostToolUse-Bash-failed`, { exitCode: 2 });
    const unknown = {
      transcript_path: undefined,
      tool_use_id: 'u',
      tool_result: { text_result_for_llm: '<still running>' },
    };
    await answerTo(box, `${agent}/PostToolUse-Bash`, { ...running('make'), ...unknown });
    expect(await said(box, before, running('foo'))).toContain('<echo hello> <ls nope>');
  });

  test('the message hookify:allow lets a refused call through, once', async () => {
    const box = sandbox(rule(FOO));
    const refusal = await said(box, before, running('foo'));
    expect([refusal.includes('hookify:allow'), refusal.includes('/hookify:')]).toEqual([true, false]);
    await answerTo(box, prompt, { prompt: 'hookify:allow' });
    expect(await said(box, before, running('foo'))).toBe('{}');
    expect(await said(box, before, running('foo'))).toContain('"deny"');
    expect(await said(box, before, running(`${agent} resume hookify:allow`))).toContain('yours to type');
  });

  test('after a halt, no call runs and no stop rule resumes until the next prompt', async () => {
    const box = sandbox({
      ...rule('event: bash\naction: halt\npattern: foo'),
      ...rule('event: stop\naction: block', 'AGAIN', 's'),
    });
    await answerTo(box, before, running('foo'));
    expect(await said(box, before)).toContain('"deny"');
    expect(await said(box, `${agent}/Stop`)).not.toContain('"block"');
    await answerTo(box, prompt);
    expect(await said(box, before)).toBe('{}');
  });

  test('a notice names a command that works there', async () => {
    const notice = await said(sandbox(rule('event: bash\npattern: (')), `${agent}/SessionStart`);
    expect(notice).toMatch(/Check it with: node (?:\S*bin\/hookify|'[^']*bin\/hookify') lint/);
  });
});

test.each([
  ['Write', 'event: file\npaths: n.txt\nadds: hello'],
  ['Edit', 'event: file\nremoves: one'],
  ['Read', 'event: read\npaths: a.txt'],
  ['Grep', 'event: read\npaths: sub'],
  ['Agent', `event: tool\n${conditions(['subagent_type', 'equals', 'explore'])}`],
])("a rule knows the arguments of Copilot's %s", async (tool, keys) => {
  expect(await said(sandbox({ ...FILES, ...rule(`action: block\n${keys}`) }), `copilot/PreToolUse-${tool}`)).toContain(
    '"deny"',
  );
});

test("a rewrite comes back in Copilot's own words", async () => {
  const box = sandbox(mine('event: file\naction: rewrite\npattern: hello\nreplace: bye'));
  const { hookSpecificOutput } = await answerTo(box, 'copilot/PreToolUse-Write');
  expect(hookSpecificOutput.updatedInput).toEqual({ path: box.path('n.txt'), file_text: 'bye\n' });
});

test("in Copilot, neither the echo of a stop's reason nor a subagent's prompt starts a turn", async () => {
  const box = sandbox(rule('event: stop\naction: block\npattern: should work\nmax_blocks: 1'));
  const reply = 'It should work.';
  expect(await answerTo(box, 'copilot/Stop-in-subagent', { reply })).toEqual({});
  const { reason } = await answerTo(box, 'copilot/Stop', { reply });
  expect(reason).toContain('MSG');
  await answerTo(box, 'copilot/UserPromptSubmit-after-stop-block', { prompt: reason });
  await answerTo(box, 'copilot/UserPromptSubmit-in-subagent');
  expect(await answerTo(box, 'copilot/Stop-resumed', { reply })).toEqual({});
});

test('Claude Code is not taken for the Copilot that started it', async () => {
  const step = { bash: 'foo', env: { COPILOT_PLUGIN_ROOT: '/x' } };
  expect((await perform(sandbox(rule(`${BLOCK}pattern: foo`)), step)).user).toContain('/hookify:allow');
});

test('doctor reports a copy in Codex whose hook has not run', async () => {
  const box = sandbox({
    '~/.codex/config.toml': '[plugins."hookify@hookify-ts"]\nenabled = true\n',
    '~/.codex/plugins/cache/hookify-ts/hookify/0.2.0/README.md': '',
  });
  expect(await hookify(box, ['doctor'])).toMatchObject({ exit: 1, stdout: expect.stringContaining("Codex's trust") });
  await answerTo(box, 'codex/SessionStart');
  expect(await hookify(box, ['doctor'])).toMatchObject({ exit: 0 });
});

test("in Codex, a subagent's task starts no turn", async () => {
  const box = sandbox(rule('event: stop\naction: block', '<{{turn.commands}}>'));
  await answerTo(box, 'codex/PostToolUse-Bash');
  await answerTo(box, 'codex/UserPromptSubmit', { agent_id: 'a', prompt: 'hookify:pause r' });
  expect(await said(box, 'codex/Stop')).toContain('<echo hello>');
});

test("in Copilot, a subagent's work is its session's, however deep it is", async () => {
  const box = sandbox(rule('event: stop\naction: block', '<{{turn.commands}}>'));
  const within = (agent_id, parent_agent_id) => ({ session_id: agent_id, agent_id, parent_agent_id });
  await answerTo(box, 'copilot/SubagentStart', within('a', 's'));
  await answerTo(box, 'copilot/SubagentStart', within('b', 'a'));
  await answerTo(box, 'copilot/PostToolUse-Bash', within('b', 'a'));
  expect(await said(box, 'copilot/Stop')).toContain('<echo hello>');
});

test.each([
  ['action: block\ntool_matcher: mcp__my-db__*', 'my-db-run-sql', 'deny'],
  ['action: block\ntool_matcher: my-db-run-sql', 'my-db-run-sql', 'deny'],
  [`action: block\n${conditions(['tool_name', 'starts_with', 'mcp__'])}`, 'db-run', 'deny'],
  ['action: block\ntool_matcher: mcp__other__*', 'db-run'],
  ['action: allow\ntool_matcher: mcp__db__*', 'db-run', 'allow'],
  ['action: allow\ntool_matcher: mcp__db__*', 'db-prod-drop'],
])('in Copilot, %j on the MCP tool %s', async (keys, tool_name, decision) => {
  const answer = await answerTo(sandbox(mine(`event: tool\n${keys}`)), 'copilot/PreToolUse-Bash', { tool_name });
  expect(answer.hookSpecificOutput?.permissionDecision).toBe(decision);
});
