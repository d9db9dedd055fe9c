import { expect, test } from 'vitest';
import { switchedOff } from '../../src/settings/why-off.ts';
import { cases, hookify, sandbox } from '../support/harness.mjs';
import { firstCommit, handler, hooksOn, it, settings, worktree } from '../support/say.mjs';

const codes = async (files) =>
  JSON.parse((await hookify(sandbox(files), ['lint', '--json'])).stdout).map(({ code }) => code);
const group = (event, matcher, extra) => settings({ [event]: [{ matcher, hooks: [handler('true', extra)] }] });

test.each([
  ['uv run .claude/gone.py', 'missing-script'],
  ['uv run --with rich python gone.py', 'missing-script'],
  ['pwsh -NoProfile -File gone.ps1', 'missing-script'],
  ['go run ./hooks/gone.go', 'missing-script'],
  ['npx tsx gone.ts', 'missing-script'],
  ['uv run here.py'],
  ['uv run --directory tools gone.py'],
  ['go run example.com/tool@latest'],
  ['npx @scope/tool gone.ts'],
  ['python3 -m tool gone.py'],
  ['[[ -f a ]] && exit 2', 'needs-bash'],
  ['jq . <<< "$(cat)"', 'needs-bash'],
  ["bash -c '[[ -f a ]] && exit 2'"],
  ["grep -q '[[:space:]]' && exit 2"],
  ['grep -q rm && exit 1', 'exit-does-not-block'],
  ['npm test || exit 1', 'exit-does-not-block'],
  ['cd web || exit 1; make'],
  ['command -v jq >/dev/null || { echo "needs jq"; exit 1; }'],
  ['if ! command -v jq; then\n  echo no\n  exit 1\nfi'],
])('in the hook %j, lint finds %s', async (command, code) => {
  expect(await codes({ ...hooksOn('PreToolUse', handler(command)), 'here.py': '' })).toEqual(code ? [code] : []);
});

test.each([
  ['SessionStart', 'start', undefined, false],
  ['SessionStart', 'startup|clear', undefined, true],
  ['PreToolUse', 'Shell', undefined, false],
  ['PreToolUse', '.*\\.py$', undefined, false],
  ['PreToolUse', 'SomeNewTool', undefined, true],
  ['PreToolUse', 'Edit', 'Bash(git *)', false],
  ['PreToolUse', 'Bash', 'bash(git *)', false],
  ['PreToolUse', 'Bash', 'Bash(a)|Bash(b)', false],
  ['Stop', undefined, 'Bash(git *)', false],
  ['PreToolUse', 'Write', 'Edit(*.ts)', true],
])('on %s, the matcher %j with the "if" %j can hold: %s', async (...row) => {
  const [event, matcher, condition, holds] = row;
  expect(await codes(group(event, matcher, { if: condition }))).toEqual(holds ? [] : ['bad-matcher']);
});

test('hooks test follows "if"', async () => {
  const box = sandbox(hooksOn('PreToolUse', handler('grep -q "git push" && exit 2', { if: 'Bash(git push *)' })));
  const [{ id }] = JSON.parse((await hookify(box, ['hooks', 'list', '--json'])).stdout);
  const on = (command) =>
    hookify(box, ['hooks', 'test', id, '--input', '-'], { stdin: JSON.stringify({ tool_input: { command } }) });
  expect((await hookify(box, ['hooks', 'test', id])).stdout).toContain('exit 2');
  expect((await on('echo git push')).stdout).toContain('would not run it');
  expect((await on('make && git push')).stdout).not.toContain('would not run it');
});

test('hooks test gives a hook at the start a file for its variables', async () => {
  const box = sandbox(hooksOn('SessionStart', handler('echo "export A=1" >> "$CLAUDE_ENV_FILE"')));
  const [{ id }] = JSON.parse((await hookify(box, ['hooks', 'list', '--json'])).stdout);
  expect((await hookify(box, ['hooks', 'test', id])).stdout).toContain('exit 0');
});

test('a script that an install will bring is only a warning', async () => {
  const box = sandbox(hooksOn('PostToolUse', handler('./node_modules/.bin/prettier --write .')));
  expect(await hookify(box, ['lint'])).toMatchObject({
    exit: 0,
    stdout: expect.stringContaining('does not exist yet'),
  });
});

test('allowManagedHooksOnly counts only in managed settings, and spares their hooks', () => {
  const setIn = (scope) => [{ scope, file: 'f', encode: Buffer.from, data: { allowManagedHooksOnly: true } }];
  expect(switchedOff('plugin', setIn('managed'))).toContain('allowManagedHooksOnly');
  expect([switchedOff('managed', setIn('managed')), switchedOff('plugin', setIn('user'))]).toEqual([
    undefined,
    undefined,
  ]);
});

const users = (json) => ({ put: { '~/.claude/settings.json': { json } } });
const enabledPlugins = { 'hookify@hookify-ts': true };

cases([
  it(
    'doctor knows why an installed hookify is not loaded',
    {
      '~/.claude/plugins/installed_plugins.json': {
        json: { plugins: { 'hookify@hookify-ts': [{ installPath: '/x' }] } },
      },
    },
    { cli: ['doctor'], exit: 1, prints: 'absent from enabledPlugins' },
    users({ enabledPlugins, permissions: { defaultMode: 'acceptAll' } }),
    { cli: ['doctor'], exit: 1, prints: ['which enables it', 'acceptAll'] },
    users({ enabledPlugins }),
    { cli: ['doctor'] },
  ),
  it(
    'permissions add warns with the right spelling',
    {},
    {
      cli: [
        'permissions',
        'add',
        'deny',
        'Write(.env)',
        'Read(/etc/passwd)',
        'Read($HOME/.ssh/**)',
        'WebFetch(https://a.com/b)',
      ],
      prints: ['Write Edit(.env)', 'Read(//etc/passwd)', 'Read(~/.ssh/**)', 'WebFetch(domain:a.com)'],
    },
    { cli: ['permissions', 'list'], prints: 'no effect' },
    { cli: ['permissions', 'add', 'deny', 'Edit(/src/**)', 'Write'], notPrints: 'warning' },
  ),
  it(
    "from a worktree, the main checkout's local settings are listed and edited",
    { '.claude/settings.local.json': { json: { permissions: { deny: ['Bash(ssh *)'] } } } },
    firstCommit,
    worktree('../tree'),
    { cli: ['permissions', 'list'], cwd: '../tree', prints: 'Bash(ssh *)' },
    { cli: ['permissions', 'remove', 'deny', 'Bash(ssh *)'], cwd: '../tree' },
    { cli: ['permissions', 'list'], prints: 'No permission' },
  ),
]);
