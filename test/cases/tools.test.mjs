// The hookify command: making, trying and watching rules.

import { cases } from '../support/harness.mjs';
import { blocks, it, json, passes, raw, rule, text, when } from '../support/say.mjs';

const FOO = 'event: bash\naction: block\npattern: foo';
const FILE = '.claude/hookify.r.local.md';
const ODD = `\ufeff---\r\n# keep me\r\nevent: bash\r\nenabled: true # note\r\naction: block\r\npattern: [f]oo\r\n---\r\nMSG enabled: true\r\n`;
const finds = (code, files) =>
  it(`lint finds ${code}`, files, {
    cli: ['lint', '--strict', '--json'],
    exit: 1,
    check: (seen) => json(seen).some((f) => f.file && f.line > 0 && f.code === code && f.message),
  });

cases([
  it(
    'list, from a subfolder',
    { ...rule(FOO), '~/.claude/hookify.u.md': text(`${FOO}\nenabled: false`), 'a/x': 'x' },
    {
      cli: ['list', '--json'],
      cwd: 'a',
      check: (seen) =>
        json(seen)
          .map((r) => `${r.name} ${r.scope} ${r.enabled} ${r.action}`)
          .sort()
          .join() === 'r local true block,u user false block',
    },
  ),
  it(
    'disable and enable touch one word',
    { [FILE]: ODD },
    { cli: ['disable', 'r'], check: (_, box) => box.read(FILE) === ODD.replace('true', 'false') },
    passes('foo'),
    { cli: ['enable', 'r'], check: (_, box) => box.read(FILE) === ODD },
    blocks('foo'),
  ),
  it('disable a rule with no enabled key', rule(FOO), { cli: ['disable', '--all'] }, passes('foo')),
  it('a wrong name suggests the nearest', rule(FOO, 'MSG', 'no-force-push'), {
    cli: ['disable', 'no-force-psuh'],
    exit: 1,
    prints: 'no-force-push',
  }),
  it('wrong usage', {}, { cli: ['lsit'], exit: 2, prints: 'list' }, { cli: ['replay', '--help'], prints: 'replay' }),
  it(
    'new checks, saves and never overwrites',
    {},
    { cli: ['new', 'r'], stdin: text('event: bash\npattern: ('), exit: 1, check: (_, box) => !box.read(FILE) },
    { cli: ['new', 'r'], stdin: text(FOO) },
    blocks('foo'),
    { cli: ['new', 'r'], stdin: text('event: bash\npattern: bar'), exit: 1 },
    blocks('foo'),
    { cli: ['remove', 'r', '--yes'] },
    passes('foo'),
  ),
  it('a name is not a path', {}, { cli: ['new', '../../x'], stdin: text(FOO), exit: 2 }),
  it(
    'examples run',
    rule(`${FOO}\nexamples:\n  fires: [foo 1]\n  passes: [bar]`),
    { cli: ['test'] },
    { put: rule(`${FOO}\nexamples:\n  passes: [seafood]`) },
    { cli: ['test'], exit: 1, prints: 'seafood' },
  ),
  it(
    'examples as fields',
    rule(
      'event: file\npaths: "*.ts"\npattern: any\nexamples:\n  fires:\n    - {file_path: a.ts, new_text: any}\n  passes:\n    - {file_path: a.md, new_text: any}',
    ),
    { cli: ['test'] },
  ),
  it(
    'explain says why, and runs nothing',
    {
      ...rule(FOO),
      ...rule('event: bash\npattern: bar', 'X', 'other'),
      '~/.claude/hookify.u.md': text('event: bash\nrun: touch ran'),
    },
    {
      cli: ['explain', 'foo', '--json'],
      check: (seen, box) =>
        json(seen).decision === 'block' &&
        json(seen).rules.some((r) => r.name === 'other' && !r.fired && r.why) &&
        box.read('ran') === undefined,
    },
  ),
  it(
    'Claude hears of a broken rule as it saves it',
    {},
    {
      write: [FILE, text('event: bash\npattern: foo(')],
      saves: true,
      is: ['pass', 'block'],
      model: 'hookify.r.local.md:3',
    },
  ),
  it(
    'and of an example that fails',
    {},
    {
      write: [FILE, text(`${FOO}\nexamples:\n  passes: [seafood]`)],
      saves: true,
      is: ['pass', 'block'],
      model: 'seafood',
    },
  ),
  it(
    'replay tries a draft on past sessions',
    { 'draft.md': text('name: d\nevent: bash\ncommand: npm install') },
    { prompt: 'a' },
    { bash: 'npm install x' },
    { bash: 'echo npm install' },
    { newSession: true },
    { prompt: 'b' },
    { bash: 'npm install y' },
    {
      cli: ['replay', 'draft.md', '--json'],
      check: (seen) =>
        json(seen).sessions === 2 &&
        json(seen)
          .hits.map((h) => h.text)
          .sort()
          .join() === 'npm install x,npm install y',
    },
  ),
  it(
    'history puts a correction beside its cause',
    {},
    { prompt: 'add zod' },
    { bash: 'npm install zod' },
    { prompt: 'No, we use pnpm here' },
    { cli: ['history'], prints: ['npm install zod', 'we use pnpm'], notPrints: 'System prompt' },
  ),
  it(
    'the log keeps firings, not secrets',
    rule(FOO, 'MSG', 'no-foo'),
    blocks(`TOKEN=ghp_${'a1'.repeat(18)} foo`),
    passes('bar'),
    { cli: ['log', '--json'], check: (seen) => json(seen).length === 1 && json(seen)[0].rule === 'no-foo' },
    { sh: '! grep -rq ghp_a1a1a1a1 ~/.claude/hookify-state' },
    { cli: ['stats'], prints: 'no-foo' },
  ),
  it(
    'config edits keep comments',
    { '.claude/hookify.yaml': '# ours\nversion: 1\n' },
    {
      cli: ['config', 'add', 'packs', 'git'],
      check: (_, box) => box.read('.claude/hookify.yaml').startsWith('# ours'),
    },
    { bash: 'git reset --hard', is: ['block', 'ask'] },
    {
      cli: ['config', 'set', 'timeout', '9h'],
      exit: 1,
      check: (_, box) => !box.read('.claude/hookify.yaml').includes('9h'),
    },
  ),

  it('lint is content with a good rule', rule(FOO), { cli: ['lint', '--strict'] }),
  finds('unknown-event', rule('event: bsah\npattern: x')),
  finds('unknown-key', rule(`${FOO}\nacton: block`)),
  finds('missing-field', rule(`event: bash\nconditions:\n${when('old_text', 'contains', 'x')}`)),
  finds('regex-under-literal', rule(`event: bash\nconditions:\n${when('command', 'contains', raw`rm\s+-rf`)}`)),
  finds('path-as-content', rule(raw`event: file${'\n'}pattern: \.env$`)),
  finds('slow-regex', rule('event: bash\npattern: ^(a+)+$')),
  finds('action-not-possible', rule('event: stop\naction: ask')),
  finds('nothing-to-match', rule('event: bash\naction: block')),
  finds('near-miss-name', { '.claude/hookify-r.md': text(FOO) }),
  finds('undeliverable-context', { '.claude/context/session-end.md': 'Bye' }),
]);
