import { cases } from '../support/harness.mjs';
import { blocks, call, FOO, it, passes, quiet, resumes, rule, start, tells, warns, when } from '../support/say.mjs';

cases([
  it(
    'tool_matcher may be a regex, which examples can meet',
    rule('event: tool\naction: block\ntool_matcher: mcp__hub__(create|delete).*\nexamples:\n  fires: [x]'),
    blocks(call('mcp__hub__delete_file', {})),
    passes(call('mcp__hub__get_file', {})),
    { cli: ['test'] },
  ),
  it('action: deny is block', rule('event: bash\naction: deny\ncommand: git push'), blocks('git push')),
  it('an unknown action is reported in the session', rule('event: bash\naction: blok\ncommand: git push'), {
    bash: 'ls',
    user: 'Did you mean "block"',
  }),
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
    'read rules see Read and Grep, and not Write',
    rule(`event: read\naction: block\nconditions:\n${when('file_path', 'contains', '.env')}`),
    blocks({ read: '.env' }, { tool: 'Grep', input: { pattern: 'KEY', path: '/p/.env' } }),
    passes({ write: ['.env', 'x'] }),
  ),
  it('bash rules see the PowerShell tool', rule(FOO), blocks({ tool: 'PowerShell', input: { command: 'foo' } })),
  it(
    'tool_matcher may have spaces around its bars',
    rule(`event: file\naction: block\ntool_matcher: Edit | Write\npattern: foo`),
    blocks({ write: ['a', 'foo'] }),
    passes({ tool: 'NotebookEdit', input: { notebook_path: '/a', new_source: 'foo' } }),
  ),
  it(
    'tool_matcher takes a wildcard for MCP tools',
    rule('event: tool\naction: block\ntool_matcher: mcp__db__*'),
    blocks({ tool: 'mcp__db__drop', input: {} }),
    passes({ tool: 'mcp__docs__get', input: {} }),
  ),
  it(
    "event: all tries its pattern on each event's main text",
    rule('event: all\npattern: foo'),
    warns({ bash: 'foo' }, { write: ['a', 'foo'] }, { prompt: 'foo' }),
  ),
  it(
    'event: all only warns on a prompt, even if it blocks',
    rule('event: all\naction: block\npattern: foo'),
    blocks('foo'),
    warns({ prompt: 'what is foo?' }),
  ),
  it(
    'an event may be named as Claude Code names it',
    rule('event: pre_tool_use\naction: block\npattern: foo'),
    blocks('foo'),
  ),
  it(
    "a prompt rule fires on the user's prompt, and not on a task's notice",
    rule(`event: prompt\nconditions:\n${when('user_prompt', 'contains', 'deploy')}`),
    warns({ prompt: 'deploy it' }),
    passes({ prompt: 'hi' }, { prompt: '<task-notification>\ndeploy finished\n</task-notification>' }),
  ),
  it('a prompt rule can block the prompt', rule('event: prompt\naction: block\npattern: sk-live'), {
    prompt: 'use sk-live-1',
    is: 'block',
    user: 'MSG',
  }),
  it('a session-start rule gives Claude context', rule('event: session-start\naction: context'), tells(start())),
  it(
    'a slash-command rule sees a typed command without its namespace',
    rule('event: slash-command\naction: block\npattern: ^deploy$'),
    { prompt: '/ops:deploy now', is: 'block', user: 'MSG' },
    passes({ prompt: 'deploy' }),
  ),
  it(
    'a skill rule fires whether the skill is typed or invoked by Claude',
    rule('event: skill\naction: context\npattern: ^review$'),
    tells({ tool: 'Skill', input: { skill: 'team:review' } }, { prompt: '/review' }),
  ),
  it(
    'a subagent-stop rule passes over the compaction helper',
    rule('event: subagent-stop\naction: block'),
    quiet({ event: 'SubagentStop', fields: { agent_id: 'c', agent_type: '', stop_hook_active: false } }),
    resumes({ stop: 'Done.', agent: 'coder' }),
  ),
  it(
    'a rule can refuse a permission request',
    rule('event: PermissionRequest\naction: block\ncommand: ssh'),
    blocks({ event: 'PermissionRequest', fields: { tool_name: 'Bash', tool_input: { command: 'ssh box' } } }),
  ),
]);
