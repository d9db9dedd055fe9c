// Claude Code's own hooks, permissions and plugins.

import { cases } from '../support/harness.mjs';
import { it, json } from '../support/say.mjs';

const FILE = '.claude/settings.json';
const hook = (command, extra) => ({ type: 'command', command, ...extra });
const settings = (hooks, file = FILE) => ({ [file]: { json: { hooks } } });
const ODD = '{\n\t"model": "x",\n\t"permissions": { "allow": ["Read"] }\n}\n';
const ADD = [
  'hooks',
  'add',
  '--scope',
  'project',
  '--event',
  'PostToolUse',
  '--matcher',
  'Edit|Write',
  '--command',
  'echo done',
];
const saved = (box) => JSON.parse(box.read(FILE));
const withFirstHook = (verb, check) => ({
  cli: ['hooks', 'list', '--json'],
  check: async (seen, box) =>
    check(await box.exec(`${box.pluginRoot}/bin/hookify`, ['hooks', ...verb, json(seen)[0].id]), box),
});
const finds = (code, name, files, path = []) =>
  it(`lint finds ${name}`, files, {
    cli: ['lint', ...path, '--strict', '--json'],
    exit: 1,
    check: (seen) => json(seen).some((f) => f.file && f.code === code),
  });

cases([
  it(
    'hooks of every scope are listed',
    {
      ...settings({ Stop: [{ hooks: [hook('a')] }] }),
      ...settings({ Stop: [{ hooks: [hook('b')] }] }, '.claude/settings.local.json'),
      ...settings({ Stop: [{ hooks: [hook('c')] }] }, '~/.claude/settings.json'),
    },
    {
      cli: ['hooks', 'list', '--json'],
      check: (seen) =>
        json(seen)
          .map((h) => `${h.command} ${h.scope}`)
          .sort()
          .join() === 'a project,b local,c user',
    },
  ),
  it(
    'add merges, keeps the layout, and adds once',
    { [FILE]: ODD },
    { cli: ADD },
    { cli: ADD },
    {
      check: (_, box) =>
        box.read(FILE).includes('\n\t"model": "x"') &&
        saved(box).permissions.allow[0] === 'Read' &&
        saved(box).hooks.PostToolUse.flatMap((g) => g.hooks).length === 1,
    },
  ),
  it(
    'settings that do not parse are not touched',
    { [FILE]: '{ "model": ' },
    { cli: ADD, exit: 1, prints: 'settings.json', check: (_, box) => box.read(FILE) === '{ "model": ' },
  ),
  it(
    'a disabled hook comes back whole',
    settings({ Stop: [{ hooks: [hook('echo a', { timeout: 7 })] }] }),
    withFirstHook(['disable'], (_, box) => !saved(box).hooks?.Stop?.some((g) => g.hooks.length > 0)),
    withFirstHook(['enable'], (_, box) => saved(box).hooks.Stop[0].hooks[0].timeout === 7),
  ),
  it(
    'test feeds a hook a payload and reads its answer',
    settings({
      PreToolUse: [{ matcher: 'Bash', hooks: [hook('grep -q tool_input && echo "$((6*7)) refused" >&2 && exit 2')] }],
    }),
    withFirstHook(['test'], ({ stdout }) => /block/i.test(stdout) && stdout.includes('42 refused')),
  ),
  it(
    'export, then import elsewhere',
    settings({ Stop: [{ hooks: [hook('echo a')] }] }),
    { cli: ['hooks', 'export', '--scope', 'project', '--output', 'out.json'] },
    { cli: ['hooks', 'import', 'out.json', '--scope', 'local', '--yes'] },
    { check: (_, box) => box.read('.claude/settings.local.json').includes('echo a') },
  ),
  it(
    'permissions join without duplicates',
    { [FILE]: ODD },
    ...[1, 2].map(() => ({ cli: ['permissions', 'add', 'deny', 'Bash(ssh *)', '--scope', 'project'] })),
    {
      check: (_, box) =>
        saved(box).permissions.deny.join() === 'Bash(ssh *)' && saved(box).permissions.allow.join() === 'Read',
    },
  ),
  it(
    'a new plugin is clean',
    {},
    {
      cli: ['plugin', 'new', 'team-tools'],
      check: (_, box) => JSON.parse(box.read('team-tools/.claude-plugin/plugin.json')).name === 'team-tools',
    },
    { cli: ['lint', 'team-tools', '--strict'] },
    { cli: ['plugin', 'new', 'team-tools'], exit: 1 },
  ),

  it(
    'lint is content with good settings',
    settings({
      PostToolUse: [{ matcher: 'Edit|Write|mcp__.*', hooks: [hook('echo "$CLAUDE_PROJECT_DIR"', { timeout: 30 })] }],
    }),
    { cli: ['lint', '--strict'] },
  ),
  finds(
    'unknown-event',
    'an event that does not exist',
    settings({ AssistantResponseComplete: [{ hooks: [hook('true')] }] }),
  ),
  finds(
    'bad-matcher',
    'an expression for a matcher',
    settings({ PreToolUse: [{ matcher: 'tool == "Bash"', hooks: [hook('true')] }] }),
  ),
  finds(
    'bad-matcher',
    'a permission rule for a matcher',
    settings({ PreToolUse: [{ matcher: 'Write(./config/*)', hooks: [hook('true')] }] }),
  ),
  finds(
    'bad-hook-shape',
    'a command outside its hooks list',
    settings({ PreToolUse: [{ matcher: 'Bash', command: 'true' }] }),
  ),
  finds(
    'missing-script',
    'a missing script',
    settings({ Stop: [{ hooks: [hook('"$CLAUDE_PROJECT_DIR"/.claude/hooks/gone.sh')] }] }),
  ),
  finds(
    'unset-variable',
    'a variable that Claude Code never sets',
    settings({ PostToolUse: [{ hooks: [hook('echo "$CLAUDE_FILE_PATH"')] }] }),
  ),
  finds(
    'timeout-in-ms',
    'a timeout in milliseconds',
    settings({ Stop: [{ hooks: [hook('true', { timeout: 30000 })] }] }),
  ),
  finds(
    'unread-file',
    'hooks in a file that Claude Code never reads',
    settings({ Stop: [{ hooks: [hook('true')] }] }, '.claude/hooks.json'),
  ),
  finds(
    'misplaced-component',
    'components inside .claude-plugin',
    {
      'p/.claude-plugin/plugin.json': { json: { name: 'p', version: '1.0.0', description: 'd' } },
      'p/README.md': 'p',
      'p/.claude-plugin/commands/a.md': 'a',
    },
    ['p'],
  ),
]);
