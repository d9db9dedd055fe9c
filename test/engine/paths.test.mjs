import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, edit, firstCommit, it, passes, rule, when } from '../support/say.mjs';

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
