import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { play } from '../support/play.mjs';
import {
  BLOCK,
  blocks,
  conditions,
  edit,
  FILE_BLOCK,
  firstCommit,
  it,
  passes,
  quiet,
  raw,
  rule,
  when,
} from '../support/say.mjs';

cases([
  it(
    'paths takes in by one glob and leaves out by another',
    rule('event: file\naction: block\npattern: foo\npaths:\n  - src/**/*.ts\n  - !**/*.test.ts'),
    blocks({ write: ['src/a/b.ts', 'foo'] }),
    passes({ write: ['src/b.test.ts', 'foo'] }, { write: ['lib/b.ts', 'foo'] }, edit('src/b.ts')),
  ),
  it(
    'a glob without a slash matches at any depth, for edits and reads',
    rule('event: [file, read]\naction: block\npaths: *.pem'),
    blocks(edit('a.pem'), { read: 'keys/.old/b.pem' }),
    passes({ read: 'a.pem.md' }),
  ),
  it(
    'paths on a shell line is tried on operands and redirects',
    rule(`${BLOCK}paths: [.env, ~/.ssh/**]`),
    blocks('cat .env.example .env', 'echo A=1 >> app/.env', 'cat "$HOME/.ssh/config"'),
    passes('cat .env.example', 'git commit -m "ignore .env"'),
  ),
  it(
    'paths holds in a worktree that the session started in',
    rule('event: file\naction: block\npaths: src/**'),
    firstCommit,
    { sh: 'git worktree add -q ../tree -b t' },
    blocks({ ...edit('../tree/src/a.ts'), cwd: '../tree', projectDir: '../tree' }),
  ),
  it(
    'a regex on file_path may be relative to the project',
    rule(`event: file\naction: block\nconditions:\n${when('file_path', 'regex_match', '^src/')}`),
    blocks({ write: ['src/a.ts', 'x'] }),
    passes({ write: ['lib/src/a.ts', 'x'] }),
  ),
  it(
    'a condition on file_path holds through a link',
    {
      ...rule(`event: file\naction: block\nconditions:\n${when('file_path', 'ends_with', '.env')}`),
      '.env': 'x',
      alias: { link: '.env' },
    },
    blocks({ edit: ['alias', 'x', 'y'] }),
  ),
]);

test.each([
  ['app/(admin)/**', 'app/(admin)/page.tsx', 'app/(shop)/page.tsx'],
  ['app/(.)photo/[[...id]]/[a-z]*.ts', 'app/(.)photo/[[...id]]/page.ts', 'app/(.)photo/[[...id]]/_page.ts'],
  ['app/[...slug]/page.tsx', 'app/[...slug]/page.tsx', 'app/about/page.tsx'],
  ['app/[post-id]/**', 'app/[post-id]/a', 'app/post/a'],
  ['routes/$id.tsx', 'routes/$id.tsx', 'routes/id.tsx'],
  ['src/(a|b)/**', 'src/b/x', 'src/c/x'],
  ['[!a]*.ts', 'b.ts', 'a.ts'],
  ['*.{ts, tsx}', 'a.tsx', 'a.js'],
  ['*.{ts}', 'a.ts', 'a.js'],
  ['__pycache__/', 'src/__pycache__/a.pyc', 'src/a.py'],
  ['./build/', 'build/a', 'src/build/a'],
  ['src//a/./b', 'src/a/b', 'src/b'],
  ['../**', '../other/a.ts', 'src/a.ts'],
  ['${HOME}/notes/**', '~/notes/a', 'notes/a'],
])('the glob %s matches %s, and not %s', async (glob, hit, miss) => {
  expect(
    await play(sandbox(rule(`${FILE_BLOCK}paths: "${glob}"`)), [...blocks(edit(hit)), ...quiet(edit(miss))]),
  ).toBeUndefined();
});

test.each([
  [raw`^(?!.*/Archive/).*\.md$`, 'notes/a.md', 'Archive/a.md'],
  [raw`^(?!.*\.test\.)src/`, 'src/a.ts', 'src/a.test.ts'],
  [raw`(?i)\A(?!docs/)(?!src/).*\.md`, 'a.md', 'src/a.md'],
  [raw`^((?!/gen/|/out/).)*\.ts$`, 'src/a.ts', 'out/a.ts'],
  [raw`^(?!.*/a/)b/|\.md$`, 'a/x.md', 'a/x.ts'],
])('the leading lookahead of %s holds for every spelling of %s, and not of %s', async (regex, hit, miss) => {
  const box = sandbox(rule(FILE_BLOCK + conditions(['file_path', 'regex_match', regex])));
  expect(await play(box, [...blocks(edit(hit)), ...quiet(edit(miss))])).toBeUndefined();
});
