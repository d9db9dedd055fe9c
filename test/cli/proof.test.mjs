import { cases } from '../support/harness.mjs';
import { asks, BLOCK, blocks, holds, it, json, mine, notRun, passes, rule, text } from '../support/say.mjs';

const FOO = `${BLOCK}command: foo`;
const IN_CLAUDE = { CLAUDE_CODE_SESSION_ID: 'mine' };
const checked = (run, examples = '  fires: [bad.txt]\n  passes: [good.txt]') =>
  text(`event: file\nwhen: after\npaths: "*.txt"\nrun: ${run}\nexamples:\n${examples}`);
const FILES = { 'bad.txt': 'bad', 'good.txt': 'good' };
const GREP = 'grep -q good "$HOOKIFY_FILE"';
const heredoc = (line, draft) => `${line} <<'RULE'\n${draft}RULE`;
const claudeRuns = (command) => ({
  event: 'PreToolUse',
  fields: { session_id: 'mine', tool_name: 'Bash', tool_input: { command } },
  is: 'ask',
});
const TWO =
  text(`name: one\n${FOO}`) +
  text(`name: two\n${BLOCK}command: bar`, 'MSG\n\n```\n---\nname: quoted\nevent: stop\n---\n```');

cases([
  it(
    'test runs no check, and fails no example that only a check could settle',
    FILES,
    {
      cli: ['test', '-'],
      stdin: checked('touch ran'),
      prints: ['check not run on 2', '0 passed, 0 failed'],
      ...notRun('ran'),
    },
    { cli: ['test', '-'], stdin: checked('true', '  fires: [a.md]'), exit: 1, prints: 'no file matches its paths' },
  ),
  it(
    'try runs it',
    FILES,
    { cli: ['try', '-'], stdin: checked(GREP), prints: '2 passed' },
    { cli: ['try', '-'], stdin: checked('true'), exit: 1, prints: 'bad.txt, but its check passes' },
    { cli: ['try', '-'], stdin: checked('./gone.sh', '  fires: [bad.txt]'), exit: 1, prints: 'could not run' },
  ),
  it(
    "try gives a check the example's text, and leaves the real files as they are",
    FILES,
    {
      cli: ['try', '-'],
      stdin: checked(
        GREP,
        '  fires:\n    - {file_path: good.txt, new_text: bad}\n  passes:\n    - {file_path: new/dir/a.txt, new_text: good}',
      ),
      prints: '2 passed',
    },
    holds('good.txt', 'good'),
    { sh: 'test "$(echo *)" = "bad.txt good.txt"' },
  ),
  it(
    'try asks the judge',
    { '~/bin/claude': { script: 'grep -q bad && echo YES || echo NO' } },
    {
      cli: ['try', '-'],
      stdin: text('event: bash\njudge: Q?\nexamples:\n  fires: [bad]\n  passes: [good]'),
      prints: '2 passed',
    },
  ),
  it(
    'try skips a saved rule that waits for trust, by name, by file or switched off',
    {
      '.claude/hookify.r.md': checked('touch ran'),
      '.claude/hookify.off.md': checked('touch ran').replace('event', 'enabled: no\nevent'),
    },
    ...[[], ['r'], ['off'], ['.claude/hookify.r.md']].map((args) => ({
      cli: ['try', ...args],
      prints: 'waits for trust',
      ...notRun('ran'),
    })),
  ),
  it(
    'a draft without examples is not ok',
    {},
    { cli: ['test', '-'], stdin: text(FOO), prints: 'nothing is proven', notPrints: 'ok' },
  ),
  it(
    'an example cannot give a field that its event lacks',
    {},
    {
      cli: ['test', '-'],
      stdin: text(`${FOO}\nexamples:\n  fires:\n    - {command: foo, prompt: a}`),
      exit: 1,
      prints: 'use turn.prompts',
    },
  ),
  it('lint finds a script that is not shell', rule('event: stop\nrun: if true; then a\nshow: echo "a'), {
    cli: ['lint'],
    prints: ['"run" is not valid shell', '"show" is not'],
  }),
  it(
    'one call proves several drafts, and one saves them',
    {},
    { bash: 'bar --earlier' },
    {
      cli: ['test', '--replay', '-'],
      stdin: TWO,
      prints: ['one would have fired 0', 'bar --earlier'],
      notPrints: 'quoted',
    },
    { cli: ['test', '--replay', '--json', '-'], stdin: TWO, check: (seen) => json(seen)[1].hits.length === 1 },
    { cli: ['new'], stdin: TWO },
    blocks('foo', 'bar'),
  ),
  it(
    'if one of them is broken, none is saved',
    {},
    { cli: ['new'], stdin: TWO + text('name: three\nevent: bash\npattern: ('), exit: 1 },
    passes('foo'),
    { cli: ['new'], stdin: text(FOO), exit: 2 },
  ),
  it(
    'a rule is replaced in its own file, on request',
    { '.claude/hookify/team/x.md': text(`name: r\n${FOO}`) },
    { cli: ['new', 'r', '--scope', 'project'], stdin: text(FOO), exit: 1, prints: '--replace' },
    { cli: ['new', 'r', '--replace'], stdin: text(`name: r\n${BLOCK}command: bar`), prints: 'team/x.md' },
    passes('foo'),
    blocks('bar'),
  ),
  it(
    'new --try saves only what its check bears out',
    FILES,
    { cli: ['new', 'r', '--try'], stdin: checked('true'), exit: 1 },
    { cli: ['new', 'r', '--try'], stdin: checked(GREP), prints: 'It applies' },
  ),
  it(
    'a rule is trusted as saved, and no other',
    rule(`${FOO}\nrun: touch ran`, 'X', 'cloned'),
    { cli: ['new', 'r'], stdin: text(`${FOO}\nrun: exit 1`) },
    blocks('foo'),
    notRun('ran'),
  ),
  it(
    "Claude's draft is trusted only if the user was just shown it",
    {},
    claudeRuns(heredoc('hookify new a', checked('true'))),
    { cli: ['new', 'b'], stdin: checked('false'), env: IN_CLAUDE, prints: 'waits for your trust' },
    { cli: ['new', 'a'], stdin: checked('true'), env: IN_CLAUDE, prints: 'It applies' },
    { ...claudeRuns('hookify new c < draft'), user: 'saved untrusted' },
    { cli: ['new', 'c'], stdin: checked('true'), env: IN_CLAUDE, prints: 'waits for your trust' },
  ),
  it(
    'a draft that nobody has seen is not run, nor saved where it would be trusted',
    {},
    [
      'hookify try draft.md',
      'cat a | hookify try',
      'hookify try - <<E\n$X\nE',
      'hookify new a --try < a',
      'hookify new a --scope user < a',
      'env -i hookify new a < a',
    ].map((bash) => ({ bash, is: 'block', model: 'quoted heredoc' })),
  ),
  it(
    'each question says what the call would do',
    { ...mine(FOO), ...rule('event: stop\nrun: ./waiting.sh') },
    asks(
      { bash: 'hookify trust --yes', user: 'runs: ./waiting.sh' },
      { bash: 'hookify try r', user: './waiting.sh' },
      { bash: 'hookify rm u -y', user: 'hookify rm u -y' },
      {
        bash: heredoc('hookify add u', text('event: bash\naction: allow\ncommand: rm', '{{env.HOME}}')),
        user: ['approves without asking: command "rm"', 'replaces the user rule', 'shows Claude env.HOME'],
      },
    ),
  ),
]);
