import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cases, hookify, sandbox } from '../support/harness.mjs';
import { handler, holds, hooksOn, it, json, SETTINGS, settings } from '../support/say.mjs';

const ODD_LAYOUT = '{\n\t"model": "x",\n\t"permissions": { "allow": ["Read"] }\n}\n';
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
const saved = (box) => JSON.parse(box.read(SETTINGS));
const withFirstHook = (verb, check) => ({
  cli: ['hooks', 'list', '--json'],
  check: async (seen, box) =>
    check(await box.exec(`${box.pluginRoot}/bin/hookify`, ['hooks', ...verb, json(seen)[0].id]), box),
});
const listed = async (box) => JSON.parse((await hookify(box, ['hooks', 'list', '--json'])).stdout);
const ODD =
  '\ufeff{\r\n\t// mine\r\n\t"hooks": { "Stop": [ {"hooks": [{"type":"command","command":"a"}, {"type":"command","command":"b"}]} ] },\r\n\t"model":   "x"\r\n}';
const INCOMING = {
  'in.json': { json: { hooks: { Stop: [{ hooks: [handler('a', { timeout: 9 }), handler('echo new')] }] } } },
};
const IMPORT = ['hooks', 'import', 'in.json', '--scope', 'project'];

cases([
  it(
    'hooks of every scope are listed',
    {
      ...settings({ Stop: [{ hooks: [handler('a')] }] }),
      ...settings({ Stop: [{ hooks: [handler('b')] }] }, '.claude/settings.local.json'),
      ...settings({ Stop: [{ hooks: [handler('c')] }] }, '~/.claude/settings.json'),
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
    'hooks add merges into the settings, keeps their layout, and adds once',
    { [SETTINGS]: ODD_LAYOUT },
    { cli: ADD },
    { cli: ADD },
    {
      check: (_, box) =>
        box.read(SETTINGS).includes('\n\t"model": "x"') &&
        saved(box).permissions.allow[0] === 'Read' &&
        saved(box).hooks.PostToolUse.flatMap((g) => g.hooks).length === 1,
    },
  ),
  it(
    'settings that do not parse are not touched',
    { [SETTINGS]: '{ "model": ' },
    { cli: ADD, exit: 1, prints: 'settings.json', check: (_, box) => box.read(SETTINGS) === '{ "model": ' },
  ),
  it(
    'a disabled hook comes back whole',
    settings({ Stop: [{ hooks: [handler('echo a', { timeout: 7 })] }] }),
    withFirstHook(['disable'], (_, box) => !saved(box).hooks?.Stop?.some((g) => g.hooks.length > 0)),
    withFirstHook(['enable'], (_, box) => saved(box).hooks.Stop[0].hooks[0].timeout === 7),
  ),
  it(
    'hooks test feeds a hook a payload and explains its answer',
    settings({
      PreToolUse: [
        { matcher: 'Bash', hooks: [handler('grep -q tool_input && echo "$((6*7)) refused" >&2 && exit 2')] },
      ],
    }),
    withFirstHook(['test'], ({ stdout }) => /block/i.test(stdout) && stdout.includes('42 refused')),
  ),
  it(
    'exported hooks can be imported into another scope',
    settings({ Stop: [{ hooks: [handler('echo a')] }] }),
    { cli: ['hooks', 'export', '--scope', 'project', '--output', 'out.json'] },
    { cli: ['hooks', 'import', 'out.json', '--scope', 'local', '--yes'] },
    { check: (_, box) => box.read('.claude/settings.local.json').includes('echo a') },
  ),
  it(
    'hooks add refuses what could never run',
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
    'hooks import shows the commands first, and skips or overwrites a twin',
    { ...hooksOn('Stop', handler('a', { timeout: 5 })), ...INCOMING },
    { cli: IMPORT, exit: 2, prints: 'echo new', check: (_, box) => !box.read(SETTINGS).includes('new') },
    { cli: [...IMPORT, '--yes'], check: (_, box) => /"timeout": 5.*echo new/s.test(box.read(SETTINGS)) },
    {
      cli: [...IMPORT, '--yes', '--on-conflict', 'overwrite'],
      check: (_, box) => box.read(SETTINGS).includes('"timeout": 9'),
    },
  ),
]);

test('hooks disable and enable give back the same bytes, through a link, with the state folder gone', async () => {
  const box = sandbox({ '~/dotfiles/s.json': ODD, [SETTINGS]: { link: '~/dotfiles/s.json' } });
  const ids = (await listed(box)).map(({ id }) => id);
  for (const id of ids) await hookify(box, ['hooks', 'disable', id]);
  box.put({ '~/.claude/hookify-state': null });
  expect(await listed(box)).toMatchObject(ids.map((id) => ({ id, enabled: false })));
  for (const id of ids.toReversed()) await hookify(box, ['hooks', 'enable', id]);
  expect(box.read('~/dotfiles/s.json')).toBe(ODD);
  expect(fs.lstatSync(box.path(SETTINGS)).isSymbolicLink()).toBe(true);
});

test('hooks edit changes one value, and a new matcher leaves the neighbour alone', async () => {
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
])('hooks test explains, on %s, the hook: %s', async (...[event, command, exit, words]) => {
  const box = sandbox(hooksOn(event, handler(command)));
  expect(await hookify(box, ['hooks', 'test', (await listed(box))[0].id])).toMatchObject({
    exit,
    stdout: expect.stringContaining(words),
  });
});
