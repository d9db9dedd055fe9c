import { cases } from '../support/harness.mjs';
import {
  blocks,
  conditions,
  FOO,
  holds,
  it,
  mine,
  passes,
  quiet,
  resumes,
  rule,
  saves,
  start,
  trust,
  unapproved,
  warns,
  write,
} from '../support/say.mjs';

const including = (file) => rule(`event: file\naction: context\npaths: a\ninclude: ${file}`);
const lint = (...prints) => ({ cli: ['lint', '--strict'], exit: 1, prints });

cases([
  it(
    'a rule fires from its threshold, and every counts from there',
    rule('event: bash\ncommand: foo\nthreshold: 3\nevery: 2'),
    passes('foo', 'bar', 'foo'),
    warns('foo'),
    passes('foo'),
    warns('foo'),
    { newSession: true },
    passes('foo'),
  ),
  it(
    'a threshold holds back a block and an approval, but not an example',
    {
      ...rule(`${FOO}\nthreshold: 2\nexamples:\n  fires: [foo]`),
      ...mine('event: bash\naction: allow\ncommand: ls\nthreshold: 2'),
    },
    passes('foo'),
    blocks('foo'),
    unapproved('ls'),
    { bash: 'ls', is: 'allow' },
    { cli: ['test'] },
  ),
  it(
    'include brings a document as it is written',
    { ...including('docs/a.md'), 'docs/a.md': 'GUIDE {{env.HOME}}' },
    { ...write('a'), model: 'MSG\n\nGUIDE {{env.HOME}}' },
  ),
  it(
    'a long document is cut, and named',
    { ...including('a.md'), 'a.md': 'word '.repeat(5000) },
    { ...write('a'), model: ['MSG', 'The rest is in'] },
  ),
  ...['.env', '../out.md', '~/notes.md', 'link.md', 'away.md'].map((file) =>
    it(
      `include does not read ${file}`,
      {
        ...including(file),
        '.env': 'hidden',
        '../out.md': 'hidden',
        '~/notes.md': 'hidden',
        'link.md': { link: '.env' },
        'away.md': { link: '../out.md' },
      },
      { ...write('a'), model: 'MSG', notModel: 'hidden', user: 'cannot include' },
      lint('include'),
    ),
  ),
  it(
    'show waits for trust, and brings its output whatever the exit code',
    rule('event: session-start\naction: context\nshow: echo "$((6*7)) # open"; exit 3'),
    { ...start(), notModel: '42' },
    { ...trust, prints: 'shows Claude the output of: echo' },
    { ...start(), model: 'MSG\n\n42 # open' },
  ),
  it(
    'show is not run for a message that is kept back',
    mine('event: bash\ncommand: foo\nonce: session\nshow: echo >> "$HOME/runs"'),
    { bash: 'foo' },
    quiet('foo'),
    holds('~/runs', '\n'),
  ),
  it(
    "checks get the path from the root, and at a stop the turn's files",
    {
      ...mine('event: file\nrun: echo "$HOOKIFY_PATH" > "$HOME/path"'),
      ...mine('event: stop\nrun: echo "$HOOKIFY_FILES" > "$HOME/files"', 'M', 's'),
    },
    { prompt: 'a' },
    saves('old'),
    { prompt: 'b' },
    saves('-a b'),
    { bash: 'echo x > by-shell' },
    saves('src/c'),
    saves('src/c'),
    holds('~/path', 'src/c\n'),
    { stop: '.' },
    holds('~/files', './-a b\nby-shell\nsrc/c\n'),
  ),
  ...['./gone.sh', 'cd . && no-such-program', 'node scripts/gone.js'].map((run) =>
    it(
      `a missing ${run} is the user's to fix at a stop, and refuses before a tool`,
      mine(`event: [stop, bash]\naction: block\nrun: ${run}`),
      { stop: '.', user: 'its program is missing' },
      blocks('ls'),
    ),
  ),
  it(
    "a program that the check's own script lacks sends Claude back",
    { ...mine('event: stop\naction: block\nrun: ./t.sh'), 't.sh': { script: 'no-such-program' } },
    resumes({ stop: '.' }),
  ),
  it(
    'lint points from prompt to turn.prompts',
    rule(`${FOO}\n${conditions(['prompt', 'contains', 'please'])}`),
    lint('turn.prompts'),
  ),
  it(
    'lint finds keys and values that can have no effect',
    rule(
      `${FOO}\nrunners: true\nsince_edit_of: a\n${conditions(['tests.status', 'equals', 'green'], ['piped_to', 'contains', 'tail'])}`,
    ),
    lint('"runners"', '"since_edit_of"', 'passed, failed, stale, none', '"piped_to"'),
  ),
]);
