// What hookify says of settings, checked against what the real Claude Code says and does.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { claude } from '../support/claude.mjs';
import { bash, hookify, live, sandbox } from '../support/harness.mjs';
import { config, handler, mine, SETTINGS } from '../support/say.mjs';

const json = async (box, args, options) => JSON.parse((await hookify(box, [...args, '--json'], options)).stdout);
const MARKING = { UserPromptSubmit: [{ hooks: [handler('touch "$HOME/ran"')] }] };
const withHook = (event, extra) => ({ hooks: { ...MARKING, [event]: [{ hooks: [handler('true', extra)] }] } });

test('the permissions that have no effect are those that claude doctor names', async () => {
  const deny = [
    ...[
      'Write(.env)',
      'MultiEdit(a)',
      'NotebookEdit(a)',
      'Glob(a)',
      'LS(a)',
      'bash(ls)',
      'read(.env)',
      'Shell(ls)',
      'Bahs(ls)',
    ],
    ...[
      'Bash()',
      'Bash(:*)',
      'Bash (ls)',
      'Read(.env:*)',
      'WebFetch(https://a.com)',
      'WebSearch(a*)',
      'mcp__a__b(x)',
      'sudo',
    ],
    ...[
      'Bash(npm run:*)',
      'Edit(src/**)',
      'Read(~/.ssh/**)',
      'WebFetch(domain:b.com)',
      'mcp__c',
      'mcp__*',
      'Agent(x)',
      'Skill(x)',
    ],
  ];
  const box = sandbox({ [SETTINGS]: { json: { permissions: { deny } } } });
  const { output } = await claude(['doctor'], { home: box.home, cwd: box.project });
  const named = deny.filter((rule) => output.includes(`rule "${rule}"`) || output.includes(`: ${rule} is not matched`));
  expect(named.length).toBeGreaterThan(15);
  expect((await json(box, ['permissions', 'list'])).filter(({ noEffect }) => noEffect).map(({ rule }) => rule)).toEqual(
    named,
  );
  expect(await json(box, ['lint'])).toHaveLength(named.length);
});

test.each([
  { permissions: { defaultMode: 'acceptAll' } },
  { permissions: { allow: 'Bash' } },
  { model: 1 },
  { cleanupPeriodDays: 0 },
  { enabledPlugins: { 'a@b': 'true' } },
  { statusLine: { command: 'x' } },
  { includeCoAuthoredBy: 'no' },
  withHook('PreToolUse', { async: 'true' }),
  withHook('Stop', { async: 'true' }),
  { hooks: { ...MARKING, PreToolUse: [{ matcher: 'Bash' }] } },
  { permissions: { defaultMode: 'plan' }, env: { A: 1 }, attribution: false, unknown: 1 },
])('lint agrees with claude doctor, and hooks list with a session, on %j', async (settings) => {
  const box = sandbox({ [SETTINGS]: { json: { hooks: MARKING, ...settings } } });
  const [{ output }, findings, hooks] = await Promise.all([
    claude(['doctor'], { home: box.home, cwd: box.project }),
    json(box, ['lint']),
    json(box, ['hooks', 'list', '--event', 'UserPromptSubmit']),
  ]);
  await live(box, { plugins: [] });
  expect(findings.length > 0).toBe(output.includes('Invalid settings'));
  expect(hooks.map(({ enabled }) => enabled)).toEqual([box.read('~/ran') !== undefined]);
});

test.each([
  ['UTF-16 as Windows saves it', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('hooks list agrees with a session on %s', async (_, saved) => {
  const box = sandbox({ [SETTINGS]: saved(JSON.stringify({ hooks: MARKING })) });
  await live(box, { plugins: [] });
  expect((await json(box, ['hooks', 'list']))[0].enabled).toBe(box.read('~/ran') !== undefined);
});

test("from a package, the hooks that are listed are those that run, and hooks test gives one the host's shell and variables", async () => {
  const marking = (name) => ({
    json: {
      env: { [name]: name },
      hooks: { Stop: [{ hooks: [handler(`echo "$0 $${name}" | tee -a "$HOME/ran"`, { shell: 'bash' })] }] },
    },
  });
  const box = sandbox({
    [SETTINGS]: marking('ROOT'),
    '.claude/settings.local.json': marking('LOCAL'),
    [`web/${SETTINGS}`]: marking('WEB'),
  });
  await live(box, { plugins: [], cwd: box.path('web') });
  const ran = box
    .read('~/ran')
    .split(/(?<=\n)/)
    .sort();
  const hooks = await json(box, ['hooks', 'list'], { cwd: 'web' });
  const tested = await Promise.all(hooks.map(({ id }) => json(box, ['hooks', 'test', id], { cwd: 'web' })));
  expect(tested.map(({ stdout }) => stdout).sort()).toEqual(ran);
  expect(ran).toHaveLength(2);
});

test('doctor knows whether the hook has run in this session', async () => {
  const box = sandbox();
  const doctor = bash(`${box.pluginRoot.replaceAll(' ', '\\ ')}/bin/hookify doctor`);
  expect((await live(box, { allow: ['Bash'], turns: [doctor] })).main[1]).toContain('has run in this session');
  expect((await live(box, { allow: ['Bash'], turns: [doctor], plugins: [] })).main[1]).toContain(
    'has not run in this session',
  );
});

const canSandbox =
  spawnSync('bwrap', ['--ro-bind', '/', '/', 'true']).status === 0 && !spawnSync('socat', ['-V']).error;

test.skipIf(!canSandbox)(
  'with bwrap and socat: in the sandbox doctor finds no problem, and trust says where to run it',
  async () => {
    const box = sandbox({
      '~/.claude/settings.json': { json: { sandbox: { enabled: true, enableWeakerNestedSandbox: true } } },
      ...config('env: {A: b}'),
      // The sandbox covers a missing config with a file that git cannot read.
      '.git/config': '',
      'grant.sh': { script: 'hookify trust --yes' },
      ...mine('event: bash\npattern: foo'),
    });
    const { main } = await live(box, {
      allow: ['Bash'],
      turns: [bash('hookify doctor; echo "exit $?"'), bash('./grant.sh')],
    });
    expect(main[1]).toMatch(/Lint finds nothing.*exit 0/s);
    expect(main[2]).toContain('a terminal of your own');
  },
);

test("a second session gets the first one's summary", async () => {
  const box = sandbox(config('packs: [sessions]'));
  const first = await live(box, {
    prompt: 'Fix the cart.',
    allow: ['Bash'],
    turns: [bash('echo a > cart.ts'), { text: 'Tax is still to do.' }],
  });
  const { main } = await live(box);
  for (const part of [
    'Fix the cart.',
    'Changed: cart.ts',
    'Tax is still to do.',
    `--resume ${first.stream.at(-1).session_id}`,
  ])
    expect(main[0]).toContain(part);
});
