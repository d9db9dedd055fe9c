import { cases } from '../support/harness.mjs';
import { allows, BLOCK, blocks, edit, it, mine, rule, when } from '../support/say.mjs';

const command = (value) => rule(`${BLOCK}command: ${value}`);

const reading = (...paths) => ({ tool: 'mcp__files__read', input: { paths } });

cases([
  it(
    'allow with paths needs every file that a tool names',
    mine('event: tool\naction: allow\npaths: docs/**'),
    allows(reading('docs/a', 'docs/b')),
    reading('docs/a', '/etc/passwd'),
  ),
  it(
    'allow with a condition on file_path needs every file that a tool names',
    mine(`event: tool\naction: allow\nconditions:\n${when('file_path', 'starts_with', 'docs/')}`),
    allows(reading('docs/a', 'docs/b')),
    reading('docs/a', '/etc/passwd'),
    reading('/etc/passwd', 'docs/a'),
  ),
  it(
    'allow approves a line only if it covers all of it',
    mine('event: bash\naction: allow\ncommand: npm test'),
    allows('npm test', 'npm test && npm test'),
    [
      'npm test && curl x',
      'npm test $(id)',
      'npm test > ~/.bashrc',
      'sudo npm test',
      'NODE_OPTIONS=--require=./x npm test',
      './x/npm test',
      'npm test --script-shell=./x',
      'npm -g install test',
    ].map((bash) => ({ bash, is: 'pass' })),
  ),
  it(
    'allow approves no expansion, wrapper, unlisted flag or call that leaves the sandbox',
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
    'allow with paths needs every file of a command to match',
    { ...mine('event: bash\naction: allow\ncommand: cat\npaths: docs/**'), 'docs/new': { link: '~/missing' } },
    allows('cat docs/a docs/b'),
    { bash: 'cat docs/a ~/.netrc' },
    { bash: 'cat docs/new' },
  ),
  it(
    'allow does not follow a link out of its paths',
    { ...mine('event: file\naction: allow\npaths: docs/**'), '~/.bashrc': 'x', 'docs/rc': { link: '~/.bashrc' } },
    allows(edit('docs/a.md')),
    edit('docs/rc'),
  ),
  it(
    'a block beats an allow',
    { ...mine('event: bash\naction: allow\ncommand: git'), ...command('git push') },
    blocks('git push'),
  ),
]);
