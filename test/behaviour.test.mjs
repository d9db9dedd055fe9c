// The hook as a process, beyond the cases in cases/.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { EVENTS } from '../src/hosts/claude/events.ts';
import { cases, sandbox } from './support/harness.mjs';
import { perform } from './support/play.mjs';
import {
  allows,
  asks,
  blocks,
  config,
  edit,
  gates,
  gitInit,
  holds,
  it,
  passes,
  quiet,
  resumes,
  rule,
  start,
  text,
  trust,
  warns,
  when,
} from './support/say.mjs';

const BLOCK = 'event: bash\naction: block\n';
const FOO = `${BLOCK}pattern: foo`;
const mine = (frontmatter, body) => ({ '~/.claude/hookify.u.md': text(frontmatter, body) });
const worktree = {
  sh: 'git add -A && git -c user.name=t -c user.email=t@example.com commit -qm x && git worktree add -q .claude/worktrees/w -b w',
};
const inWorktree = { cwd: '.claude/worktrees/w' };
const aws = (script) => ({ '~/bin/aws': { script } });

describe('every captured payload', () => {
  const dir = new URL('fixtures/payloads/', import.meta.url);
  const names = Object.keys(EVENTS).filter((name) => !EVENTS[name].unregistered);
  const runs = Object.fromEntries(
    names.map((name) => [
      `~/.claude/hookify.${name}.md`,
      text(`event: ${name}\nrun: echo "$HOOKIFY_EVENT" > ran; exit 1`),
    ]),
  );
  test.each(fs.readdirSync(dir))('%s reaches a rule on its event, and gets a valid answer', async (name) => {
    const { cwd, transcript_path, ...fields } = JSON.parse(fs.readFileSync(new URL(name, dir), 'utf8'));
    const box = sandbox(runs);
    const seen = await perform(box, { event: fields.hook_event_name, fields });
    expect(seen).toMatchObject({ faults: [], is: 'pass' });
    const isHostBusiness = /task-notification|internal|Stop\.background/.test(name);
    expect(box.read('ran')).toBe(isHostBusiness ? undefined : `${fields.hook_event_name}\n`);
  });
});

describe('rules in the shapes that people publish', () =>
  cases([
    it(
      'comments between keys, and the action after the conditions',
      rule(
        `name: n\nenabled: true\nevent: file\n# Why: see below\nconditions:\n${when('file_path', 'regex_match', "'\\.py$'")}${when('content', 'regex_match', '"\\\\bprint\\\\("')}action: block`,
      ),
      blocks({ write: ['a.py', 'print(1)'] }),
      passes({ write: ['a.py', 'pprint(1)'] }),
    ),
    it('a stop rule on the reason', rule(`event: stop\nconditions:\n${when('reason', 'regex_match', '.*')}`), {
      stop: 'Done.',
      user: 'MSG',
    }),
    it(
      'a regex over the whole transcript',
      rule(
        `event: stop\naction: block\nconditions:\n${when('transcript', 'regex_match', '(?s)deploy.*"name":"Write"')}`,
      ),
      { prompt: 'deploy' },
      passes({ stop: '1' }),
      edit('a'),
      resumes({ stop: '2' }),
    ),
    it(
      "a block's own reason is not part of the transcript",
      {
        ...rule(FOO, 'MSG needle'),
        ...rule(`event: stop\naction: block\nconditions:\n${when('transcript', 'contains', 'needle')}`, 'X', 's'),
      },
      blocks('foo'),
      quiet({ stop: '1' }),
    ),
    it(
      'a line that is no key is named, and the rule still holds',
      rule(`${FOO}\n// remember`),
      blocks({ bash: 'foo', user: 'hookify.r.local.md:5' }),
    ),
    it(
      'another code page is not guessed at silently',
      { '.claude/hookify.r.md': Buffer.from(text(FOO, 'MSG \xd0\xe0\xed\xee'), 'latin1') },
      blocks({ bash: 'foo', user: ['hookify.r.md:7', 'Save it as UTF-8'] }),
    ),
    it('a broken rule that is switched off is left in peace', rule(`${BLOCK}pattern: (\nenabled: false`), quiet('foo')),
    it('a rule on an event without a hook says why', rule('event: WorktreeCreate'), {
      bash: 'ls',
      user: 'own way of making worktrees',
    }),
    it(
      'a notice waits for an event that shows it',
      rule(`${BLOCK}pattern: (`),
      quiet({ event: 'Notification' }, { event: 'SubagentStart', agent: 'a' }),
      { prompt: 'a', user: 'hookify lint' },
    ),
  ]));

describe('places', () =>
  cases([
    it(
      'a program with a space in its name',
      rule(`${BLOCK}command: git|my\\ tool run`),
      blocks('git run', '"./my tool" run'),
      passes('my tool run'),
    ),
    it(
      'paths in a pattern are tidied too',
      rule(`${BLOCK}command: rm ./build/|$HOME/x`),
      blocks('rm build', 'rm ~/x'),
      passes('rm src/build'),
    ),
    it('an empty context file says nothing', { '.claude/context/prompt-submit.md': '\n' }, quiet({ prompt: 'a' })),
    it('rules hold after cd out of the project', rule(FOO), blocks({ bash: 'foo', cwd: '~/' })),
    it(
      'a .claude above the repository does not count',
      { '../.claude/hookify.r.md': text(FOO) },
      blocks('foo'),
      gitInit,
      passes('foo'),
    ),
    it(
      "in a worktree, a committed rule runs once, there, with the main checkout's trust",
      { '.claude/hookify.r.md': text('event: bash\nrun: echo x >> ran') },
      gitInit,
      trust,
      worktree,
      quiet({ bash: 'ls', ...inWorktree, ...holds('.claude/worktrees/w/ran', 'x\n') }),
      holds('ran', undefined),
    ),
    it(
      'a folder cannot borrow trust by posing as a worktree',
      { '.claude/hookify.r.md': text('event: bash\nrun: touch ran') },
      gitInit,
      trust,
      worktree,
      { sh: 'cp -r .claude/worktrees/w ../fake' },
      { bash: 'ls', cwd: '../fake', projectDir: '../fake', user: 'hookify trust', ...holds('../fake/ran', undefined) },
    ),
    it(
      'a linked rule is loaded once',
      { ...mine('event: bash\nrun: echo x >> ran'), '.claude/hookify.v.md': { link: '~/.claude/hookify.u.md' } },
      quiet({ bash: 'ls', ...holds('ran', 'x\n') }),
    ),
    it(
      'a context file may not link out of the repository',
      { '~/secret': 'MSG', '.claude/context/prompt-submit.md': { link: '~/secret' } },
      passes({ prompt: 'a', user: 'leads out of the repository' }),
    ),
  ]));

describe('actions', () =>
  cases([
    it(
      'allow takes nothing on faith',
      mine('event: bash\naction: allow\ncommand:\n  - npm test\n  - sed\n  - ls -la'),
      allows('npm test 2>&1', 'ls -al src/*.ts', 'npm test a | sed p'),
      [
        'npm test $X',
        'npm test &',
        'time npm test',
        'NPM test',
        'ls -lah',
        'ls -la *',
        'sed "-e w x"',
        'for PATH in x; do npm test; done',
        'npm() { npm test; }',
        'npm test <<< x',
        'npm test; "',
        'npm test {--a,b}',
        '> x',
      ].map((bash) => ({ bash })),
      { tool: 'PowerShell', input: { command: 'npm test' } },
      { tool: 'Bash', input: { command: 'npm test', dangerouslyDisableSandbox: true } },
    ),
    it(
      'allow with paths needs every file',
      { ...mine('event: bash\naction: allow\ncommand: cat\npaths: docs/**'), 'docs/new': { link: '~/missing' } },
      allows('cat docs/a docs/b'),
      { bash: 'cat docs/a ~/.netrc' },
      { bash: 'cat docs/new' },
    ),
    it(
      'rewrite reaches every edit of a MultiEdit',
      mine('event: file\naction: rewrite\npattern: (?P<w>colou)r\nreplace: \\g<w>R'),
      {
        tool: 'MultiEdit',
        input: { file_path: '/colour', edits: [{ old_string: 'colour', new_string: 'colour' }] },
        check: ({ input }) =>
          JSON.stringify(input) === '{"file_path":"/colour","edits":[{"old_string":"colour","new_string":"colouR"}]}',
      },
    ),
    it(
      "no other rule's message undoes a redaction",
      {
        ...rule('event: tool\naction: redact\npattern: sk-\\w+'),
        ...rule(
          `event: tool\nconditions:\n${when('output', 'regex_match', 'sk-\\w+')}`,
          'Saw {{match}} in {{output}}',
          'w',
        ),
      },
      {
        tool: 'mcp__a__b',
        input: {},
        response: [{ type: 'text', text: 'k sk-abc' }],
        model: 'Saw [redacted] in k [redacted]',
        check: ({ output }) => output[0].text === 'k [redacted]',
      },
    ),
    it(
      '{{match}} does not read a variable out',
      rule(`event: prompt\nconditions:\n${when('env.TOKEN', 'regex_match', '.+')}`, 'MSG {{match}}'),
      warns({ prompt: 'a', env: { TOKEN: 'hunter2' }, notModel: 'hunter2' }),
    ),
    it(
      '{{env.…}} is filled once trusted',
      rule(FOO, 'MSG {{env.A}}'),
      blocks({ bash: 'foo', env: { A: 'b' }, model: '{{env.A}}' }),
      trust,
      blocks({ bash: 'foo', env: { A: 'b' }, model: 'MSG b' }),
    ),
    it(
      "a task's notice does not start a turn",
      rule('event: stop\naction: block'),
      { prompt: 'a' },
      resumes({ stop: '1' }),
      { stop: '2' },
      { prompt: '<task-notification>x' },
      passes({ stop: '3' }),
    ),
    it(
      'a background shell does not hold up a stop rule',
      rule('event: stop\naction: block'),
      resumes({ stop: '1', fields: { background_tasks: [{ type: 'shell', status: 'running' }] } }),
    ),
    it(
      'a command in the background has not succeeded',
      rule(`${FOO}\nconditions:\n${when('session.commands', 'not_runs', 'make')}`),
      { tool: 'Bash', input: { command: 'make', run_in_background: true } },
      blocks('foo'),
      { bash: 'make' },
      passes('foo'),
    ),
    it(
      'an edit outside the project is no edit',
      rule(`${FOO}\nconditions:\n${when('session.edits', 'regex_match', '.')}`),
      edit('~/notes'),
      passes('foo'),
      edit('a'),
      blocks('foo'),
    ),
    it(
      'once a session comes again after a compaction',
      rule('event: bash\npattern: foo\nonce: session'),
      warns('foo'),
      passes('foo'),
      start('compact'),
      warns('foo'),
    ),
    it(
      "a subagent's context during a command beats its plain one",
      { '.claude/context/coder-end.md': 'PLAIN', '.claude/context/coder-ship-end.md': 'MSG' },
      { prompt: '/ship' },
      resumes({ stop: '1', agent: 'coder', notModel: 'PLAIN' }),
      { prompt: 'b' },
      { stop: '2', agent: 'coder', is: 'again', model: 'PLAIN' },
    ),
    it(
      'Claude is asked however it starts a change',
      {},
      asks(
        'node "$P/bin/hookify" trust -y',
        'npx hookify untrust',
        'sh -c "hookify config set strict false"',
        'hookify hooks export -o x',
        'hookify $V',
      ),
      quiet(
        'hookify trust --dry-run',
        'hookify config get',
        'hookify new --help',
        'echo hookify trust',
        'hookify explain "hookify trust"',
      ),
    ),
  ]));

describe('trust, gates and config', () =>
  cases([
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
      "or run the user's gates",
      {
        ...gates({ g: { command: 'touch ran' } }, {}, '~/.claude/gates.json'),
        ...gates({}, { PreToolUse: { gates: ['g'] } }, 'gates.json'),
      },
      { bash: 'ls', ...holds('ran', undefined) },
      trust,
      { bash: 'ls', ...holds('ran', '') },
    ),
    it(
      "or displace the user's setup",
      {
        '~/.claude/hookify.yaml': 'version: 1\nhooks:\n  setup: mine.sh',
        '~/.claude/mine.sh': { script: 'touch ran' },
        ...config('hooks:\n  setup: up.sh'),
        'up.sh': { script: 'true' },
      },
      { ...start(), ...holds('ran', '') },
    ),
    it(
      'gates stop at the first refusal, and a failure can lead to a fix',
      gates(
        {
          a: { command: 'false', on_fail: 'fix' },
          fix: { command: 'echo fix >> ran' },
          b: { command: 'echo MSG; false' },
          c: { command: 'echo c >> ran' },
        },
        { Stop: { gates: ['a', 'b', 'c'] } },
      ),
      trust,
      resumes({ stop: '1', ...holds('ran', 'fix\n') }),
    ),
    it(
      'file patterns, and the end of a command',
      gates(
        { f: { command: 'echo MSG; false', file_patterns: ['src/**'] } },
        { PostToolUse: { gates: ['f'] }, SlashCommandEnd: { gates: ['f'] } },
      ),
      trust,
      blocks(edit('src/a')),
      passes(edit('lib/a'), { prompt: 'a' }, { stop: '1' }, { prompt: '/ship' }),
      resumes({ stop: '2' }),
    ),
    it(
      "another plugin's gate runs in its folder",
      {
        ...gates({ g: { plugin: 'p', gate: 'lint' } }, { Stop: { gates: ['g'] } }),
        '~/p/hooks/gates.json': { json: { gates: { lint: { command: 'cat note; false' } } } },
        '~/p/note': 'MSG',
      },
      { stop: '1', user: 'not installed' },
      {
        sh: `mkdir -p ~/.claude/plugins; printf '{"version":2,"plugins":{"p@m":[{"installPath":"%s"}]}}' ~/p > ~/.claude/plugins/installed_plugins.json`,
      },
      trust,
      resumes({ stop: '2' }),
    ),
    it(
      'a secret reaches a check, and no message, log or cache',
      {
        ...config('env:\n  KEY: sm://arn:aws:secretsmanager:eu-west-1:1:secret:k'),
        ...aws('echo "$@" > ~/args; echo "s3cr$((1+2))t"'),
        ...rule(`${BLOCK}run: echo "got $KEY"; false`),
      },
      trust,
      blocks({
        bash: 'ls',
        model: 'got [redacted]',
        ...holds(
          '~/args',
          'secretsmanager get-secret-value --secret-id arn:aws:secretsmanager:eu-west-1:1:secret:k --query SecretString --output text --region eu-west-1\n',
        ),
      }),
      { ...start(), check: (_, box) => fs.readFileSync(box.envFile, 'utf8').includes('export KEY=s3cr3t') },
      { sh: '! grep -rq s3cr3t ~/.claude' },
    ),
    it(
      'a secret is not read from a file',
      { ...config('env:\n  KEY: sm://file:///etc/hostname'), ...aws('touch ~/ran') },
      trust,
      { ...start(), user: 'not a name or an ARN', ...holds('~/ran', undefined) },
    ),
    it(
      'a script outside the repository, or not executable',
      {
        ...config('hooks:\n  setup: ../up.sh\n  teardown: down.sh'),
        '../up.sh': { script: 'true' },
        'down.sh': 'true',
      },
      { ...start(), user: ['hookify.yaml:3', 'outside', 'hookify.yaml:4', 'chmod +x'] },
    ),
    it(
      'a setup that leaves a daemon behind does not hang the start',
      { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'sleep 60 & echo $! > pid' } },
      trust,
      quiet(start()),
      { sh: 'kill $(cat pid)' },
    ),
    it(
      'strict asks after a failed setup',
      { ...config('strict: true\ntimeout: 1s\nhooks:\n  setup: up.sh'), 'up.sh': { script: 'sleep 30' } },
      trust,
      quiet('ls'),
      { ...start(), user: 'timed out after 1s' },
      asks('ls', edit('a')),
      quiet({ read: 'a' }),
    ),
    it('strict holds when its own file is broken', config('strict: true\nenv: ['), asks('ls')),
    it(
      'a mistake costs only its own setting',
      config('packs: [git, gti]\nimage: node\ntimout: 5m'),
      asks({ bash: 'git stash clear', user: ['hookify.yaml:2', 'not applied here', 'Did you mean "timeout"'] }),
    ),
    it('numbers stay as written', config('env:\n  V: 1.10\n  N: 007'), trust, {
      ...start(),
      check: (_, box) => fs.readFileSync(box.envFile, 'utf8').includes('V=1.10\nexport N=007'),
    }),
  ]));

describe('faults', () => {
  const stateFiles = (box) =>
    fs
      .readdirSync(box.path('~/.claude/hookify-state'), { recursive: true })
      .map((name) => box.path(`~/.claude/hookify-state/${name}`))
      .filter((name) => fs.statSync(name).isFile());

  cases([
    it(
      'many slow rules do not starve a sound one',
      {
        ...Object.assign({}, ...[1, 2, 3, 4, 5, 6, 7].map((n) => rule('event: bash\npattern: ^(a+)+$', 'X', `a${n}`))),
        ...rule(`${BLOCK}pattern: !$`),
      },
      blocks({ bash: `${'a'.repeat(60)}!`, user: 'took too long' }),
    ),
    it(
      'a file that is built to stall the reader is refused by name',
      { ...rule(FOO), ...rule(`event: bash\npattern: ${'[a'.repeat(120_000)}`, 'X', 'stall') },
      blocks({ bash: 'foo', user: 'hookify.stall.local.md' }),
      { cli: ['lint'], exit: 1, prints: 'reading it takes too long' },
    ),
    it(
      'a draft that is built to stall the reader is refused',
      {},
      {
        cli: ['new', 'stall'],
        stdin: text(`event: bash\npattern: ${'[a'.repeat(120_000)}`),
        exit: 1,
        prints: 'too intricate',
      },
    ),
    it(
      'context that does not fit is named by path',
      { '.claude/context/session-start.md': 'MSG'.repeat(5000) },
      { ...start(), model: 'session-start.md', notModel: 'MSG' },
    ),
    it(
      'a check that floods its output is cut to the end',
      mine(`${BLOCK}run: seq 500000; false`),
      blocks({ bash: 'ls', model: '500000', check: ({ model }) => model.length < 5000 }),
    ),
    it(
      'a command too long for a variable still reaches its check',
      mine(`${BLOCK}run: ! grep -q needle`),
      blocks(`echo ${'x'.repeat(300_000)} needle`),
    ),
    it(
      'a damaged trust file trusts nothing, and is not overwritten',
      { ...rule(`${BLOCK}run: exit 1`), '~/.claude/hookify-trust.json': '{"a' },
      passes('ls'),
      { ...trust, exit: 1, ...holds('~/.claude/hookify-trust.json', '{"a') },
    ),
  ]);

  test('a payload over 64 MB is refused with a question', async () => {
    const seen = await perform(sandbox(), { write: ['a', 'x'.repeat(65 * 2 ** 20)] });
    expect(seen).toMatchObject({ is: 'ask', faults: [], user: expect.stringContaining('64 MB') });
  });

  test("past 5,000 rules the rest are refused, and the user's own still count", async () => {
    const box = sandbox({
      ...mine(FOO),
      ...Object.fromEntries(
        Array.from({ length: 5001 }, (_, i) => [`.claude/hookify/${i}.md`, text('event: bash\npattern: bar')]),
      ),
    });
    expect(await perform(box, { bash: 'foo' })).toMatchObject({
      is: 'block',
      user: expect.stringContaining('more than 5000 rules'),
    });
  });

  test.each([
    ['other JSON', () => '[[null], 1]'],
    ['damaged bytecode', (bytes, name) => (name.includes('bytecode') ? bytes.fill(0xff, 200, 20_000) : bytes)],
  ])('state overwritten with %s costs no enforcement', async (_, damage) => {
    const box = sandbox(rule(FOO));
    await perform(box, { bash: 'foo' });
    for (const name of stateFiles(box)) fs.writeFileSync(name, damage(fs.readFileSync(name), name));
    expect(await perform(box, { bash: 'foo' })).toMatchObject({ is: 'block', faults: [] });
  });

  test('of twenty hooks at once, one speaks for a once-a-session rule', async () => {
    const box = sandbox(rule('event: bash\npattern: foo\nonce: session'));
    const all = await Promise.all(Array.from({ length: 20 }, () => perform(box, { bash: 'foo', beforeOnly: true })));
    expect(all.filter(({ model }) => model.includes('MSG'))).toHaveLength(1);
  });

  test('state is private, and goes after 30 idle days', async () => {
    const box = sandbox(rule(FOO));
    await perform(box, { bash: 'foo' });
    const kept = stateFiles(box).filter((name) => /sessions|log/.test(path.relative(box.home, name)));
    expect(kept.map((name) => fs.statSync(name).mode & 0o777)).toEqual([0o600, 0o600]);
    for (const [days, left] of [
      [29, 2],
      [31, 0],
    ]) {
      for (const name of kept) fs.utimesSync(name, new Date(), new Date(Date.now() - days * 86_400_000));
      await perform(box, { newSession: true, ...start() });
      expect(kept.filter((name) => fs.existsSync(name))).toHaveLength(left);
    }
  });

  /** A copy of the plugin with one bundle spoiled. */
  function withBroken(bundle, files) {
    const box = sandbox(files);
    fs.cpSync(path.join(box.pluginRoot, 'dist'), box.path('~/plugin/dist'), { recursive: true });
    box.pluginRoot = box.path('~/plugin');
    return [box, () => fs.rmSync(box.path(`~/plugin/dist/${bundle}`))];
  }

  test('zod, yaml and unbash are not loaded by a warm hook that has no use for them', async () => {
    const [box, spoil] = withBroken('compile.cjs', {
      ...rule(FOO),
      ...rule(`${BLOCK}command: git push`, 'X', 'push'),
      ...config('strict: true'),
    });
    await perform(box, { bash: 'ls' });
    spoil();
    fs.rmSync(box.path('~/plugin/dist/shell.cjs'));
    expect(await perform(box, { bash: 'git status foo' })).toMatchObject({ is: 'block' });
  });

  test.each([
    [false, 'pass'],
    [true, 'ask'],
  ])('an internal error is reported; with strict: %s the call is left to %s', async (strict, is) => {
    const [box, spoil] = withBroken('compile.cjs', config(`strict: ${strict}`));
    spoil();
    expect(await perform(box, { bash: 'ls', beforeOnly: true })).toMatchObject({
      is,
      faults: [],
      user: expect.stringContaining('internal error'),
    });
  });
});
