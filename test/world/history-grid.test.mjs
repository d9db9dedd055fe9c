import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { BLOCK, blocks, conditions, FOO, it, mine, passes, raw, rule, saves } from '../support/say.mjs';

const showing = (field) => rule(FOO, `<{{${field}}}>`);
const holds = (value) => ({ bash: 'foo', is: 'block', model: `<${value}>` });
const AGENT = { tool: 'Agent', input: { subagent_type: 'reviewer' } };
const KINDS = {
  created: [{ ...saves('a'), response: {} }, /\/a>/],
  reads: [{ read: 'a' }, /\/a>/],
  commands: [{ bash: 'make' }, /<make>/],
  failed_commands: [{ bash: 'make', fails: 'no' }, /<make>/],
  tools: [{ tool: 'mcp__a__b', input: {} }, /<mcp__a__b>/],
  skills: [{ tool: 'Skill', input: { skill: 'kit:tdd' } }, /<tdd>/],
  agents: [AGENT, /<reviewer>/],
  prompts: [{ typed: 'and commit' }, /and commit/],
};

cases([
  ...Object.entries(KINDS).flatMap(([kind, [step, shown]]) => {
    const has = (wanted) => ({ bash: 'foo', is: 'block', check: ({ model }) => shown.test(model) === wanted });
    return [
      it(
        `turn.${kind} starts over with a prompt`,
        showing(`turn.${kind}`),
        { prompt: 'a' },
        has(false),
        step,
        has(true),
        { prompt: 'b' },
        has(false),
      ),
      it(
        `session.${kind} is found by a rule made later`,
        {},
        { prompt: 'a' },
        step,
        { prompt: 'b' },
        { put: showing(`session.${kind}`) },
        has(true),
      ),
      it(
        `since_edit.${kind} starts over with an edit`,
        showing(`since_edit.${kind}`),
        step,
        has(kind !== 'created'),
        saves('b'),
        has(false),
      ),
    ];
  }),
  it(
    "a subagent's calls count, and listing is not reading",
    rule(`${FOO}\n${conditions(['session.reads', 'not_glob_match', 'docs/**'])}`),
    { bash: 'ls docs' },
    { tool: 'Glob', input: { pattern: 'docs/*' } },
    { bash: 'cat docs/none', fails: 'no' },
    blocks('foo'),
    { bash: 'cd docs && head a.md', agent: 'scout' },
    passes('foo'),
  ),
  it(
    'a subagent in the background counts when it ends',
    showing('session.agents'),
    { ...AGENT, response: { status: 'async_launched' } },
    holds(''),
    { stop: 'Fine.', agent: 'reviewer' },
    holds('reviewer'),
  ),
  it(
    'a call that was refused has neither run nor failed',
    { ...showing('session.failed_commands'), ...rule(`${BLOCK}command: make`, 'MSG', 'm') },
    blocks('make'),
    holds(''),
  ),
  it(
    'history holds what ran after a rewrite',
    { ...showing('session.commands'), ...mine(`event: bash\naction: rewrite\n${raw`pattern: ^npm\b`}\nreplace: pnpm`) },
    { bash: 'npm ci' },
    holds('pnpm ci'),
  ),
  it(
    'a prompt counts before the transcript has it, unless it was refused',
    { ...showing('session.prompts'), ...rule('event: prompt\naction: block\npattern: bad', 'X', 'p') },
    { event: 'UserPromptSubmit', fields: { prompt: 'good' } },
    { prompt: 'bad', is: 'block' },
    holds('good'),
  ),
  it(
    "what others send is not the user's",
    showing('session.prompts'),
    { typed: '<teammate-message>commit</teammate-message>' },
    { typed: '<task-notification>commit' },
    holds(''),
  ),
  it(
    'since_edit_of says which edits start over',
    rule(
      `${BLOCK}command: git commit\nsince_edit_of: "*.prisma"\n${conditions(['since_edit.commands', 'not_runs', 'generate'])}`,
    ),
    { bash: 'generate' },
    saves('a.ts'),
    passes('git commit', 'touch b.ts && git commit'),
    blocks('touch a.prisma && git commit'),
    saves('a.prisma'),
    blocks('git commit'),
  ),
  it(
    'what a line reads before it changes a file has been read',
    rule(`event: file\naction: block\npaths: db/**\n${conditions(['session.reads', 'not_glob_match', 'schema'])}`),
    blocks('touch db/a', 'touch db/a && cat schema'),
    passes('cat schema && touch db/a'),
  ),
  it(
    'history outlives a compaction',
    showing('session.commands'),
    { bash: 'make' },
    { event: 'PostCompact', fields: {} },
    holds('make'),
  ),
]);

test('an older transcript shows a message typed in mid-turn only in its queue', async () => {
  const box = sandbox(showing('session.prompts'));
  for (const [operation, content] of [['enqueue', 'next turn'], ['dequeue'], ['enqueue', 'meanwhile'], ['remove']])
    box.record({ type: 'queue-operation', operation, content });
  expect((await perform(box, { bash: 'foo' })).model).toContain('<meanwhile>');
});
