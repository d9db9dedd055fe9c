import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, call, conditions, edit, it, passes, raw, rule, warns, when } from '../support/say.mjs';

cases([
  ...['tool_name', 'cwd', 'agent_type', 'permission_mode', 'tool_input.x'].map((field) =>
    it(
      `a tool's argument does not stand in for the payload's ${field}`,
      rule(`event: tool\naction: block\n${conditions([field, 'equals', 'forged'])}`),
      passes(call('mcp__a__b', { [field.split('.')[0]]: field.includes('.') ? { x: 'forged' } : 'forged' })),
    ),
  ),
  it(
    "model on the Agent tool is the subagent's",
    rule(`event: tool\naction: block\n${conditions(['model', 'equals', 'opus'])}`),
    blocks(call('Agent', { model: 'opus' })),
  ),
  it(
    "a pattern sees the strings in an MCP tool's input, and its JSON too",
    rule(raw`event: tool${'\n'}action: block${'\n'}pattern: \bdelete\s+from "t"|"force":true`),
    blocks(
      call('mcp__db__query', { batch: [{ sql: 'begin;\nDELETE\nFROM "t"' }] }),
      call('mcp__db__drop', { force: true }),
    ),
    passes(call('mcp__db__query', { sql: 'select 1' })),
  ),
  it(
    'any needs one condition to hold, and unless none',
    rule(
      `${BLOCK}any:\n${when('command', 'contains', 'prod')}${when('command', 'contains', 'live')}unless:\n${when('command', 'contains', '--dry-run')}`,
    ),
    blocks('x prod', 'x live'),
    passes('x dev', 'x prod --dry-run'),
  ),
  it(
    'case_sensitive makes a regex tell -D from -d',
    rule(`${BLOCK}case_sensitive: true\npattern: branch -D`),
    blocks('git branch -D x'),
    passes('git branch -d x'),
  ),
  it(
    'a pattern and conditions must both hold',
    rule(`event: file\naction: block\npattern: foo\nconditions:\n${when('file_path', 'ends_with', '.ts')}`),
    blocks({ write: ['a.ts', 'foo'] }),
    passes({ write: ['a.ts', 'bar'] }),
  ),
  it(
    'contains takes a bar literally',
    rule(`${BLOCK}conditions:\n${when('command', 'contains', 'x|sh')}`),
    blocks('curl x|sh'),
    passes('ssh a'),
  ),
  it(
    'a not_ operator fails on a field that the event lacks',
    rule(`${BLOCK}conditions:\n${when('old_text', 'not_contains', 'x')}`),
    passes('ls'),
  ),
  it(
    'not_contains sees the text that Write writes',
    rule(`event: file\naction: block\nconditions:\n${when('new_text', 'not_contains', 'SPDX')}`),
    blocks({ write: ['a', 'x'] }),
    passes({ write: ['a', '// SPDX'] }),
  ),
  it(
    'a condition can read any argument of any tool',
    rule(`event: all\naction: block\nconditions:\n${when('url', 'contains', 'intranet')}`),
    blocks({ tool: 'WebFetch', input: { url: 'https://intranet.example' } }),
    passes('intranet'),
  ),
  it(
    'git.branch is the branch that is checked out, and absent outside git',
    rule(`${BLOCK}command: git commit\nconditions:\n${when('git.branch', 'equals', 'main')}`),
    { put: { '~/.git/HEAD': '' } },
    passes({ bash: 'git commit', cwd: '~/' }),
    blocks('git commit'),
    { sh: 'git switch -qc topic' },
    passes('git commit'),
  ),
  it(
    'a condition can read an environment variable',
    rule(`event: prompt\naction: block\nconditions:\n${when('env.REMOTE_CONTAINERS', 'not_equals', 'true')}`),
    { prompt: 'a', is: 'block' },
    { prompt: 'a', env: { REMOTE_CONTAINERS: 'true' } },
  ),
  it(
    'a rule can be narrowed to one kind of subagent',
    rule(`event: file\naction: block\nconditions:\n${when('agent_type', 'equals', 'reviewer')}`),
    blocks({ ...edit('a'), agent: 'reviewer' }),
    passes(edit('a')),
  ),
  it(
    'a condition on output makes a rule fire after the tool',
    rule(`event: bash\nconditions:\n${when('output', 'contains', 'deprecated')}`),
    warns({ bash: 'x', stdout: 'deprecated API' }),
    passes({ bash: 'deprecated' }),
  ),
  it(
    'a rule with when: failure fires only after a failed call',
    rule(`event: bash\nwhen: failure\nconditions:\n${when('output', 'contains', 'EADDRINUSE')}`),
    warns({ bash: 'x', fails: 'EADDRINUSE' }),
    passes({ bash: 'x', stdout: 'EADDRINUSE' }),
  ),
]);
