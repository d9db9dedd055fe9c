// The hookify command, beyond the cases in cases/.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scrub } from '../src/util/scrub.ts';
import { cases, hookify, sandbox } from './support/harness.mjs';
import { perform } from './support/play.mjs';
import { asks, blocks, config, holds, it, json, passes, quiet, rule, text, warns } from './support/say.mjs';

const FOO = 'event: bash\naction: block\npattern: foo';
const SETTINGS = '.claude/settings.json';
const handler = (command, extra) => ({ type: 'command', command, ...extra });
const settings = (event, ...hooks) => ({ [SETTINGS]: { json: { hooks: { [event]: [{ hooks }] } } } });
const listed = async (box) => JSON.parse((await hookify(box, ['hooks', 'list', '--json'])).stdout);

describe('rules', () =>
  cases([
    it('lint finds a misspelled name under disable', config('packs: [git]\ndisable: [git-claen, elsewhere]'), {
      cli: ['lint'],
      prints: ['hookify.yaml:3', '"git-clean"', '1 warning'],
    }),
    it(
      'explain takes a command without quotes',
      config('packs: [git]'),
      { cli: ['explain', 'git', 'push', '-f'], prints: 'Decision: block' },
      { cli: ['explain', '--nope'], exit: 2 },
    ),
    it(
      'lint finds files that are nearly where they belong',
      {
        '.claude/rules/hookify.a.md': text(FOO),
        '.claude/context/session_start.md': 'x',
        '.claude/context/architecture.md': 'x',
      },
      { cli: ['lint'], prints: ['hookify.a.md', 'session-start.md', '0 errors, 2 warnings'] },
    ),
    it(
      'a draft on stdin, with or without a dash',
      {},
      ...[['-'], []].flatMap((dash) => [
        {
          cli: ['test', ...dash],
          stdin: text(`${FOO}\nexamples:\n  fires: [bar]`),
          exit: 1,
          prints: 'should fire on bar',
        },
        { cli: ['lint', ...dash], stdin: text('event: bsah'), exit: 1, prints: ['stdin:2', 'Did you mean "bash"'] },
      ]),
    ),
    it(
      'new refuses a rule whose examples fail, and saves the bytes as given',
      {},
      { cli: ['new', 'a'], stdin: text(`${FOO}\nexamples:\n  passes: [food]`), exit: 1 },
      {
        cli: ['new', 'a', '--scope', 'user'],
        stdin: text(FOO, `it's "$(x)"`),
        ...holds('~/.claude/hookify.a.md', text(FOO, `it's "$(x)"`)),
      },
    ),
    it(
      'remove needs --yes without a terminal',
      rule(FOO),
      { cli: ['remove', 'r'], exit: 2, prints: '--yes' },
      blocks('foo'),
    ),
    it('one wrong name changes nothing', rule(FOO), { cli: ['disable', 'r', 'nope'], exit: 1 }, blocks('foo')),
    it(
      "a pack's rule and a context file can be switched too",
      { ...config('packs: [git] # ours'), '.claude/context/bash-pre.md': 'Hello' },
      { cli: ['disable', 'git-drop-stash', 'bash-pre'] },
      quiet('git stash clear'),
      { cli: ['enable', '--all'], ...holds('.claude/context/bash-pre.md', 'Hello') },
      asks('git stash clear'),
    ),
    it(
      'list shows broken and untrusted rules',
      { ...rule('event: bash\npattern: ('), ...rule('event: stop\nrun: x', 'X', 's') },
      {
        cli: ['list', '--json'],
        check: (seen) =>
          json(seen)
            .map(({ status }) => status)
            .join() === 'broken,untrusted',
      },
    ),
    it(
      'explain takes a file, a prompt and a payload',
      { ...rule('event: [file, prompt]\naction: block\npattern: foo') },
      ...[
        ['--file', 'a', '--text', 'foo'],
        ['--prompt', 'foo'],
        ['--payload', '-'],
      ].map((args) => ({
        cli: ['explain', ...args],
        stdin: '{"hook_event_name":"UserPromptSubmit","prompt":"foo"}',
        prints: 'Decision: block',
      })),
      { cli: ['explain'], exit: 2 },
      { cli: ['log', '--json'], prints: '[]' },
    ),
    it(
      "users' text cannot redraw the terminal",
      rule('name: "a\\e[2J\\u202eb"\nevent: bash\npattern: foo'),
      warns('foo \x1b[31m'),
      ...['list', 'log', 'stats'].map((name) => ({ cli: [name], prints: 'a\\u001b[2J\\u202eb', notPrints: '\x1b' })),
    ),
    it('tables fit the width', rule(FOO, 'MSG', '한글'.repeat(20)), {
      cli: ['list'],
      env: { COLUMNS: '70' },
      check: ({ stdout }) => stdout.split('\n').every((line) => line.replace(/[한글]/g, '..').length <= 70),
    }),
    it(
      'stats names the noisy and the dead',
      { ...rule('event: bash\npattern: foo'), ...rule('event: bash\npattern: bar', 'X', 'dead') },
      warns('foo', 'foo', 'foo', 'foo', 'foo'),
      { cli: ['stats'], prints: ['█', 'Noisy: r', 'Never fired: dead'] },
    ),
    it(
      'doctor',
      {},
      { cli: ['doctor'], prints: 'never run' },
      passes('ls'),
      { put: { '~/.claude/settings.json': { json: { enabledPlugins: { 'hookify@claude-plugins-official': true } } } } },
      { cli: ['doctor'], exit: 1, prints: ['last ran', 'still enabled'] },
    ),
    it(
      'lint can be tuned by code',
      { ...rule(`${FOO}\ncolour: red`) },
      { cli: ['lint'] },
      { cli: ['config', 'set', 'lint.unknown-key', 'error'] },
      { cli: ['lint'], exit: 1 },
      { cli: ['config', 'set', 'lint.unknown-key', 'off'] },
      { cli: ['lint', '--strict'] },
    ),
    it(
      'config values stay text, and comments stay',
      { '.claude/hookify.yaml': 'version: 1\ntimeout: 1m # why\nenv:\n' },
      { cli: ['config', 'set', 'timeout', '2m'] },
      { cli: ['config', 'set', 'env.A', 'true'] },
      { cli: ['config', 'add', 'packs', 'git', 'infra'] },
      {
        cli: ['config', 'unset', 'packs', 'git'],
        ...holds('.claude/hookify.yaml', 'version: 1\ntimeout: 2m # why\nenv:\n  A: "true"\npacks: [infra]\n'),
      },
      { cli: ['config', 'add', 'packs', 'git', '--scope', 'user'] },
      { cli: ['config', 'get', 'packs', '--json'], check: (seen) => json(seen).join() === 'git,infra' },
      { cli: ['config', 'init'], exit: 1 },
    ),
    it(
      'a flag that the hook lets through cannot pass for a value',
      {},
      {
        cli: ['hooks', 'add', '--event', 'Stop', '--command', 'x', '--matcher', '--dry-run'],
        exit: 2,
        ...holds('.claude/settings.local.json', undefined),
      },
    ),
  ]));

test('a pipe that stays silent is not waited for', async () => {
  const box = sandbox(rule(FOO));
  const child = spawn(process.execPath, [`${box.pluginRoot}/bin/hookify`, 'lint'], {
    cwd: box.project,
    env: { HOME: box.home },
  });
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test.each([
  ['export API_KEY="a b" && x', 'export API_KEY=[redacted] && x'],
  ['curl -H "Authorization: Bearer abc" -u me:pw', 'curl -H "Authorization: Bearer [redacted] -u me:[redacted]'],
  ['psql postgres://me:pw@host/db --password pw', 'psql postgres://me:[redacted]@host/db --password [redacted]'],
  [`{"client_secret": "x"} sk-${'a'.repeat(20)}`, '{"client_secret": [redacted]} [redacted]'],
  ['git commit -m "fix the token parser" --author=me', 'git commit -m "fix the token parser" --author=me'],
])('the log keeps %j as %j', (line, expected) => expect(scrub(line)).toBe(expected));

test('the log is bounded', async () => {
  const box = sandbox({
    ...rule(FOO),
    '~/.claude/hookify-state/log.jsonl': 'x'.repeat(2 ** 20 + 1),
    '~/.claude/hookify-state/log.old.jsonl': 'oldest',
  });
  await perform(box, { bash: 'foo' });
  expect(box.read('~/.claude/hookify-state/log.jsonl').length).toBeLessThan(500);
  expect(box.read('~/.claude/hookify-state/log.old.jsonl')).not.toContain('oldest');
});

describe('settings', () => {
  const ODD =
    '\ufeff{\r\n\t// mine\r\n\t"hooks": { "Stop": [ {"hooks": [{"type":"command","command":"a"}, {"type":"command","command":"b"}]} ] },\r\n\t"model":   "x"\r\n}';

  test('disable and enable give back the same bytes, through a link, with the state folder gone', async () => {
    const box = sandbox({ '~/dotfiles/s.json': ODD, [SETTINGS]: { link: '~/dotfiles/s.json' } });
    const ids = (await listed(box)).map(({ id }) => id);
    for (const id of ids) await hookify(box, ['hooks', 'disable', id]);
    box.put({ '~/.claude/hookify-state': null });
    expect(await listed(box)).toMatchObject(ids.map((id) => ({ id, enabled: false })));
    for (const id of ids.toReversed()) await hookify(box, ['hooks', 'enable', id]);
    expect(box.read('~/dotfiles/s.json')).toBe(ODD);
    expect(fs.lstatSync(box.path(SETTINGS)).isSymbolicLink()).toBe(true);
  });

  test('edit changes one value, and a new matcher leaves the neighbour alone', async () => {
    const box = sandbox({ [SETTINGS]: ODD.replace('Stop', 'PreToolUse') });
    await hookify(box, ['hooks', 'edit', (await listed(box))[0].id, '--command', `it's "$(c)"`]);
    expect(box.read(SETTINGS)).toBe(ODD.replace('Stop', 'PreToolUse').replace('"a"', `"it's \\"$(c)\\""`));
    await hookify(box, ['hooks', 'edit', (await listed(box))[0].id, '--matcher', 'Bash']);
    expect((await listed(box)).map(({ matcher }) => matcher)).toEqual(['', 'Bash']);
  });

  test.each([
    ['PreToolUse', 'echo no >&2; exit 1', 1, 'only exit 2 stops anything'],
    ['PreToolUse', `echo '{"hookSpecificOutput":{"permissionDecision":"deny"}}'`, 1, 'hookEventName'],
    ['PreToolUse', `echo log; echo '{"decision":"block"}'`, 1, 'not one valid JSON'],
    ['PreToolUse', `echo '{"continue":false}'`, 0, 'only after the tool has run'],
    ['PostToolUse', `echo '{"systemMessage":"hi"}'`, 0, 'not Claude, is shown: hi'],
    ['SessionStart', 'echo hello', 0, 'Claude is told: hello'],
    ['SessionStart', 'exit 2', 0, 'cannot be stopped'],
  ])('test explains %s: %s', async (event, command, exit, words) => {
    const box = sandbox(settings(event, handler(command)));
    expect(await hookify(box, ['hooks', 'test', (await listed(box))[0].id])).toMatchObject({
      exit,
      stdout: expect.stringContaining(words),
    });
  });

  const INCOMING = {
    'in.json': { json: { hooks: { Stop: [{ hooks: [handler('a', { timeout: 9 }), handler('echo new')] }] } } },
  };
  const IMPORT = ['hooks', 'import', 'in.json', '--scope', 'project'];
  cases([
    it(
      'a dry run prints the diff and changes nothing',
      { [SETTINGS]: '{\n  "a": 1\n}\n' },
      {
        cli: ['permissions', 'add', 'deny', 'Read', '--scope', 'project', '--dry-run'],
        prints: ['-  "a": 1\n+  "a": 1,', '+      "Read"'],
        ...holds(SETTINGS, '{\n  "a": 1\n}\n'),
      },
    ),
    it(
      'add refuses what could never run',
      {},
      ...[
        ['--event', 'PreTool'],
        ['--event', 'PreToolUse', '--matcher', 'bash'],
      ].map((args) => ({
        cli: ['hooks', 'add', ...args, '--command', 'x'],
        exit: 1,
        ...holds('.claude/settings.local.json', undefined),
      })),
    ),
    it(
      'import shows first, and skips or overwrites',
      { ...settings('Stop', handler('a', { timeout: 5 })), ...INCOMING },
      { cli: IMPORT, exit: 2, prints: 'echo new', check: (_, box) => !box.read(SETTINGS).includes('new') },
      { cli: [...IMPORT, '--yes'], check: (_, box) => /"timeout": 5.*echo new/s.test(box.read(SETTINGS)) },
      {
        cli: [...IMPORT, '--yes', '--on-conflict', 'overwrite'],
        check: (_, box) => box.read(SETTINGS).includes('"timeout": 9'),
      },
    ),
    it(
      'permissions show what a deny overrides',
      {
        [SETTINGS]: { json: { permissions: { allow: ['Bash(git push origin)', 'Bash(git *)', 'mcp__db__get'] } } },
        '~/.claude/settings.json': { json: { permissions: { deny: ['Bash(git push:*)', 'mcp__db'] } } },
      },
      {
        cli: ['permissions', 'list', '--scope', 'project', '--json'],
        check: (seen) =>
          json(seen)
            .map(({ overriddenBy }) => overriddenBy?.scope)
            .join() === 'user,,user',
      },
      { cli: ['permissions', 'remove', 'deny', 'mcp__db'] },
      { cli: ['permissions', 'list'], notPrints: 'deny mcp__db' },
      { cli: ['permissions', 'add', 'allow', 'Bash(x'], exit: 2 },
    ),
    it(
      'lint finds exit 1 in a guard',
      { ...settings('PreToolUse', handler('"$CLAUDE_PROJECT_DIR"/g.sh')), 'g.sh': { script: 'exit 1' } },
      { cli: ['lint'], prints: 'exit-does-not-block' },
    ),
    it(
      'a comment is kept, but Claude Code would ignore the file',
      { [SETTINGS]: '{\n  // mine\n}' },
      {
        cli: ['permissions', 'add', 'ask', 'Read', '--scope', 'project'],
        prints: 'ignores',
        check: (_, box) => box.read(SETTINGS).includes('// mine'),
      },
      { cli: ['lint'], exit: 1, prints: 'bad-settings' },
    ),
    it(
      'lint lets sound commands be',
      settings(
        'PostToolUse',
        handler('FILE=$(jq -r .x); npx prettier "$FILE"', { timeout: 3600 }),
        handler('[ -x ./opt.sh ] && ./opt.sh'),
        handler('python3 -m tool'),
      ),
      { cli: ['lint', '--strict'] },
    ),
    it(
      'lint finds a plugin that its marketplace lacks',
      {},
      { cli: ['plugin', 'new', 'm'] },
      { put: { 'm/plugins/b/.claude-plugin/plugin.json': { json: { name: 'b' } } } },
      { cli: ['lint', 'm'], prints: 'unregistered-plugin' },
    ),
  ]);
});
