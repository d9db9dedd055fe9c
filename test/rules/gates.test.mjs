import { cases } from '../support/harness.mjs';
import { blocks, edit, gates, holds, it, passes, quiet, resumes, trust } from '../support/say.mjs';

const FAIL = 'echo MSG; exit 1';

cases([
  it(
    'a key that is null counts as absent',
    gates(
      { g: { command: 'false', description: null, on_fail: null } },
      { Stop: { gates: ['g'], enabled_tools: null } },
      '~/.claude/gates.json',
    ),
    { stop: 'Done.', is: 'again' },
  ),
  it(
    "a gates.json that is too large is named, unless it is another tool's",
    {
      ...gates({ g: { command: 'true', description: 'x'.repeat(300_000) } }, {}),
      'gates.json': { json: ['x'.repeat(300_000)] },
    },
    { bash: 'ls', user: '.claude/gates.json:1: the file is larger than 256 KB', notUser: '\ngates.json' },
  ),
  it(
    'a failing gate shows its output',
    gates({ check: { command: FAIL } }, { PostToolUse: { enabled_tools: ['Edit'], gates: ['check'] } }),
    trust,
    blocks({ edit: ['a', 'x', 'y'] }),
    passes(edit('a')),
  ),
  it(
    'a gate that passes can lead to another',
    gates(
      { a: { command: 'true', on_pass: 'b' }, b: { command: FAIL, on_fail: 'STOP' } },
      { PostToolUse: { gates: ['a'] } },
    ),
    trust,
    { ...edit('a'), is: 'halt', user: 'MSG' },
  ),
  it(
    'a gate with keywords runs only on prompts that hold one, and CONTINUE only warns',
    gates({ t: { command: FAIL, keywords: ['test'], on_fail: 'CONTINUE' } }, { UserPromptSubmit: { gates: ['t'] } }),
    trust,
    { prompt: 'run the TESTS', model: 'MSG' },
    passes({ prompt: 'hi' }),
  ),
  it(
    'a gate with enabled_agents runs only for those subagents',
    gates({ t: { command: FAIL } }, { SubagentStop: { enabled_agents: ['coder'], gates: ['t'] } }),
    trust,
    passes({ stop: 'Done.', agent: 'reader' }),
    resumes({ stop: 'Done.', agent: 'coder' }),
  ),
  it('a cycle of gates is named', gates({ a: { command: 'true', on_pass: 'a' } }, { Stop: { gates: ['a'] } }), {
    stop: 'Done.',
    env: { HOOKIFY_TRUST_PROJECT: '1' },
    user: ['gates.json', 'cycle'],
  }),
  it(
    'a gates.json of something else is left alone',
    { '.claude/gates.json': { json: { phases: ['plan'], gates: ['review'] } } },
    quiet({ bash: 'ls' }),
  ),
  it(
    'gates stop at the first refusal, and a failure can lead to a fix',
    gates(
      {
        a: { command: 'false', on_fail: 'fix' },
        fix: { command: 'echo fix >> ran' },
        b: { command: 'echo MSG; false' },
        c: { command: 'echo c >> ran' },
      },
      { Stop: { gates: ['a', 'b', 'c'] } },
    ),
    trust,
    resumes({ stop: '1', ...holds('ran', 'fix\n') }),
  ),
  it(
    'a gate can be narrowed to files, and can run at the end of a command',
    gates(
      { f: { command: 'echo MSG; false', file_patterns: ['src/**'] } },
      { PostToolUse: { gates: ['f'] }, SlashCommandEnd: { gates: ['f'] } },
    ),
    trust,
    blocks(edit('src/a')),
    passes(edit('lib/a'), { prompt: 'a' }, { stop: '1' }, { prompt: '/ship' }),
    resumes({ stop: '2' }),
  ),
  it(
    "another plugin's gate runs in its folder",
    {
      ...gates({ g: { plugin: 'p', gate: 'lint' } }, { Stop: { gates: ['g'] } }),
      '~/p/hooks/gates.json': { json: { gates: { lint: { command: 'cat note; false' } } } },
      '~/p/note': 'MSG',
    },
    { stop: '1', user: 'not installed' },
    {
      sh: `mkdir -p ~/.claude/plugins; printf '{"version":2,"plugins":{"p@m":[{"installPath":"%s"}]}}' ~/p > ~/.claude/plugins/installed_plugins.json`,
    },
    trust,
    resumes({ stop: '2' }),
  ),
]);
