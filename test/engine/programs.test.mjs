// What follows from the rows of `PROGRAMS`, wherever it is used.
import { cases } from '../support/harness.mjs';
import {
  allow,
  allows,
  asks,
  BLOCK,
  blocks,
  commitAll,
  config,
  FILE_BLOCK,
  guards,
  it,
  passes,
  quiet,
  rule,
  saves,
} from '../support/say.mjs';

cases([
  it(
    "an option's value is no pattern, and a pattern is no file",
    config('packs: [secrets]'),
    quiet(
      'grep -A 3 .env README.md',
      'grep -A3 -e .env a',
      'rg -t md .env',
      'jq --indent 2 .env a.json',
      'jq --arg a .env .api.key a.json',
      'git grep -C 2 .env',
    ),
    asks(
      'grep -A 3 KEY .env',
      'jq --indent 2 . .env',
      'grep -f .env a',
      'grep -r KEY --include .env',
      'jq --rawfile a .env . a.json',
    ),
  ),
  it('allow reads options in the same way', allow('grep -A\npaths: src/**'), allows('grep -A 3 word src/a')),
  it(
    "a runner's options are skipped, known or not",
    rule(`${BLOCK}command: pytest\nrunners: true`),
    blocks(
      'docker run --restart no img pytest',
      'docker run --rm -it --shm-size 1g img pytest',
      'uv run --frozen --index-url https://example.com pytest',
      'corepack pnpm exec pytest',
      'kubectl -n x exec -it pod -c app -- pytest',
    ),
    passes('docker run --name pytest img ls', 'docker run --rm img echo pytest', 'python pytest'),
  ),
  it(
    'tests count behind corepack',
    rule(`${BLOCK}command: git commit`, '{{tests.status}}'),
    saves('a.ts'),
    { bash: 'corepack pnpm test' },
    { bash: 'git commit', is: 'block', model: 'passed' },
  ),
  it(
    "a Mac's wrappers, and GNU tools under their g names",
    config('packs: [git, filesystem]'),
    guards(
      ...['gtimeout 60', 'arch -arm64', 'xcrun --sdk macosx', 'noglob', 'genv A=b'].map(
        (start) => `${start} git push --force`,
      ),
      'grm -rf ~',
    ),
    quiet('xcrun --find git push --force'),
  ),
  it('a pattern for sed is none for gsed', rule(`${BLOCK}command: sed -i`), passes('gsed -i s/a/b/ x')),
  it(
    "a Mac's writers",
    { ...rule(`${FILE_BLOCK}paths: locked/a.txt`), 'locked/a.txt': 'a', 'new/a.txt': 'b' },
    commitAll,
    blocks(
      'trash locked/a.txt',
      'ditto new/a.txt locked',
      'ditto new locked',
      'gcp new/a.txt locked',
      "sed -I '' s/a/b/ locked/a.txt",
      'echo x >! locked/a.txt',
      'echo x >>!locked/a.txt',
    ),
    passes('ditto locked/a.txt b.txt', 'echo ">! locked/a.txt"'),
  ),
  it(
    'a search with no path reads its folder',
    { ...rule('event: read\naction: block\npaths: [sub, sub/**]'), 'sub/a': '' },
    blocks('cd sub && rg x', 'cd sub && grep -rn x', 'git -C sub grep x'),
    passes('cd sub && echo a | rg x', 'cd sub && grep x', 'cd sub && rg x ../other'),
  ),
  it(
    "an option's value is tidied as a path",
    rule(`${BLOCK}command: cargo install --path=crates/cli`),
    blocks('cargo install --path ./crates/cli', 'cargo install --path=crates/cli/'),
    passes('cargo install --path crates/core'),
  ),
]);
