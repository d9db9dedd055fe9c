import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, FOO, it, quiet, rule, text, when } from '../support/say.mjs';

const RULE_FILE = '.claude/hookify.r.local.md';

cases([
  it(
    'a broken rule is named once and spares the rest',
    { ...rule(FOO), ...rule(`${BLOCK}pattern: bar(`, 'X', 'bad') },
    blocks({ bash: 'foo', user: 'hookify.bad.local.md:4' }),
    quiet('ls'),
  ),
  it(
    'an unknown operator is named, with the nearest',
    rule(`${BLOCK}conditions:\n${when('command', 'contians', 'x')}`),
    { bash: 'x', user: ['contians', 'contains'] },
  ),
  it(
    'a frontmatter line that is no key is named, and the rule still holds',
    rule(`${FOO}\n// remember`),
    blocks({ bash: 'foo', user: 'hookify.r.local.md:5' }),
  ),
  it(
    'a rule in another code page is pointed out',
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
  it(
    'a read guard that no longer guards reads is pointed out',
    rule(
      `name: block-read-keys\nevent: file\naction: block\nconditions:\n${when('file_path', 'ends_with', '.pem')}`,
      'Never read keys.',
    ),
    { bash: 'ls', user: 'hookify.r.local.md' },
  ),
  it(
    'Claude hears of a broken rule as it saves it',
    {},
    {
      write: [RULE_FILE, text('event: bash\npattern: foo(')],
      saves: true,
      is: ['pass', 'block'],
      model: 'hookify.r.local.md:3',
    },
  ),
  it(
    'Claude hears of an example that fails as it saves the rule',
    {},
    {
      write: [RULE_FILE, text(`${FOO}\nexamples:\n  passes: [seafood]`)],
      saves: true,
      is: ['pass', 'block'],
      model: 'seafood',
    },
  ),
]);
