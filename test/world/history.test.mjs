import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, edit, FOO, it, passes, quiet, resumes, rule, when } from '../support/say.mjs';

const TESTED = `conditions:\n${when('session.edits', 'glob_match', 'src/**')}${when('since_edit.commands', 'not_runs', 'npm test')}`;

const NEEDS_MAKE = rule(`${FOO}\nconditions:\n${when('session.commands', 'not_runs', 'make')}`);

cases([
  it(
    'a command that was interrupted has not succeeded',
    NEEDS_MAKE,
    { tool: 'Bash', input: { command: 'make' }, response: { stdout: '', interrupted: true } },
    blocks('foo'),
  ),
  it(
    'a command counts before the transcript has it',
    NEEDS_MAKE,
    { event: 'PostToolUse', fields: { tool_name: 'Bash', tool_input: { command: 'make' }, tool_use_id: 'late' } },
    passes('foo'),
  ),
  it(
    'a commit rule can ask for tests that passed after the last edit',
    rule(`${BLOCK}command: git commit\n${TESTED}`),
    { prompt: 'a' },
    passes('git commit'),
    edit('src/a.ts'),
    blocks('git commit'),
    { bash: 'npm test', fails: '1 failed' },
    { bash: 'echo npm test' },
    { bash: 'npm test | tail' },
    blocks('git commit'),
    { bash: 'cd . && npm test' },
    passes({ bash: 'git commit' }),
    { ...edit('src/b.ts'), agent: 'coder' },
    blocks('git commit'),
  ),
  it(
    'turn.edits is empty in a turn that only answers a question',
    rule(
      `event: stop\naction: block\nconditions:\n${when('turn.edits', 'glob_match', 'src/**')}${when('turn.commands', 'not_runs', 'npm test')}`,
    ),
    { prompt: 'fix' },
    edit('src/a.ts'),
    resumes({ stop: 'Done.' }),
    { bash: 'npm test' },
    passes({ stop: 'Done.' }),
    { prompt: 'why?' },
    passes({ stop: 'Because.' }),
  ),
  it(
    'a command in the background has not succeeded yet',
    rule(`${FOO}\nconditions:\n${when('session.commands', 'not_runs', 'make')}`),
    { tool: 'Bash', input: { command: 'make', run_in_background: true } },
    blocks('foo'),
    { bash: 'make' },
    passes('foo'),
  ),
  it(
    'an edit outside the project is not in session.edits',
    rule(`${FOO}\nconditions:\n${when('session.edits', 'regex_match', '.')}`),
    edit('~/notes'),
    passes('foo'),
    edit('a'),
    blocks('foo'),
  ),
  it(
    'a regex can span the whole transcript',
    rule(`event: stop\naction: block\nconditions:\n${when('transcript', 'regex_match', '(?s)deploy.*"name":"Write"')}`),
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
    'a torn line or a missing transcript does not break a transcript rule',
    rule(`event: stop\naction: block\nconditions:\n${when('transcript', 'contains', 'needle')}`),
    { prompt: 'needle' },
    { sh: 'for f in ~/.claude/projects/*/*.jsonl; do printf \'{"type":"us\\n\' >> "$f"; done' },
    resumes({ stop: '1' }),
    passes({ stop: '2', fields: { transcript_path: '/nonexistent.jsonl' } }),
  ),
]);
