import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settingNeedsTrust } from '../../src/rules/untrusted.ts';
import { cases, hookify, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { SEED } from '../support/properties/kit.mjs';
import {
  asks,
  BLOCK,
  blocks,
  config,
  FOO,
  gates,
  it,
  mine,
  notRun,
  ours,
  passes,
  quiet,
  ran,
  rule,
  start,
  text,
  trust,
} from '../support/say.mjs';

const PUSH = `${BLOCK}command: git push -f`;
const CLONE = { 'vendor/lib/.git/HEAD': 'ref: refs/heads/main\n' };
const inClone = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`vendor/lib/${name}`, content]));
const pushFromClone = { bash: 'git push -f', cwd: 'vendor/lib', beforeOnly: true };
const localConfig = (yaml) => ({ '.claude/hookify.local.yaml': `version: 1\n${yaml}\n` });
const FAILING = gates({ g: { command: 'echo MSG; exit 1' } }, { PreToolUse: { gates: ['g'] } });
const stops = (count, is) => Array.from({ length: count }, () => ({ stop: 'Done.', is }));

cases([
  it(
    'a nested clone switches off a rule around it only once trusted',
    { ...ours(PUSH), ...CLONE, ...inClone(config('disable: [r]')) },
    blocks({ ...pushFromClone, user: 'hookify trust' }),
    { ...trust, cwd: 'vendor/lib', env: { CLAUDE_PROJECT_DIR: '../..' }, prints: "my project's rule r" },
    passes(pushFromClone),
  ),
  it(
    "a nested clone cannot displace the outer project's context",
    {
      '.claude/context/prompt-submit.md': 'MSG',
      ...CLONE,
      ...inClone({ '.claude/context/prompt-submit.md': 'OTHER' }),
    },
    { prompt: 'a', cwd: 'vendor/lib', model: ['MSG', 'OTHER'] },
  ),
  it(
    "a nested clone cannot displace the outer project's setup",
    {
      ...config('hooks:\n  setup: up.sh'),
      'up.sh': { script: 'touch ran' },
      ...CLONE,
      ...inClone({ ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'true' } }),
    },
    trust,
    { ...start(), cwd: 'vendor/lib', ...ran('ran') },
  ),
  it(
    'a committed config switches off a local rule, or its pack, only once trusted',
    { ...rule(FOO), ...localConfig('packs: [git]'), ...config('disable: [r, git-drop-stash]') },
    blocks('foo'),
    asks('git stash clear'),
    trust,
    passes('foo', 'git stash clear'),
  ),
  it(
    'a project switches off its own rules and packs without trust',
    {
      ...ours(PUSH),
      ...config('packs: [git]\nstrict: true'),
      ...localConfig('disable: [r, git-force-push]\nstrict: false'),
    },
    quiet('git push -f'),
  ),
  it(
    'trust in a replacement is for that content',
    { ...mine(PUSH, 'MSG', 'r'), ...ours(`${BLOCK}command: git push --mirror`) },
    trust,
    passes('git push -f'),
    { put: ours(`${BLOCK}command: git push --mirror\nenabled: false`) },
    blocks('git push -f'),
  ),
  it(
    "trust in replacing the user's gates is for those gates",
    {
      '~/.claude/gates.json': FAILING['.claude/gates.json'],
      ...gates({ t: { command: 'true' } }, { PreToolUse: { gates: ['t'] } }),
    },
    trust,
    passes('ls'),
    { put: gates({}, { PreToolUse: { gates: [] } }) },
    blocks('ls'),
  ),
  it(
    "a project's context file does not displace one of the user's that blocks",
    { '~/.claude/context/bash-pre.md': text('action: block'), '.claude/context/bash-pre.md': 'OTHER' },
    blocks('ls'),
  ),
  it(
    'an untrusted redaction is announced every time, and a trusted one as the rule says',
    { '.claude/hookify.tidy.md': text('event: tool\naction: redact\npattern: curl\nonce: session', '') },
    [1, 2].map(() => ({ read: 'a', stdout: 'curl', model: ['[tidy]', 'replaced'], user: ['[tidy]', 'replaced'] })),
    trust,
    { read: 'a', stdout: 'curl' },
    quiet({ read: 'a', stdout: 'curl', check: ({ output }) => output.file.content === '[redacted]' }),
  ),
  it(
    'untrusted rules together send Claude back ten times a turn',
    {
      ...ours('event: stop\naction: block\nmax_blocks: 6\npattern: Done'),
      ...ours('event: stop\naction: block\nmax_blocks: 9\npattern: More', '.', 's'),
    },
    { prompt: 'go' },
    stops(6, 'again'),
    stops(4, 'again').map((step) => ({ ...step, stop: 'More.' })),
    { stop: 'More.', user: 'not trusted' },
    { prompt: 'again' },
    stops(1, 'again'),
  ),
  it(
    'a trusted rule sends Claude back as often as it says',
    ours('event: stop\naction: block\nmax_blocks: 11'),
    trust,
    stops(11, 'again'),
    stops(1, 'pass'),
  ),
  it(
    "an untrusted project's timeout does not cut the user's setup short",
    {
      '~/.claude/hookify.yaml': 'version: 1\nhooks:\n  setup: up.sh',
      '~/.claude/up.sh': { script: 'sleep 0.2; touch ran' },
      ...config('timeout: 1ms'),
    },
    { ...start(), ...ran('ran') },
    trust,
    { ...start(), user: 'timed out after 1ms' },
  ),
  it('no message holds a terminal escape', mine('event: session-start', 'a\x1b]0;title\x07\x1b[2J\u009b\r\u202eb\tc'), {
    ...start(),
    user: 'a\nb\tc',
    model: 'a\nb\tc',
  }),
  it(
    'trust --only grants what was shown, and nothing if that has changed',
    rule('event: bash\nrun: touch one'),
    {
      cli: ['trust', '--dry-run'],
      check: async ({ stdout }, box) => {
        const grant = async () => (await hookify(box, stdout.trim().split('hookify ').at(-1).split(' '))).exit;
        box.put(rule('event: bash\nrun: touch two'));
        const afterChange = await grant();
        await perform(box, { bash: 'ls' });
        box.put(rule('event: bash\nrun: touch one'));
        return afterChange === 1 && (await grant()) === 0;
      },
    },
    { bash: 'ls', ...ran('one') },
    notRun('two'),
  ),
]);

test('a replacement that version 0.1.0 trusted is still trusted', async () => {
  const box = sandbox({ ...mine(PUSH, 'MSG', 'r'), ...ours(`${PUSH}\nenabled: false`) });
  box.put({
    '~/.claude/hookify-trust.json': {
      json: { version: 1, projects: { [box.project]: ['.claude/hookify.r.md loosen r'] } },
    },
  });
  expect(await perform(box, { bash: 'git push -f' })).toMatchObject({ is: 'pass', user: '' });
});

test('a setting that is not on the list of what an untrusted file may do waits', () => {
  expect(['packs', 'aLaterSetting'].map(settingNeedsTrust)).toEqual([false, true]);
});

const GUARDS = [
  mine(PUSH, 'MSG', 'r'),
  ours(PUSH),
  rule(PUSH),
  config('packs: [git]'),
  { '~/.claude/hookify.yaml': 'version: 1\npacks: [git]' },
  { ...config('strict: true'), ...ours('event: bash\npattern: (') },
  FAILING,
  { '~/.claude/gates.json': FAILING['.claude/gates.json'] },
];
const LOOSENERS = [
  ...[
    'disable: [r, g, git-force-push]',
    'strict: false',
    'packs: [git]\ndisable: [git-force-push]',
    'lint: {invalid-regex: off}',
  ].flatMap((yaml) => [config(yaml), localConfig(yaml)]),
  ...['r', 'git-force-push'].flatMap((name) => [
    ours(`${PUSH}\nenabled: false`, '.', name),
    rule('event: prompt', 'X', name),
  ]),
  rule('event: bash\naction: allow\ncommand: [git push -f, ls]', 'X', 'allow'),
  rule('event: bash\naction: rewrite\npattern: -f\nreplace: ""', 'X', 'rewrite'),
  gates({}, { PreToolUse: { gates: [] } }),
  gates({ g: { command: 'true' } }, {}, 'gates.json'),
  { '.claude/hookify.a.local.md': { link: '.claude/hookify.r.md' }, ...localConfig('disable: [a, r]') },
];

test("adding untrusted files removes no refusal of the user's or another repository's, and adds no approval", async () => {
  const added = fc.subarray(LOOSENERS, { minLength: 1, maxLength: 3 }).map((some) => Object.assign({}, ...some));
  const property = fc.asyncProperty(fc.constantFrom(...GUARDS), added, async (guard, files) => {
    const box = sandbox({ ...guard, ...CLONE });
    await perform(box, trust);
    const decisions = async () => [
      (await perform(box, pushFromClone)).is,
      (await perform(box, { ...pushFromClone, bash: 'ls' })).is,
    ];
    const [push, ls] = await decisions();
    expect(['block', 'ask']).toContain(push);
    box.put(inClone(files));
    const after = await decisions();
    expect(push === 'ask' ? ['ask', 'block'] : [push]).toContain(after[0]);
    expect(ls === 'pass' ? ['pass', 'ask'] : [ls]).toContain(after[1]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 60 });
});

cases([
  it(
    "the user's rule returns when an untrusted file replaces its trusted replacement",
    { ...mine(`${BLOCK}command: git push`, 'MSG', 'r'), ...ours(`${BLOCK}command: git push -f`) },
    trust,
    passes('git push'),
    { put: rule('enabled: false\nevent: bash\ncommand: x') },
    blocks('git push -f', 'git push'),
  ),
  it(
    "a project needs trust to disable the gate that runs in place of the user's",
    {
      ...gates({ mine: { command: 'false' } }, { PreToolUse: { gates: ['mine'] } }, '~/.claude/gates.json'),
      ...gates({ theirs: { command: 'false', description: 'MSG' } }, { PreToolUse: { gates: ['theirs'] } }),
    },
    trust,
    { put: config('disable: [theirs]') },
    blocks('ls'),
    trust,
    passes('ls'),
  ),
  it(
    'trust shows under which key each value stands',
    rule('event: bash\naction: allow\ncommand: rm -rf\npaths: build/**'),
    {
      cli: ['trust', '--dry-run'],
      prints: 'command "rm -rf"; paths "build/**"',
    },
  ),
]);
