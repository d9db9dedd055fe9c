// init, check in CI, and packs from a repository.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { cases, sandbox } from '../support/harness.mjs';
import { play } from '../support/play.mjs';
import {
  asks,
  BLOCK,
  blocks,
  conditions,
  config,
  FILE_BLOCK,
  holds,
  it,
  json,
  notRun,
  ours,
  passes,
  start,
  text,
  trust,
} from '../support/say.mjs';

const GIT = 'git -c user.name=t -c user.email=t@example.com';
const commit = (put, message = 'x') => ({ put, sh: `git add -A && ${GIT} commit -q --allow-empty -m '${message}'` });
const NO_TODO = { ...ours(`${FILE_BLOCK}paths: "*.ts"\nadds: TODO`), 'a.ts': 'let a\n', 'old.ts': '// TODO\n' };
const branch = [commit({}), { sh: 'git branch -M main && git checkout -qb topic' }];
const broken = [...branch, commit({ 'a.ts': 'let a\n// TODO\n' }), commit({})];
const clone = (flags) => ({
  sh: `git config uploadpack.allowFilter true && git clone -q ${flags} -b topic "file://$PWD" ~/ci`,
});
const inClone = { cwd: '~/ci', projectDir: '~/ci' };
const finds = { exit: 1, prints: 'a.ts:2', notPrints: 'old.ts' };
const offline = { sh: 'git -C ~/ci remote set-url origin /nowhere' };
const PULL = { CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_BASE_REF: 'main' };
const INIT = ['init', '--yes', '--from', 'https://github.com/acme/hookify.git#v1'];
const publish = (files) => ({
  put: Object.fromEntries(Object.entries(files).map(([name, value]) => [`~/std/${name}`, value])),
  sh: `cd ~/std && git init -q && git add -A && ${GIT} commit -qm a`,
});
const FOO = { 'no-foo.md': text(`${BLOCK}command: foo`), 'README.md': 'Ours' };
const add = (...more) => ({ cli: ['packs', 'add', '../home/std', ...more] });
const COPY = '.claude/hookify/packs/std';
const PLUGIN = '~/.claude/plugins/team';
const has = (program) => spawnSync(program, ['--version']).status === 0;

cases([
  it(
    "a project's fetched pack replaces no shipped rule without trust",
    config('packs: [git]'),
    publish({ 'git-force-push.md': text('event: bash\ncommand: x') }),
    add(),
    { bash: 'git push -f', is: 'block' },
  ),
  it(
    'an update keeps a hidden file',
    {},
    publish(FOO),
    add(),
    { put: { [`${COPY}/.notes`]: 'x' } },
    { cli: ['packs', 'update', '--yes'], exit: 1, prints: '.notes' },
  ),
  it('CI does not compare HEAD with itself', NO_TODO, branch, {
    cli: ['check'],
    env: PULL,
    exit: 1,
    prints: '--since',
  }),
  it(
    'init keeps what is there, and changes nothing the second time',
    {
      '.claude/settings.json': '{\n  "model": "opus"\n}\n',
      '.gitignore': 'dist\r\n',
      '.github/x': '',
      '.pre-commit-config.yaml': 'repos:\n  - repo: meta # ours\n    hooks: []\n',
    },
    { cli: [...INIT, '--dry-run'], prints: '+      - uses: acme/hookify@v1' },
    notRun('.claude/hookify.yaml'),
    { cli: INIT.toSpliced(1, 1), exit: 2, prints: '--yes' },
    { cli: INIT },
    holds(
      '.pre-commit-config.yaml',
      'repos:\n  - repo: meta # ours\n    hooks: []\n  - repo: https://github.com/acme/hookify.git\n    rev: v1\n    hooks:\n      - id: hookify\n',
    ),
    {
      check: (_, box) =>
        box.read('.claude/settings.json').startsWith('{\n  "model": "opus",') &&
        box.read('.gitignore').endsWith('.local.md\r\n'),
    },
    { cli: ['init'], prints: 'already' },
    { cli: ['lint', '--strict'] },
  ),
  it(
    'init needs a source that teammates can reach',
    {},
    { cli: ['init'], exit: 2, prints: '--from' },
    { cli: ['init', '--from', 'https://u:p@example.com/a'], exit: 2, prints: 'password' },
  ),
  it(
    'doctor says when committed rules reach nobody else',
    NO_TODO,
    commit({}),
    { cli: ['doctor'], prints: 'hookify init' },
    { cli: INIT },
    { cli: ['doctor'], notPrints: 'hookify init' },
  ),
  it(
    'an older copy leaves off the rules that it does not understand',
    {
      ...config('requires: 99.10'),
      ...ours(`${BLOCK}command: foo\nfuture: x`),
      ...ours(`${BLOCK}command: bar`, '.', 'b'),
    },
    { ...start(), user: '99.10' },
    passes('foo'),
    blocks('bar'),
    { put: config('requires: 0.1') },
    blocks('foo'),
  ),
  it(
    'the user is asked when Claude sets up, fetches or runs',
    {},
    asks('hookify init --yes', 'hookify packs add ../a', 'hookify packs update --yes', 'hookify check --run'),
  ),

  it('check fetches the base of a pull request into a clone of depth 1', NO_TODO, broken, clone('--depth 1'), {
    cli: ['check'],
    ...inClone,
    env: PULL,
    ...finds,
  }),
  it(
    'check reads the base of a push, and of a merge request',
    { ...NO_TODO, '~/event.json': { json: { before: '0'.repeat(40), repository: { default_branch: 'main' } } } },
    broken,
    clone(''),
    { cli: ['check'], ...inClone, env: { GITHUB_EVENT_PATH: '../event.json' }, ...finds },
    { cli: ['check'], ...inClone, env: { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' }, ...finds },
  ),
  it('check fails in CI with nothing to compare', NO_TODO, broken, {
    cli: ['check'],
    env: { CI: 'true' },
    exit: 1,
    prints: '--since',
  }),
  ...['--filter=blob:none', '--filter=tree:0', '--depth 1 --no-single-branch'].flatMap((flags) => [
    it(`check fetches what a clone with ${flags} lacks`, NO_TODO, broken, clone(flags), {
      cli: ['check', '--since', 'origin/main'],
      ...inClone,
      ...finds,
    }),
    it(`check fails if a clone with ${flags} cannot fetch`, NO_TODO, broken, clone(flags), offline, {
      cli: ['check', '--since', 'origin/main'],
      ...inClone,
      exit: 1,
      prints: 'clone',
      notPrints: 'old.ts',
    }),
  ]),
  it(
    'check --all finds each match, under the paths and rules that are named',
    { ...NO_TODO, 'x/a.ts': 'TODO\nTODO', 'big.ts': 'a'.repeat(6e6) },
    commit({}),
    { cli: ['check', '--all'], exit: 1, prints: ['old.ts:1', 'larger than 5 MB: big.ts'] },
    { cli: ['check', '--all', '--rule', 'r', '--json', 'x'], exit: 1, check: (seen) => json(seen).length === 2 },
    { cli: ['check', '--rule', 'nope'], exit: 1, prints: 'no rule' },
  ),
  it(
    'check names what it leaves out, and ci brings it in',
    {
      ...ours(`${FILE_BLOCK}paths: gen/**`, '.', 'gen'),
      ...ours(`${FILE_BLOCK}ci: true\npaths: db/**\n${conditions(['file.committed', 'equals', 'true'])}`),
      'db/1': 'a',
      ...ours(
        `${BLOCK}ci: true\ncommand: git commit\n${conditions(['commit_message', 'regex_match', '^wip'])}`,
        '.',
        'c',
      ),
    },
    branch,
    commit({ 'gen/a': 'a', 'db/2': 'a' }),
    { cli: ['check', '--since', 'main'], prints: 'only paths, and has no "ci: true": gen' },
    commit({ 'db/1': 'b' }, 'wip'),
    { cli: ['check', '--since', 'main'], exit: 1, prints: ['db/1:1', '[c] "wip"'] },
  ),
  it(
    'check --run runs only a trusted check',
    ours(`${FILE_BLOCK}paths: "*.ts"\nrun: grep -q ok "$HOOKIFY_PATH"`),
    commit({}),
    { put: { 'a.ts': 'ok', 'b.ts': 'x' } },
    { cli: ['check', '--run'], prints: 'waits for trust: r' },
    trust,
    { cli: ['check'], prints: '--run' },
    { cli: ['check', '--run'], exit: 1, prints: 'b.ts:1', notPrints: 'a.ts' },
  ),
  ...[{ '.claude/hookify.r.md': null }, config('disable: [r]'), ours(`${FILE_BLOCK}paths: b.ts\nadds: TODO`)].map(
    (change, i) =>
      it(
        `a branch cannot quietly drop the rule that it breaks (${i})`,
        NO_TODO,
        broken,
        commit(change),
        { cli: ['check', '--since', 'main'], prints: 'a.ts:2' },
        { cli: ['check', '--since', 'main', '--strict'], exit: 1 },
      ),
  ),

  it(
    'a pack is copied, updated and removed',
    {},
    publish(FOO),
    add(),
    blocks('foo'),
    notRun(`${COPY}/README.md`),
    { cli: ['packs'], prints: 'Fetched from' },
    { cli: ['disable', 'no-foo'] },
    publish({ 'no-bar.md': text(`${BLOCK}command: bar`) }),
    { cli: ['packs', 'update'], exit: 2, prints: '+command: bar' },
    passes('bar'),
    { cli: ['packs', 'update', '--yes'] },
    blocks('bar'),
    passes('foo'),
    { put: { '~/std': null } },
    { cli: ['packs', 'update', '--yes'], exit: 1 },
    blocks('bar'),
    { cli: ['packs', 'remove', 'std'] },
    passes('bar'),
  ),
  it(
    'an update overwrites no edit, and no broken pack is copied',
    {},
    publish(FOO),
    add(),
    publish({ 'bad.md': text('event: bsah') }),
    { cli: ['packs', 'update', '--yes'], exit: 1, prints: 'bad.md' },
    { put: { [`${COPY}/mine.md`]: text(`${BLOCK}command: mine`) } },
    { cli: ['packs', 'update', '--yes'], exit: 1, prints: 'mine.md' },
    blocks('mine', 'foo'),
  ),
  it(
    'a source, a ref and a lock are only text',
    {},
    publish(FOO),
    { cli: ['packs', 'add', 'ext::sh -c touch% ran'], exit: 1, prints: 'neither' },
    { cli: ['packs', 'add', '../home/std#--upload-pack=x'], exit: 1, prints: 'cannot name' },
    { ...add('--name', '../x'), exit: 1 },
    { ...add('--path', '..'), exit: 1 },
    ...[
      { source: '--upload-pack=touch ran', files: {} },
      { source: '../home/std', files: { '../../x.md': '' } },
    ].flatMap((lock) => [
      { put: { [`${COPY}/pack.lock.json`]: { json: { version: 1, ...lock } } } },
      { cli: ['packs', 'update', '--yes'], exit: 1 },
    ]),
    notRun('ran'),
  ),
  it(
    'under the home a pack waits for trust, and replaces no shipped rule',
    config('packs: [git]'),
    publish({
      ...FOO,
      'a.md': text('event: bash\naction: allow\ncommand: bar'),
      'git-force-push.md': text('enabled: false\nevent: bash\ncommand: x'),
    }),
    add('--scope', 'user'),
    { bash: 'bar', is: 'pass' },
    { bash: 'git push -f', is: 'block' },
    { put: config('disable: [no-foo]') },
    blocks('foo'),
    trust,
    { bash: 'bar', is: 'allow' },
  ),
  it(
    "a shared plugin's rules are listed, and can be disabled",
    {
      [`${PLUGIN}/dist/hook.cjs`]: '',
      [`${PLUGIN}/rules/hookify.shared.md`]: text(`${BLOCK}command: foo`),
      '~/.claude/plugins/installed_plugins.json': {
        json: { plugins: { 'team@x': [{ installPath: '../home/.claude/plugins/team' }] } },
      },
    },
    { cli: ['list'], prints: 'shared' },
    { cli: ['explain', 'foo'], prints: 'MSG' },
    { cli: ['disable', 'shared'], prints: 'is off' },
    {
      check: async (_, box) =>
        (
          await box.exec(process.execPath, [`${PLUGIN_ROOT}/dist/hook.cjs`, '--rules', box.path(`${PLUGIN}/rules`)], {
            stdin: JSON.stringify({
              session_id: 's',
              cwd: box.path('.'),
              hook_event_name: 'PreToolUse',
              tool_name: 'Bash',
              tool_input: { command: 'foo' },
            }),
          })
        ).stdout === '',
    },
  ),
]);

/** A repository that holds what pre-commit and a workflow need of hookify. */
async function withOwnSource(files) {
  const box = sandbox(files);
  for (const name of ['bin', 'dist', 'packs', '.claude-plugin', '.pre-commit-hooks.yaml'])
    fs.cpSync(`${PLUGIN_ROOT}/${name}`, box.path(`~/source/${name}`), { recursive: true });
  const steps = [
    { sh: `cd ~/source && git init -q && git add -A && ${GIT} commit -qm a && git tag v1` },
    { cli: ['init', '--yes', '--from', `file://${box.path('~/source')}#v1`] },
  ];
  expect(await play(box, steps)).toBeUndefined();
  return box;
}

test('the steps of the action and of the workflow find a break in a clone of depth 1', async () => {
  const box = await withOwnSource({ ...NO_TODO, '.github/x': '' });
  const { env, run } = parse(box.read('.github/workflows/hookify.yml')).jobs.hookify.steps[1];
  const [action] = parse(fs.readFileSync(`${PLUGIN_ROOT}/action.yml`, 'utf8')).runs.steps;
  expect(await play(box, [...broken, clone('--depth 1')])).toBeUndefined();
  const variables = {
    ...PULL,
    ...env,
    RUNNER_TEMP: box.path('~/temp'),
    GITHUB_ACTION_PATH: PLUGIN_ROOT,
    HOOKIFY_ARGS: '',
  };
  for (const script of [run, action.run])
    expect(await box.exec('bash', ['-ec', script], { ...inClone, env: variables })).toMatchObject({
      exit: 1,
      stdout: expect.stringContaining('::error file=a.ts,line=2'),
    });
});

test.skipIf(!has('actionlint'))('actionlint accepts the workflow, and the action', async () => {
  const uses =
    'on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: ./\n        with:\n          args: --strict\n';
  const box = await withOwnSource({
    '.github/workflows/a.yml': uses,
    'action.yml': fs.readFileSync(`${PLUGIN_ROOT}/action.yml`, 'utf8'),
  });
  expect(await box.exec('actionlint', [], { env: { PATH: process.env.PATH } })).toMatchObject({ exit: 0 });
});

test.skipIf(!has('pre-commit'))(
  'the real pre-commit checks a commit, all files and a range, and shows warnings',
  async () => {
    const box = await withOwnSource({
      ...NO_TODO,
      ...ours('event: file\nadds: FIXME\npaths: "*.ts"', '.', 'w'),
      '.pre-commit-config.yaml': 'repos: []\n',
    });
    expect(await play(box, broken)).toBeUndefined();
    const sh = (line) =>
      box.exec('/bin/sh', ['-c', `${line} 2>&1`], { env: { PATH: process.env.PATH }, timeout: 60_000 });
    const result = (exit, part) => ({ exit, stdout: expect.stringContaining(part) });
    expect(await sh('pre-commit run --all-files')).toMatchObject(result(1, 'old.ts:1'));
    const range = await sh('pre-commit run --from-ref main --to-ref topic');
    expect(range).toMatchObject(result(1, 'a.ts:2'));
    expect(range.stdout).not.toContain('old.ts');
    expect(await sh(`pre-commit install && echo FIXME >> old.ts && ${GIT} commit -am x`)).toMatchObject(
      result(0, 'old.ts:2: [w]'),
    );
    expect(await sh(`echo TODO >> old.ts && ${GIT} commit -am x`)).toMatchObject(result(1, 'old.ts:3: [r]'));
  },
  120_000,
);
