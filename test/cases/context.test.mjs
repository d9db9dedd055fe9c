// Context files, checks, gates, repo config and trust.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { cases } from '../support/harness.mjs';
import {
  allows,
  asks,
  blocks,
  config,
  edit,
  gates,
  it,
  passes,
  quiet,
  resumes,
  rule,
  start,
  tells,
  text,
  trust,
  warns,
} from '../support/say.mjs';

const context = (name, body = 'MSG') => ({ [`.claude/context/${name}.md`]: body });
const FAIL = 'echo MSG; exit 1';
const ran = (name) => ({ check: (_, box) => box.read(name) !== undefined });
const notRun = (name) => ({ check: (_, box) => box.read(name) === undefined });
const exported = (name, value) => ({
  check: async (_, box) =>
    (await box.exec('/bin/bash', ['-c', `. "$0"; printf %s "$${name}"`, box.envFile])).stdout === value,
});
const FOO = 'event: bash\naction: block\npattern: foo';

cases([
  it('session context returns after compaction', context('session-start'), tells(start(), start('compact'))),
  it(
    'the project context beats the user context',
    { ...context('prompt-submit'), '~/.claude/context/prompt-submit.md': 'OTHER' },
    tells({ prompt: 'a', notModel: 'OTHER' }),
  ),
  it('tool context, in any letter case', context('Edit-pre'), tells({ edit: ['a', 'x', 'y'] }), passes({ read: 'a' })),
  it(
    'frontmatter narrows a context file',
    context('read-post', text('paths: db/**\nonce: session')),
    passes({ read: 'a' }),
    tells({ read: 'db/a' }),
    passes({ read: 'db/b' }),
  ),
  it(
    'a command starts and ends',
    { ...context('code-review-start'), ...context('slash-command/code-review/end', 'END') },
    tells({ prompt: '/team:code-review src' }),
    { stop: 'Done.', is: 'again', model: 'END' },
    { stop: 'Done.' },
    { prompt: 'thanks' },
    quiet({ stop: 'Bye.' }),
  ),
  it('a skill starts', context('skill/tdd-start'), tells({ tool: 'Skill', input: { skill: 'powers:tdd' } })),
  it(
    'a subagent starts and ends',
    { ...context('coder-start'), ...context('coder-end', 'END') },
    tells({ event: 'SubagentStart', agent: 'coder' }),
    { stop: 'Done.', agent: 'coder', is: 'again', model: 'END' },
    { stop: 'Done.', agent: 'coder' },
  ),
  it(
    'a long context does not push out a warning',
    { ...context('bash-pre', 'long '.repeat(4000)), ...rule('event: bash\npattern: foo') },
    warns({ bash: 'foo', model: 'bash-pre.md' }),
  ),

  it(
    'a check waits for trust, and again after a change',
    rule('event: bash\naction: block\ncommand: git commit\nrun: touch one; echo OUT$((6*7)); exit 1'),
    { bash: 'git commit', user: 'hookify trust', ...notRun('one') },
    { ...trust, prints: 'touch one' },
    blocks({ bash: 'git commit', model: ['MSG', 'OUT42'], ...ran('one') }),
    { put: rule('event: bash\naction: block\ncommand: git commit\nrun: touch two') },
    { bash: 'git commit', ...notRun('two') },
  ),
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
    'a check reads the payload',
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
    "the user's own rules need no trust",
    { '~/.claude/hookify.u.md': text(`event: bash\naction: block\nrun: exit 1`) },
    blocks('ls'),
  ),
  it(
    'a cloned repository cannot approve',
    rule('event: bash\naction: allow\ncommand: curl'),
    { bash: 'curl x' },
    allows({ bash: 'curl x', env: { HOOKIFY_TRUST_PROJECT: '1' } }),
  ),
  it(
    "or switch off the user's rule",
    { '~/.claude/hookify.r.md': text(FOO), ...rule(`${FOO}\nenabled: false`), ...config('disable: [r]') },
    blocks('foo'),
    trust,
    passes('foo'),
  ),
  it(
    "or the user's pack",
    { '~/.claude/hookify.yaml': 'version: 1\npacks: [git]\nstrict: true', ...config('packs: []\nstrict: false') },
    { bash: 'git reset --hard', is: ['block', 'ask'] },
  ),
  it('or read a variable out', rule('event: bash\naction: context\npattern: ls', '{{env.TOKEN}}'), {
    bash: 'ls',
    env: { TOKEN: 'hunter2' },
    notModel: 'hunter2',
  }),
  it(
    'trust outlives the state folder',
    rule('event: bash\naction: block\nrun: exit 1'),
    trust,
    { put: { '~/.claude/hookify-state': null } },
    blocks('ls'),
  ),
  it(
    'Claude cannot trust or disable unasked',
    rule(FOO),
    asks('hookify trust --yes', 'cd x && hookify disable r'),
    quiet('hookify list'),
  ),

  it(
    'a failing gate shows its output',
    gates({ check: { command: FAIL } }, { PostToolUse: { enabled_tools: ['Edit'], gates: ['check'] } }),
    trust,
    blocks({ edit: ['a', 'x', 'y'] }),
    passes(edit('a')),
  ),
  it('gates wait for trust', gates({ check: { command: 'touch ran' } }, { Stop: { gates: ['check'] } }), {
    stop: 'Done.',
    user: 'hookify trust',
    ...notRun('ran'),
  }),
  it(
    'gates chain',
    gates(
      { a: { command: 'true', on_pass: 'b' }, b: { command: FAIL, on_fail: 'STOP' } },
      { PostToolUse: { gates: ['a'] } },
    ),
    trust,
    { ...edit('a'), is: 'halt', user: 'MSG' },
  ),
  it(
    'keywords and CONTINUE',
    gates({ t: { command: FAIL, keywords: ['test'], on_fail: 'CONTINUE' } }, { UserPromptSubmit: { gates: ['t'] } }),
    trust,
    { prompt: 'run the TESTS', model: 'MSG' },
    passes({ prompt: 'hi' }),
  ),
  it(
    'enabled_agents',
    gates({ t: { command: FAIL } }, { SubagentStop: { enabled_agents: ['coder'], gates: ['t'] } }),
    trust,
    passes({ stop: 'Done.', agent: 'reader' }),
    resumes({ stop: 'Done.', agent: 'coder' }),
  ),
  it('a cycle of gates is named', gates({ a: { command: 'true', on_pass: 'a' } }, { Stop: { gates: ['a'] } }), {
    stop: 'Done.',
    env: { HOOKIFY_TRUST_PROJECT: '1' },
    user: ['gates.json', 'cycle'],
  }),
  it(
    'a gates.json of something else is left alone',
    { '.claude/gates.json': { json: { phases: ['plan'], gates: ['review'] } } },
    quiet({ bash: 'ls' }),
  ),

  it(
    'env reaches the shell as text',
    config(`env:\n  ODD: "a 'b' $(touch evil) \\"c\\""`),
    trust,
    { ...start(), ...exported('ODD', `a 'b' $(touch evil) "c"`) },
    notRun('evil'),
  ),
  it('env waits for trust', config('env:\n  NODE_OPTIONS: --require=./x'), {
    ...start(),
    user: 'hookify trust',
    check: (_, box) => !fs.existsSync(box.envFile) || !fs.readFileSync(box.envFile, 'utf8').includes('NODE_OPTIONS'),
  }),
  it(
    'setup runs for a new session only',
    { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'echo x >> count' } },
    trust,
    start(),
    start('compact'),
    start('resume'),
    { check: (_, box) => box.read('count') === 'x\n' },
  ),
  it(
    'a changed setup script needs trust again',
    { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'true' } },
    trust,
    { put: { 'up.sh': { script: 'touch ran' } } },
    { ...start(), ...notRun('ran') },
  ),
  it('a failed setup is reported to both', { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: FAIL } }, trust, {
    ...start(),
    model: 'MSG',
    user: 'up.sh',
  }),
  it(
    'teardown outlives the hook',
    { ...config('hooks:\n  teardown: down.sh'), 'down.sh': { script: 'sleep 2; touch gone' } },
    trust,
    { event: 'SessionEnd', fields: { reason: 'other' }, ...notRun('gone') },
    {
      check: (_, box) =>
        expect
          .poll(() => box.read('gone'), { timeout: 20_000 })
          .toBe('')
          .then(() => true),
    },
  ),
  it(
    'a secret that cannot be read is named',
    { ...config('env:\n  KEY: sm://team/key'), '~/bin/aws': { script: 'echo AccessDenied >&2; exit 254' } },
    trust,
    { ...start(), user: 'team/key' },
  ),
  ...[
    ['version: 2', 'version'],
    ['version: 1\ntimeout: 5h', '4h'],
    ['version: 1\ntimeout: soon', 'timeout'],
    ['version: 1\npacks: [gti]', 'gti'],
    ['version: 1\nhooks:\n  setup: none.sh', 'none.sh'],
    ['version: 1\nenv: [', 'hookify.yaml'],
  ].map(([yaml, named]) =>
    it(
      `config: ${JSON.stringify(yaml)}`,
      { '.claude/hookify.yaml': yaml, ...rule(FOO) },
      { ...start(), user: named },
      blocks('foo'),
    ),
  ),
]);
