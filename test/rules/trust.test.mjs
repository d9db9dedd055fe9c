import { expect, test } from 'vitest';
import { cases, hookify, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import {
  allows,
  BLOCK,
  blocks,
  commitAll,
  config,
  FOO,
  firstCommit,
  gates,
  holds,
  it,
  json,
  mine,
  notRun,
  passes,
  quiet,
  ran,
  rule,
  start,
  text,
  trust,
  worktree,
} from '../support/say.mjs';

const inWorktree = { cwd: '.claude/worktrees/w' };

cases([
  it(
    'a check waits for trust, and again after it changes',
    rule('event: bash\naction: block\ncommand: git commit\nrun: touch one; echo OUT$((6*7)); exit 1'),
    { bash: 'git commit', user: 'hookify trust', ...notRun('one') },
    { ...trust, prints: 'touch one' },
    blocks({ bash: 'git commit', model: ['MSG', 'OUT42'], ...ran('one') }),
    { put: rule('event: bash\naction: block\ncommand: git commit\nrun: touch two') },
    { bash: 'git commit', ...notRun('two') },
  ),
  it(
    "the user's own rules need no trust",
    { '~/.claude/hookify.u.md': text(`event: bash\naction: block\nrun: exit 1`) },
    blocks('ls'),
  ),
  it(
    'an untrusted project cannot approve a call',
    rule('event: bash\naction: allow\ncommand: curl'),
    { bash: 'curl x' },
    allows({ bash: 'curl x', env: { HOOKIFY_TRUST_PROJECT: '1' } }),
  ),
  it(
    "an untrusted project cannot switch off the user's rule",
    { '~/.claude/hookify.r.md': text(FOO), ...rule(`${FOO}\nenabled: false`), ...config('disable: [r]') },
    blocks('foo'),
    trust,
    passes('foo'),
  ),
  it(
    "an untrusted project cannot switch off the user's pack",
    { '~/.claude/hookify.yaml': 'version: 1\npacks: [git]\nstrict: true', ...config('packs: []\nstrict: false') },
    { bash: 'git reset --hard', is: ['block', 'ask'] },
  ),
  it(
    'an untrusted project cannot read a variable out',
    rule('event: bash\naction: context\npattern: ls', '{{env.TOKEN}}'),
    {
      bash: 'ls',
      env: { TOKEN: 'hunter2' },
      notModel: 'hunter2',
    },
  ),
  it(
    '{{env.…}} is filled once the project is trusted',
    rule(FOO, 'MSG {{env.A}}'),
    blocks({ bash: 'foo', env: { A: 'b' }, model: '{{env.A}}' }),
    trust,
    blocks({ bash: 'foo', env: { A: 'b' }, model: 'MSG b' }),
  ),
  it(
    'trust outlives the state folder',
    rule('event: bash\naction: block\nrun: exit 1'),
    trust,
    { put: { '~/.claude/hookify-state': null } },
    blocks('ls'),
  ),
  it(
    'a new message keeps trust, a new matcher does not, and other items keep theirs',
    { ...rule(`${BLOCK}command: a\nrun: exit 1`), ...rule(`${BLOCK}command: b\nrun: exit 1`, 'MSG', 'b') },
    trust,
    { put: rule(`run: exit 1\n${BLOCK}command: a\ndescription: d`, 'MSG 2') },
    blocks('a'),
    { put: rule(`${BLOCK}command: a|c\nrun: exit 1`) },
    passes('a'),
    blocks('b'),
    { cli: ['untrust'] },
    passes('b'),
  ),
  it(
    'one trust step covers all that a rule needs',
    { ...mine(FOO, 'MINE'), ...rule(`name: u\n${FOO}\nrun: exit 1`, 'MSG {{env.A}}') },
    trust,
    blocks({ bash: 'foo', env: { A: 'b' }, model: 'MSG b', notModel: 'MINE', notUser: 'trust' }),
  ),
  it(
    "a project cannot displace the user's gates unasked",
    {
      ...gates({ g: { command: 'echo MSG; exit 1' } }, { PreToolUse: { gates: ['g'] } }, '~/.claude/gates.json'),
      ...gates({ g: { command: 'true' } }, {}),
    },
    blocks('ls'),
    trust,
    passes('ls'),
  ),
  it(
    "an untrusted project cannot run the user's gates",
    {
      ...gates({ g: { command: 'touch ran' } }, {}, '~/.claude/gates.json'),
      ...gates({}, { PreToolUse: { gates: ['g'] } }, 'gates.json'),
    },
    { bash: 'ls', ...holds('ran', undefined) },
    trust,
    { bash: 'ls', ...holds('ran', '') },
  ),
  it(
    "an untrusted project cannot displace the user's setup",
    {
      '~/.claude/hookify.yaml': 'version: 1\nhooks:\n  setup: mine.sh',
      '~/.claude/mine.sh': { script: 'touch ran' },
      ...config('hooks:\n  setup: up.sh'),
      'up.sh': { script: 'true' },
    },
    { ...start(), ...holds('ran', '') },
  ),
  it('gates wait for trust', gates({ check: { command: 'touch ran' } }, { Stop: { gates: ['check'] } }), {
    stop: 'Done.',
    user: 'hookify trust',
    ...notRun('ran'),
  }),
  it(
    "in a worktree, a committed rule runs once, there, with the main checkout's trust",
    { '.claude/hookify.r.md': text('event: bash\nrun: echo x >> ran') },
    firstCommit,
    trust,
    commitAll,
    worktree('.claude/worktrees/w'),
    quiet({ bash: 'ls', ...inWorktree, ...holds('.claude/worktrees/w/ran', 'x\n') }),
    holds('ran', undefined),
  ),
  it(
    'a folder cannot borrow trust by posing as a worktree',
    { '.claude/hookify.r.md': text('event: bash\nrun: touch ran') },
    firstCommit,
    trust,
    commitAll,
    worktree('.claude/worktrees/w'),
    { sh: 'cp -r .claude/worktrees/w ../fake' },
    { bash: 'ls', cwd: '../fake', projectDir: '../fake', user: 'hookify trust', ...holds('../fake/ran', undefined) },
  ),
  it(
    'a damaged trust file trusts nothing, and is not overwritten',
    { ...rule(`${BLOCK}run: exit 1`), '~/.claude/hookify-trust.json': '{"a' },
    passes('ls'),
    { ...trust, exit: 1, ...holds('~/.claude/hookify-trust.json', '{"a') },
  ),
]);

const REWRITE = { event: 'bash', action: 'rewrite', pattern: 'a', replace: 'b', paths: 'x', timeout: '5s' };
const asRule = (keys) =>
  rule(
    Object.entries(keys)
      .map(([key, value]) => `${key}: ${value}`)
      .join('\n'),
  );

test.each([
  ['event', '[bash, read]'],
  ['when', '[before]'],
  ['tool_matcher', 'Bash'],
  ['pattern', 'c'],
  ['command', 'ls'],
  ['paths', 'y'],
  ['conditions', '[{field: cwd, pattern: a}]'],
  ['any', '[{field: cwd, pattern: a}]'],
  ['unless', '[{field: cwd, pattern: a}]'],
  ['case_sensitive', 'true'],
  ['replace', 'c'],
  ['run', 'exit 1'],
  ['timeout', '6s'],
])('a trusted rule waits for trust again once its %s changes', async (key, value) => {
  const box = sandbox(asRule(REWRITE));
  const status = async () => json(await hookify(box, ['list', '--json']))[0].status;
  await perform(box, trust);
  expect(await status()).toBe('on');
  box.put(asRule({ ...REWRITE, [key]: value }));
  expect(await status()).toBe('untrusted');
});

test("the user's rules come before the project's, whatever their names", async () => {
  const box = sandbox({ ...rule(FOO, 'THEIRS', 'a'), ...mine(FOO, 'MINE', 'z') });
  expect((await perform(box, { bash: 'foo' })).model).toMatch(/MINE.*THEIRS/s);
});

const LATER_TRUST = '{"version": 2, "projects": {}}';

cases([
  it(
    'a trust file of a later version is left as it is',
    { ...rule(`${BLOCK}run: exit 1`), '~/.claude/hookify-trust.json': LATER_TRUST },
    { ...trust, exit: 1, ...holds('~/.claude/hookify-trust.json', LATER_TRUST) },
  ),
  it(
    "a project switches off the user's strict mode only once it is trusted",
    {
      '~/.claude/hookify.yaml': 'version: 1\nstrict: true',
      ...mine(`${BLOCK}pattern: (`),
      ...config('strict: false'),
    },
    { bash: 'ls', is: 'ask' },
    trust,
    { bash: 'ls', is: 'pass' },
  ),
]);
