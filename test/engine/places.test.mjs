// A place is one place, however it is spelt.
import { cases } from '../support/harness.mjs';
import {
  allow,
  allowEdits,
  allows,
  asks,
  BLOCK,
  blocks,
  commitAll,
  conditions,
  config,
  FILE_BLOCK,
  it,
  passes,
  quiet,
  rule,
  unapproved,
  write,
} from '../support/say.mjs';

const LINKED = { '~/private/t/a': '', '~/t': { link: '~/private/t' } };
const THROUGH_LINK = { cwd: '~/link', projectDir: '~/link' };
const [COMPOSED, APART] = ['NFC', 'NFD'].map((form) => 'données'.normalize(form));

cases([
  it(
    'a glob that starts at a link takes both spellings',
    { ...LINKED, ...rule(`${FILE_BLOCK}paths: ~/t/*.txt`) },
    blocks(write('~/t/x.txt'), write('~/private/t/x.txt')),
    passes(write('~/private/x.txt')),
  ),
  it(
    'and so does an exclusion',
    { ...LINKED, ...rule(`${FILE_BLOCK}paths: ["*.md", "!~/t/**"]`) },
    passes(write('~/t/x.md'), write('~/private/t/x.md')),
    blocks(write('x.md')),
  ),
  it(
    'and a command pattern',
    { ...LINKED, ...rule(`${BLOCK}command: [rm ~/t/*, cat ~/private/t/*]`) },
    blocks('rm ~/private/t/a', 'cat ~/t/a'),
    passes('rm ~/private/a'),
  ),
  it(
    'a link in a repository widens no glob, even by way of a link outside it',
    {
      docs: { link: '~/private' },
      '~/private/a': '',
      '~/d': { link: 'docs' },
      '~/p': { link: '.' },
      ...allowEdits('paths: [~/d/**, ~/p/docs/**, ~/p/src/**]'),
    },
    unapproved(write('~/private/a'), write('~/d/a'), write('docs/a')),
    allows(write('src/a')),
  ),
  it(
    'a project is the same when it is reached through a link',
    {
      ...config('packs: [filesystem]'),
      ...rule(`${BLOCK}command: rm ... data/*`),
      ...rule(`${FILE_BLOCK}paths: locked/**`, 'MSG', 'l'),
      ...allow('rm -r build'),
      'data/x': '',
      '~/out': '',
      'locked/out': { link: '~/out' },
      '~/link': { link: '.' },
    },
    blocks({ bash: 'cd data && rm x', ...THROUGH_LINK }, 'rm ~/link/data/x', write('~/link/locked/out')),
    allows({ bash: 'rm -r build', ...THROUGH_LINK }),
    asks({ bash: 'rm -rf .', ...THROUGH_LINK }),
  ),
  it(
    'an operand is followed through a link, unless the link itself is removed',
    {
      ...rule(`${BLOCK}command: [rm ... data|data/*, cat data/x]`),
      'data/x': '',
      alias: { link: 'data' },
      x: { link: 'data/x' },
    },
    blocks('rm alias/x', 'rm -r alias/', 'cat x'),
    passes('rm alias', 'rm x'),
  ),
  ...[
    [COMPOSED, APART],
    [APART, COMPOSED],
  ].map(([written, stored], i) =>
    it(
      `an accent matches in either Unicode form (${i})`,
      {
        ...rule(`${FILE_BLOCK}paths: ${written}/**`),
        ...rule(`${BLOCK}command: ls ${written}`, 'MSG', 'c'),
        [`${stored}/a`]: '',
      },
      commitAll,
      blocks(write(`${stored}/b`), `rm -r ${stored}`, `ls ${stored}`),
    ),
  ),
  it(
    '** may recurse, as it does in zsh',
    {
      ...rule(`${FILE_BLOCK}paths: [src/d/e/**, src/top.log]`),
      'src/d/e/f.log': '',
      'src/top.txt': '',
      'src/d/loop': { link: 'src' },
    },
    commitAll,
    blocks('rm src/**/*.log', 'rm **/f.log', 'rm src/d/e/**/*.log'),
    passes('rm src/*/*.log', 'rm src/**/*.txt'),
  ),
  it(
    'if git cannot be run, a file counts as tracked and committed, and doctor says so',
    {
      ...rule(`${FILE_BLOCK}paths: locked/**\n${conditions(['file.committed', 'equals', 'true'])}`),
      'locked/d/k': '',
      '~/bin/git': { script: 'exit 1' },
    },
    blocks('rm locked/d/k', 'rm -r locked'),
    quiet('rm locked/none', write('locked/new')),
    { cli: ['doctor'], exit: 1, prints: 'git cannot be run' },
  ),
  it(
    "the files in which macOS keeps attributes are nobody's rules",
    {
      ...config('packs: []'),
      '.claude/._hookify.yaml': '\0\x05\x16\x07',
      '.claude/._hookify.a.local.md': '\0',
      '.claude/context/._session-start.md': '\0',
    },
    { cli: ['lint', '--strict'], notPrints: '._' },
  ),
]);
