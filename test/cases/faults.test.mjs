// Bad input, bad luck and size.

import { cases } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { asks, blocks, config, it, json, passes, quiet, resumes, rule, text, warns, when } from '../support/say.mjs';

const BLOCK = 'event: bash\naction: block\n';
const FOO = `${BLOCK}pattern: foo`;
const SLOW = `${'a'.repeat(60)}!`;
const garbage = (stdin) => ({ event: 'PreToolUse', fields: { tool_name: 'Bash' }, stdin });

cases([
  it(
    'a runaway regex asks instead of hanging',
    rule(`name: slow\n${BLOCK}pattern: ^(a+)+$`),
    asks({ bash: SLOW, user: 'slow' }),
  ),
  it(
    'and the other rules still count',
    { ...rule('event: bash\npattern: ^(a+)+$', 'X', 'a-slow'), ...rule(`${BLOCK}pattern: !$`) },
    blocks(SLOW),
  ),
  it(
    'payloads that make no sense',
    rule(FOO),
    garbage(''),
    garbage('{"hook_event_name":'),
    garbage('[]'),
    garbage('{"hook_event_name":"PreToolUse","tool_name":"Bash","tool_input":null}'),
    garbage('{"hook_event_name":"FromTheFuture"}'),
    blocks('foo'),
  ),
  it(
    'a session id is not a path',
    rule('event: bash\npattern: foo\nonce: session'),
    {
      event: 'PreToolUse',
      fields: { session_id: '../../../../my project/out', tool_name: 'Bash', tool_input: { command: 'foo' } },
      model: 'MSG',
    },
    { sh: '[ "$(ls)" = "" ]' },
  ),
  it(
    'a 10 MB write',
    rule('event: file\naction: block\npattern: foo'),
    blocks({ write: ['a', `${'const x = 1;\n'.repeat(800_000)}foo`] }),
  ),
  it('a shell line nested 5,000 deep', rule(`${BLOCK}command: git push`), {
    bash: `${'$('.repeat(5000)}git push${')'.repeat(5000)}`,
    is: ['block', 'ask'],
  }),
  it(
    'odd things under rule names',
    {
      ...rule(FOO),
      '.claude/hookify.dir.local.md/x': 'x',
      '.claude/hookify.gone.local.md': { link: 'nowhere' },
      '.claude/hookify.empty.local.md': '',
      '.claude/hookify/loop': { link: '.claude/hookify' },
    },
    { sh: 'mkfifo .claude/hookify.pipe.local.md' },
    blocks('foo'),
  ),
  it(
    'a huge rule file is refused by name',
    { ...rule(FOO), ...rule(FOO, 'x'.repeat(300_000), 'huge') },
    blocks({ bash: 'foo', user: 'hookify.huge.local.md' }),
  ),
  it(
    'corrupt state',
    rule(FOO),
    blocks('foo'),
    { sh: `find ~/.claude/hookify-state -type f -exec sh -c 'printf "{\\"a" > "$0"' {} \\;` },
    blocks('foo'),
    passes('bar'),
  ),
  it(
    'state that cannot be written',
    { ...rule(FOO), ...rule('event: stop\naction: block', 'MSG', 's'), '~/.claude/hookify-state': 'a file in the way' },
    blocks('foo'),
    resumes({ stop: '1' }),
    { stop: '2' },
  ),
  it(
    'a change that keeps size and time',
    rule(FOO),
    { sh: 'touch -t 202001010000 .claude/*.md' },
    blocks('foo'),
    { put: rule(`${BLOCK}pattern: bar`) },
    { sh: 'touch -t 202001010000 .claude/*.md' },
    blocks('bar'),
  ),
  it(
    'twenty hooks at once',
    rule(FOO),
    {
      check: async (_, box) =>
        (await Promise.all(Array.from({ length: 20 }, () => perform(box, { bash: 'foo' })))).every(
          (seen) => seen.is === 'block' && seen.faults.length === 0,
        ),
    },
    { cli: ['log', '--json'], check: (seen) => json(seen).length === 20 },
  ),
  it(
    'a torn or missing transcript',
    rule(`event: stop\naction: block\nconditions:\n${when('transcript', 'contains', 'needle')}`),
    { prompt: 'needle' },
    { sh: 'for f in ~/.claude/projects/*/*.jsonl; do printf \'{"type":"us\\n\' >> "$f"; done' },
    resumes({ stop: '1' }),
    passes({ stop: '2', fields: { transcript_path: '/nonexistent.jsonl' } }),
  ),
  it('strict fails closed', { ...config('strict: true'), ...rule(`${BLOCK}pattern: foo(`) }, asks('ls', 'ls')),
  it('the off switch', rule(FOO), quiet({ bash: 'foo', env: { HOOKIFY_DISABLE: '1' } })),
  it(
    'CLAUDE_CONFIG_DIR',
    { '~/elsewhere/hookify.u.md': text('event: bash\npattern: foo') },
    {
      check: async (_, box) =>
        (await perform(box, { bash: 'foo', env: { CLAUDE_CONFIG_DIR: box.path('~/elsewhere') } })).model.includes(
          'MSG',
        ),
    },
  ),
  it('nothing is written into the project', rule('event: bash\npattern: foo\nonce: turn'), warns({ bash: 'foo' }), {
    sh: '[ "$(find . -type f | wc -l)" -eq 1 ]',
  }),
]);
