import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { cases, sandbox } from '../support/harness.mjs';
import { commitAll, conditions, FILE_BLOCK, it, json, notRun, ours, raw, trust, write } from '../support/say.mjs';

const NO_ANY = `${FILE_BLOCK}paths: "*.ts"\n${raw`adds: :\s*any\b`}\nin: code`;
const OLD = 'let old: any;\nlet a = 1;\nlet b = 2;\n';
const finds = (places, ...flags) => ({
  cli: ['check', '--json', ...flags],
  exit: places ? 1 : 0,
  check: (seen) =>
    json(seen)
      .map(({ file, line }) => `${file}:${line}`)
      .join(' ') === places,
});

cases([
  it(
    'the message of a rule on commits has its fields filled in',
    {
      '.claude/hookify.r.md':
        '---\nevent: bash\ncommand: git commit\nci: true\n---\nOn {{event_missing}} in {{command_dir}}.',
      a: '',
    },
    commitAll,
    { put: { a: 'x' } },
    commitAll,
    { cli: ['check', '--since', 'HEAD~1'], prints: 'On {{event_missing}} in ..' },
  ),
  it(
    'check --all passes over a tracked file that is gone, and fails on one that it cannot read',
    { ...ours(NO_ANY), 'a.ts': OLD },
    commitAll,
    { sh: 'rm a.ts' },
    finds('', '--all'),
    ...(process.platform === 'linux'
      ? [{ sh: 'ln -s /proc/self/mem a.ts' }, { cli: ['check', '--all'], exit: 1, prints: 'a.ts cannot be read' }]
      : []),
  ),
  it(
    'check holds the work tree, the index or a branch to the rules',
    { ...ours(NO_ANY), 'a.ts': OLD },
    finds('a.ts:1'),
    commitAll,
    finds(''),
    { put: { 'a.ts': `${OLD}// c: any\nlet c: any;\n`, 'sub/new é.ts': 'let d: any' } },
    finds('a.ts:5 sub/new é.ts:1'),
    finds('', '--staged'),
    { sh: 'git add a.ts', put: {} },
    { put: { 'a.ts': OLD } },
    { ...finds('a.ts:5', '--staged'), cwd: 'sub' },
    commitAll,
    finds(''),
    { cli: ['check', '--since', 'HEAD~1'], exit: 1, prints: 'sub/new é.ts:1: [r] MSG' },
    { cli: ['check', '--since', 'nowhere'], exit: 1, prints: 'no commit "nowhere"' },
  ),
  it(
    "what the other branch has done since is not this one's",
    { ...ours(NO_ANY), 'a.ts': OLD },
    commitAll,
    { sh: 'git branch topic', put: { 'a.ts': '' } },
    commitAll,
    { sh: 'git switch -q topic' },
    finds('', '--since', 'main'),
  ),
  it(
    'renames are followed',
    { ...ours(NO_ANY), ...ours(`${FILE_BLOCK}removes: let a`, '.', 'keep'), 'a.ts': OLD },
    commitAll,
    { sh: 'mv a.ts b.ts' },
    finds(''),
    { put: { 'b.ts': `${OLD}let c: any;\n` } },
    finds('b.ts:4'),
    { put: { 'b.ts': null } },
    finds('a.ts:1'),
  ),
  it(
    'rules on paths, on the session or with a check are left out',
    {
      ...ours(`${FILE_BLOCK}paths: a`),
      ...ours(`${FILE_BLOCK}pattern: x\nrun: touch ran`, '.', 'c'),
      ...ours(`${FILE_BLOCK}pattern: x\n${conditions(['session.commands', 'not_runs', 'make'])}`, '.', 's'),
    },
    commitAll,
    trust,
    { put: { a: 'x' } },
    finds(''),
    notRun('ran'),
  ),
  it(
    'a mark excuses its line here, and not in a session',
    { ...ours(NO_ANY), 'a.ts': OLD },
    commitAll,
    { put: { 'a.ts': `${OLD}let c: any; // hookify-ignore r\n` } },
    finds(''),
    { put: { 'a.ts': `${OLD}let c: any; // hookify-ignore r\nlet d: any; // hookify-ignore other\n` } },
    finds('a.ts:5'),
    { ...write('b.ts', 'let c: any; // hookify-ignore r'), is: 'block' },
  ),
  it(
    "a package's rule on size counts",
    ours(FILE_BLOCK + conditions(['file.lines', 'greater_than', '2']), 'web'),
    commitAll,
    { put: { 'web/a': OLD, a: OLD, 'web/b': `${OLD}# hookify-ignore r`, 'web/c': Buffer.from('\0\n\n\n\n') } },
    finds('web/a:1'),
  ),
  it(
    'a warning fails only with --strict, and GitHub gets annotations',
    ours('event: file\npattern: todo'),
    commitAll,
    { put: { 'a,b': 'x\nTODO' } },
    { cli: ['check'], env: { GITHUB_ACTIONS: 'true' }, prints: '\n::warning file=a%2Cb,line=2,title=r::MSG\n' },
    { cli: ['check', '--strict'], exit: 1, notPrints: '::' },
  ),
  it('a broken rule fails it', ours('event: file\nadds: ('), { cli: ['check'], exit: 1, prints: 'invalid regex' }),
  it(
    'outside git it says so',
    { '.git': null, '../.git': null },
    { cli: ['check'], exit: 1, prints: 'not a git repository' },
  ),
]);

test("pre-commit's entry stops a commit, also one of files that were not staged", async () => {
  const [{ entry }] = parse(fs.readFileSync(path.join(PLUGIN_ROOT, '.pre-commit-hooks.yaml'), 'utf8'));
  const box = sandbox({ ...ours(NO_ANY), 'a.ts': '' });
  await box.exec('/bin/sh', ['-c', commitAll.sh]);
  box.put({ '.git/hooks/pre-commit': { script: `exec "${PLUGIN_ROOT}"/${entry}` }, 'a.ts': OLD });
  const commit = await box.exec('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', 'commit', '-am', 'x']);
  expect(commit).toMatchObject({ exit: 1, stderr: expect.stringContaining('a.ts:1: [r] MSG') });
});
