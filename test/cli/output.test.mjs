import { cases } from '../support/harness.mjs';
import { FOO, it, passes, rule, warns } from '../support/say.mjs';

cases([
  it(
    'wrong usage exits with 2 and suggests a subcommand',
    {},
    { cli: ['lsit'], exit: 2, prints: 'list' },
    { cli: ['replay', '--help'], prints: 'replay' },
  ),
  it(
    "users' text cannot redraw the terminal",
    rule('name: "a\\e[2J\\u202eb"\nevent: bash\npattern: foo'),
    warns('foo \x1b[31m'),
    ...['list', 'log', 'stats'].map((name) => ({ cli: [name], prints: 'a\\u001b[2J\\u202eb', notPrints: '\x1b' })),
  ),
  it("tables fit the terminal's width", rule(FOO, 'MSG', '한글'.repeat(6)), {
    cli: ['list'],
    env: { COLUMNS: '70' },
    check: ({ stdout }) => stdout.split('\n').every((line) => line.replace(/[한글]/g, '..').length <= 70),
  }),
  it(
    'stats names the noisy rules and those that never fire',
    { ...rule('event: bash\npattern: foo'), ...rule('event: bash\npattern: bar', 'X', 'dead') },
    warns('foo', 'foo', 'foo', 'foo', 'foo'),
    { cli: ['stats'], prints: ['█', 'Noisy: r', 'Never fired: dead'] },
  ),
  it(
    'doctor says when the hook last ran, and that the original plugin is still on',
    {},
    { cli: ['doctor'], prints: 'never run' },
    passes('ls'),
    { put: { '~/.claude/settings.json': { json: { enabledPlugins: { 'hookify@claude-plugins-official': true } } } } },
    { cli: ['doctor'], exit: 1, prints: ['last ran', 'still enabled'] },
  ),
]);
