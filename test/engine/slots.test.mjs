// Conditions that refer to this file, this match and other files, and the fields about a command.
import { cases } from '../support/harness.mjs';
import {
  allowEdits,
  allows,
  asks,
  BLOCK,
  blocks,
  commitAll,
  conditions,
  config,
  FILE_BLOCK,
  it,
  mine,
  passes,
  quiet,
  raw,
  rule,
  saves,
  tells,
  unapproved,
  when,
  worktree,
  write,
} from '../support/say.mjs';

const unlessIn = (files, ...row) => `unless:\n${when(...row)}    of: ${files}\n`;
const sibling = (glob) =>
  rule(`${FILE_BLOCK}paths: "*.tsx"\n${unlessIn(`"${glob}"`, 'file.name', 'regex_match', '.')}`);
const onFiles = (keys, ...rows) => rule(`${FILE_BLOCK}${keys}\n${conditions(...rows)}`, 'MSG {{match}}');
const onCommand = (command, ...rows) => rule(`${BLOCK}command: ${command}\n${conditions(...rows)}`);
const reply = (tokens, more) => ({
  check: (_, box) =>
    box.record({
      type: 'assistant',
      message: { role: 'assistant', content: [], usage: { input_tokens: 1, cache_read_input_tokens: tokens } },
      ...more,
    }) ?? true,
});

cases([
  it(
    'a rule approves only if it holds for every file',
    {
      ...mine(
        `event: bash\naction: allow\ncommand: rm ...\npaths: src/**\nunless:\n${when('changes.files', 'equals', '"{{file.path}}"')}`,
      ),
      'src/a': '1',
      'src/b': '1',
    },
    commitAll,
    { put: { 'src/b': '2' } },
    allows('rm src/a'),
    unapproved('rm src/a src/b'),
  ),
  it(
    'a value is literal in a glob',
    { ...sibling('{{file.dir}}/{{file.stem}}.css'), '[id]/a.css': '', 'i/b.css': '', 'c.css': '', 'x/d.css': '' },
    commitAll,
    passes(write('[id]/a.tsx'), write('c.tsx')),
    blocks(write('[id]/b.tsx'), write('d.tsx'), write('*.tsx')),
  ),
  it(
    'a glob can go up from the folder',
    { ...sibling('{{file.dir}}/../css/{{file.stem}}.css'), 'css/a.css': '', 'p/css/b.css': '' },
    commitAll,
    passes(write('ui/a.tsx'), write('p/ui/b.tsx')),
    blocks(write('p/ui/a.tsx')),
  ),
  it(
    'a value is literal in a regex',
    onFiles('paths: "*.ts"', ['new_text', 'regex_match', '^class {{file.stem}}$']),
    blocks(write('a.b.ts', 'class a.b'), write('(.ts', 'class (')),
    passes(write('a.b.ts', 'class axb')),
  ),
  it(
    'a value is literal in a command pattern',
    onFiles('paths: "*.ts"', ['session.attempts', 'not_runs', 'git log {{file.path}}']),
    { bash: 'git log "a b.ts" | head' },
    passes(write('a b.ts')),
    blocks(write('*.ts')),
  ),
  it(
    'each match is tried by itself',
    {
      ...rule(
        `${FILE_BLOCK}adds: ${raw`env\.(?P<V>\w+)`}\n${unlessIn('.env.example', 'file.text', 'regex_match', '(?m)^{{match.V}}=')}`,
        'MSG {{match.V}}',
      ),
      '.env.example': 'A=1\n',
    },
    commitAll,
    passes(write('a.js', 'env.A')),
    { ...write('a.js', 'env.A env.B'), is: 'block', model: 'MSG B' },
  ),
  it(
    'so is each import',
    {
      ...rule(
        `${FILE_BLOCK}${conditions(['file.added_imports', 'regex_match', '.+'])}${unlessIn('package.json', 'file.text', 'contains', `'"{{match}}"'`)}`,
        'MSG {{match}}',
      ),
      'package.json': '{"zod":1}',
    },
    commitAll,
    passes(write('a.ts', 'import "zod"')),
    { ...write('a.ts', 'import "zod"; import "ky"'), is: 'block', model: 'MSG ky' },
  ),
  it(
    'of reads no ignored file, nor one behind a link',
    {
      ...rule(`${FILE_BLOCK}paths: a.ts\n${unlessIn('"*.txt"', 'file.text', 'contains', 'SECRET')}`),
      '.gitignore': 'a.txt',
      'a.txt': 'SECRET',
      '~/b': 'SECRET',
    },
    { sh: 'ln -s a.txt in.txt && ln -s ~/b out.txt' },
    commitAll,
    blocks(write('a.ts')),
    { put: { 'c.txt': 'SECRET' } },
    passes(write('a.ts')),
  ),
  it(
    'without trust, no text of another file is shown',
    {
      ...rule(`${FILE_BLOCK}${conditions(['file.text', 'regex_match', 'SEC.*'])}    of: b`, 'MSG {{match}}'),
      b: 'SECRET',
    },
    commitAll,
    { ...write('a'), is: 'block', notModel: 'SECRET' },
  ),
  it(
    'a slot without a value approves nothing',
    allowEdits(`paths: "*.ts"\nunless:\n${when('new_text', 'contains', '"{{match.X}}"')}`),
    unapproved(write('a.ts')),
    { put: allowEdits(`paths: "*.ts"\nunless:\n${when('new_text', 'contains', '"{{file.name}}"')}`) },
    allows(write('a.ts')),
  ),
  it(
    'Claude may delete only the secret file that it made',
    { ...config('packs: [secrets]'), '.env': 'A=1' },
    {
      event: 'PostToolUse',
      fields: {
        tool_name: 'Write',
        tool_input: { file_path: '.env.test' },
        tool_response: { type: 'create', filePath: '.env.test' },
      },
    },
    { put: { '.env.test': 'A=1' } },
    quiet('rm .env.test'),
    asks('rm .env.test .env', 'cat .env.test'),
  ),

  it(
    'an attempt counts in the background, and earlier in the line',
    onCommand('git push', ['session.attempts', 'not_runs', 'git fetch']),
    blocks('git push'),
    passes({ bash: 'git fetch; git push', beforeOnly: true }),
    { tool: 'Bash', input: { command: 'git fetch', run_in_background: true } },
    passes('git push'),
  ),
  it(
    'a hidden exit code is explained',
    onCommand('git push', ['since_edit.commands', 'not_runs', 'make lint']),
    { bash: 'git push', is: 'block', notModel: 'exit code' },
    { bash: 'make lint | tail' },
    { bash: 'git push', is: 'block', model: '`make lint` ran, but its exit code was hidden' },
    { bash: 'set -o pipefail; make lint | tail' },
    passes('git push'),
  ),
  it(
    'so is that of a test run with no summary',
    onCommand('git push', ['tests.status', 'not_equals', 'passed']),
    { bash: 'npm test | tail -1' },
    { bash: 'git push', is: 'block', model: 'exit code' },
  ),
  it(
    'commands are counted each time, and files once',
    rule(`${BLOCK}command: go\n`, 'MSG {{turn.commands.count}} {{turn.edits.count}}'),
    { bash: 'ls' },
    { bash: 'ls' },
    saves('a'),
    saves('a'),
    { bash: 'go', is: 'block', model: 'MSG 2 1' },
  ),
  it(
    'operands and the folder of a command',
    { ...rule(`${BLOCK}command: bun test`, 'MSG <{{operands}}> <{{command_dir}}>'), 'p/a': '' },
    { bash: 'bun test --bail 2 a b', is: 'block', model: '<a, b> <.>' },
    { bash: 'cd p && bun test', is: 'block', model: '<> <p>' },
    { bash: 'cd .. && bun test', is: 'block', model: '<..>' },
  ),
  it(
    'threshold counts each command once',
    rule(`${BLOCK}command: gh pr close\nthreshold: 3`),
    passes('sudo gh pr close 1 && gh pr close 2'),
    blocks('gh pr close 3'),
  ),
  it(
    'a check follows a command into a worktree, and no further',
    mine(`${BLOCK}command: git commit\nrun: test ! -e bad`),
    commitAll,
    worktree('wt'),
    { put: { 'wt/bad': '', 'other/bad': '' }, sh: 'git init -q other' },
    passes('git commit', 'git -C other commit'),
    blocks('cd wt && git commit', 'git -C wt commit'),
  ),
  it(
    'the size of the context is that of the last reply',
    rule(`event: prompt\naction: context\n${conditions(['context_tokens', 'greater_than', 100])}`),
    reply(200),
    reply(5, { isSidechain: true }),
    tells({ prompt: 'a' }),
    reply(50),
    quiet({ prompt: 'b' }),
  ),
  it(
    'git says what is ignored',
    { ...onFiles('paths: "*.txt"', ['file.ignored', 'equals', 'true']), '.gitignore': 'out/' },
    commitAll,
    blocks(write('out/a.txt')),
    passes(write('a.txt')),
  ),
]);
