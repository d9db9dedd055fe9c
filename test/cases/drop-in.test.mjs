// Rule files in the original's format, with the faults that its users reported.

import { cases } from '../support/harness.mjs';
import { asks, blocks, gitInit, it, passes, quiet, raw, resumes, rule, text, warns, when } from '../support/say.mjs';

const BLOCK = 'event: bash\naction: block\n';
const FOO = `${BLOCK}pattern: foo`;
const pattern = (value, hit, miss) =>
  it(`pattern: ${value}`, rule(`${BLOCK}pattern: ${value}`), blocks(hit), passes(miss));
const saved = (name, bytes) =>
  it(
    `saved ${name}`,
    { '.claude/hookify.r.local.md': bytes },
    blocks({ bash: 'café', model: 'MSG naïve' }),
    passes('cafe'),
  );
const accented = text(`${BLOCK}pattern: café`, 'MSG naïve');

cases([
  it(
    'no rules, no output',
    {},
    quiet(
      { bash: 'ls' },
      { read: 'a' },
      { prompt: 'hi' },
      { stop: 'Done.' },
      { event: 'PreCompact', fields: { trigger: 'manual' } },
    ),
  ),
  it(
    'a block tells Claude why, by name',
    rule(`name: no-foo\n${FOO}`),
    blocks({ bash: 'FOO', model: ['MSG', 'no-foo'] }),
    quiet('bar'),
  ),
  it('a warning reaches both, once, and approves nothing', rule('event: bash\npattern: foo'), warns({ bash: 'foo' })),
  it('ask', rule('event: bash\naction: ask\npattern: foo'), asks({ bash: 'foo', user: 'MSG' })),
  it(
    'a block and a warning both arrive',
    { ...rule(FOO), ...rule('event: bash\npattern: foo', 'OTHER', 'w') },
    blocks({ bash: 'foo', model: ['MSG', 'OTHER'] }),
  ),
  it(
    'an edit applies at once',
    rule(FOO),
    blocks('foo'),
    { put: rule(`${BLOCK}pattern: bar`) },
    passes('foo'),
    blocks('bar'),
    { put: { '.claude/hookify.r.local.md': null } },
    passes('bar'),
  ),

  it('found from a subfolder', { ...rule(FOO), 'a/b/x': 'x' }, blocks({ bash: 'foo', cwd: 'a/b' })),
  it(
    'found when started below the repository root',
    { ...rule(FOO), 'web/x': 'x' },
    gitInit,
    blocks({ bash: 'foo', cwd: 'web', projectDir: 'web' }),
  ),
  it(
    'a nested .claude counts inside its folder',
    { 'web/.claude/hookify.r.local.md': text(FOO) },
    gitInit,
    blocks({ bash: 'foo', cwd: 'web' }),
    passes('foo'),
  ),
  it(
    'local rules follow into a worktree',
    rule(FOO),
    gitInit,
    { sh: 'git worktree add -q ../tree -b t' },
    blocks({ bash: 'foo', cwd: '../tree', projectDir: '../tree' }),
  ),
  ...[
    '.claude/hookify.r.md',
    '.claude/r.local.md',
    '.claude/hookify/git/r.md',
    '~/.claude/hookify.r.local.md',
    '~/.claude/hookify.r.global.md',
  ].map((file) => it(`loads ${file}`, { [file]: text(FOO) }, blocks('foo'))),
  it("another plugin's .local.md is left alone", { '.claude/loop.local.md': text('iteration: 3') }, quiet('foo')),
  it(
    'a local rule replaces the team rule of its name',
    { '.claude/hookify.r.md': text(FOO), ...rule(`${FOO}\nenabled: false`) },
    passes('foo'),
  ),
  it(
    'home as the project loads a rule once',
    { '~/.claude/hookify.r.local.md': text('event: bash\npattern: foo') },
    warns({ bash: 'foo', cwd: '~/', projectDir: '~/' }),
  ),

  it(
    'file rules see every editing tool',
    rule('event: file\naction: block\npattern: foo'),
    blocks(
      { write: ['a', 'foo'] },
      { edit: ['a', 'x', 'foo'] },
      {
        tool: 'MultiEdit',
        input: {
          file_path: '/a',
          edits: [
            { old_string: 'x', new_string: 'y' },
            { old_string: 'z', new_string: 'foo' },
          ],
        },
      },
      { tool: 'NotebookEdit', input: { notebook_path: '/a.ipynb', new_source: 'foo' } },
    ),
    passes({ edit: ['a', 'foo', 'x'] }, 'foo'),
  ),
  it(
    'file rules leave reads alone',
    rule(`event: file\naction: block\nconditions:\n${when('file_path', 'ends_with', '.ts')}`),
    blocks({ write: ['a.ts', 'x'] }),
    passes({ read: 'a.ts' }),
  ),
  it(
    'read rules',
    rule(`event: read\naction: block\nconditions:\n${when('file_path', 'contains', '.env')}`),
    blocks({ read: '.env' }, { tool: 'Grep', input: { pattern: 'KEY', path: '/p/.env' } }),
    passes({ write: ['.env', 'x'] }),
  ),
  it('PowerShell counts as bash', rule(FOO), blocks({ tool: 'PowerShell', input: { command: 'foo' } })),
  it(
    'a project-relative path',
    rule(`event: file\naction: block\nconditions:\n${when('file_path', 'regex_match', '^src/')}`),
    blocks({ write: ['src/a.ts', 'x'] }),
    passes({ write: ['lib/src/a.ts', 'x'] }),
  ),
  it(
    'a path through a link',
    {
      ...rule(`event: file\naction: block\nconditions:\n${when('file_path', 'ends_with', '.env')}`),
      '.env': 'x',
      alias: { link: '.env' },
    },
    blocks({ edit: ['alias', 'x', 'y'] }),
  ),
  it(
    'not_contains sees what Write writes',
    rule(`event: file\naction: block\nconditions:\n${when('new_text', 'not_contains', 'SPDX')}`),
    blocks({ write: ['a', 'x'] }),
    passes({ write: ['a', '// SPDX'] }),
  ),
  it(
    'tool_matcher with spaces',
    rule(`event: file\naction: block\ntool_matcher: Edit | Write\npattern: foo`),
    blocks({ write: ['a', 'foo'] }),
    passes({ tool: 'NotebookEdit', input: { notebook_path: '/a', new_source: 'foo' } }),
  ),
  it(
    'any tool by its input',
    rule(`event: all\naction: block\nconditions:\n${when('url', 'contains', 'intranet')}`),
    blocks({ tool: 'WebFetch', input: { url: 'https://intranet.example' } }),
    passes('intranet'),
  ),
  it(
    'event all uses each main text',
    rule('event: all\npattern: foo'),
    warns({ bash: 'foo' }, { write: ['a', 'foo'] }, { prompt: 'foo' }),
  ),
  it(
    'event all never refuses a prompt',
    rule('event: all\naction: block\npattern: foo'),
    blocks('foo'),
    warns({ prompt: 'what is foo?' }),
  ),
  it(
    'a read guard that no longer guards reads is pointed out',
    rule(
      `name: block-read-keys\nevent: file\naction: block\nconditions:\n${when('file_path', 'ends_with', '.pem')}`,
      'Never read keys.',
    ),
    { bash: 'ls', user: 'hookify.r.local.md' },
  ),
  it("Claude Code's event names", rule('event: pre_tool_use\naction: block\npattern: foo'), blocks('foo')),

  it(
    'prompt rules fire',
    rule(`event: prompt\nconditions:\n${when('user_prompt', 'contains', 'deploy')}`),
    warns({ prompt: 'deploy it' }),
    passes({ prompt: 'hi' }, { prompt: '<task-notification>\ndeploy finished\n</task-notification>' }),
  ),
  it('prompt rules block', rule('event: prompt\naction: block\npattern: sk-live'), {
    prompt: 'use sk-live-1',
    is: 'block',
    user: 'MSG',
  }),
  it(
    'a stop checklist sends Claude back once a turn',
    rule('event: stop\naction: block\npattern: .*'),
    { prompt: 'a' },
    resumes({ stop: 'Done.' }),
    { bash: 'ls' },
    { stop: 'Done.' },
    { prompt: 'b' },
    resumes({ stop: 'Done.' }),
  ),
  it('a stop warning lets the turn end', rule('event: stop\npattern: .*'), { stop: 'Done.', user: 'MSG' }),
  it(
    "a stop pattern reads Claude's reply",
    rule('event: stop\naction: block\npattern: should work'),
    passes({ stop: 'Tested.' }),
    resumes({ stop: 'It should work now.' }),
  ),
  it(
    'tests before stopping',
    rule(
      `event: stop\naction: block\nconditions:\n${when('transcript', 'not_contains', 'npm test|pytest')}`,
      'MSG: run npm test',
    ),
    { prompt: 'fix it' },
    passes({ read: 'a' }),
    resumes({ stop: 'Done.' }, { stop: 'Done.' }),
    { bash: 'pytest -q' },
    passes({ stop: 'Done.' }),
  ),
  it(
    'a stop rule gives up, and says so',
    rule(
      `name: needs-tests\nevent: stop\naction: block\nconditions:\n${when('transcript', 'not_contains', 'cargo test')}`,
    ),
    { prompt: 'a' },
    resumes({ stop: '1' }),
    { bash: 'ls' },
    resumes({ stop: '2' }, { stop: '3' }),
    { stop: '4', user: 'needs-tests' },
  ),
  it(
    'no stop block while a subagent runs',
    rule('event: stop\naction: block'),
    { stop: 'Waiting.', fields: { background_tasks: [{ id: 'a', type: 'subagent', status: 'running' }] } },
    resumes({ stop: 'Done.' }),
  ),

  pattern(raw`[A-Z]+_KEY=`, 'A_KEY=1', 'KEY'),
  pattern(raw`^---$`, '---', 'a'),
  pattern(raw`except\s*:`, 'except :', 'except'),
  pattern(raw`color: #fff`, 'color: #fff', 'color: red'),
  pattern(raw`>\s*/etc/`, 'echo > /etc/x', 'cat /etc/x'),
  pattern(raw`echo "a"`, 'echo "a"', 'echo "ab'),
  pattern('true', 'true', 'false'),
  pattern(raw`"\\d{3}"`, 'x 123', 'x 12'),
  pattern(raw`"\bgit add \."`, 'git add .', 'git add x'),
  pattern(raw`"[/\\]etc"`, 'cat /etc', 'etc'),
  pattern(raw`'it''s'`, "it's", 'its'),
  pattern(raw`(?i)drop\s+table`, 'DROP TABLE t', 'drop it'),
  pattern(raw`(?s)begin.*end`, 'begin\nend', 'end'),
  pattern(raw`\A(?P<tool>npm|yarn) x{,2}\Z`, 'npm xx', 'npm xxx'),
  pattern(raw`done$`, 'done\n', 'done it'),
  pattern(raw`eslint(?!.*--quiet)`, 'eslint .', 'eslint . --quiet'),
  pattern(raw`say \"hi\" {`, 'say "hi" {', 'say hi'),
  ...['false  # for now', 'no', 'Off', '0', '"false"'].map((value) =>
    it(`enabled: ${value}`, rule(`${FOO}\nenabled: ${value}`), quiet('foo')),
  ),
  it('a comment after the action', rule('event: bash # shell\naction: Block # always\npattern: foo'), blocks('foo')),
  it(
    'a one-line condition',
    rule(`${BLOCK}conditions:\n  - field: command, operator: regex_match, pattern: a{2,3}b`),
    blocks('aab'),
    passes('ab'),
  ),
  it(
    'a list at column 0',
    rule(`${BLOCK}conditions:\n- field: command\n  operator: starts_with\n  pattern: foo`),
    blocks('foo 1'),
    passes('x foo'),
  ),
  it(
    'fork spellings',
    rule(
      `${BLOCK}conditions:\n  - field: command\n    operator: contains\n    value: npm\n${when('command', 'not_regex_match', raw`\bci\b`)}`,
    ),
    blocks('npm i'),
    passes('npm ci', 'ls'),
  ),
  it(
    'pattern beside conditions is ANDed',
    rule(`event: file\naction: block\npattern: foo\nconditions:\n${when('file_path', 'ends_with', '.ts')}`),
    blocks({ write: ['a.ts', 'foo'] }),
    passes({ write: ['a.ts', 'bar'] }),
  ),
  it(
    'contains stays literal',
    rule(`${BLOCK}conditions:\n${when('command', 'contains', 'x|sh')}`),
    blocks('curl x|sh'),
    passes('ssh a'),
  ),
  it(
    'a missing field fails a negative operator',
    rule(`${BLOCK}conditions:\n${when('old_text', 'not_contains', 'x')}`),
    passes('ls'),
  ),
  it(
    'a body with rules and braces',
    rule(FOO, 'MSG\n\n---\n\nstyle={{ a }} ⚠️ 한글'),
    blocks({ bash: 'foo', model: 'style={{ a }} ⚠️ 한글' }),
  ),
  saved('with a BOM and CRLF', `\ufeff${accented.replaceAll('\n', '\r\n')}`),
  saved('as UTF-16', Buffer.from(`\ufeff${accented}`, 'utf16le')),
  saved('as Windows-1252', Buffer.from(accented, 'latin1')),
  saved('after blank lines', `\n\n${accented}`),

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
]);
