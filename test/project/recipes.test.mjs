// Each recipe, and its near misses, through the hook.
import { expect, test } from 'vitest';
import { cases } from '../support/harness.mjs';
import { RECIPES, recipe } from '../support/recipes.mjs';
import { asks, commitAll, holds, it, notRun, quiet, replace, runs, saves, write } from '../support/say.mjs';

const ending =
  (is) =>
  (...steps) =>
    steps.map((step) => ({ is, ...(typeof step === 'string' ? { bash: step } : step) }));
const [refused, resumed] = [ending('block'), ending('again')];
const MANIFEST = '{\n  "version": "1.0.0",\n  "dependencies": {\n    "react": "^19.0.0"\n  }\n}\n';

const TRIALS = {
  'no-destroy': [
    {},
    refused('cd infra && terraform destroy'),
    quiet('export ENV=dev; terraform destroy', 'terraform plan'),
  ],
  'not-all-tests': [
    {},
    refused('pnpm exec vitest run 2>&1 | tail -20'),
    quiet('npx vitest run --coverage src/a.test.ts', 'vitest run -t cart'),
  ],
  'changelog-with-commit': [
    { 'src/a.ts': '1', 'CHANGELOG.md': '1' },
    commitAll,
    { put: { 'src/a.ts': '2' } },
    refused('git commit -am x'),
    quiet('echo 2 >> CHANGELOG.md && git commit -am x'),
  ],
  'own-files-only': [
    {},
    commitAll,
    { put: { theirs: '1' } },
    saves('ours'),
    asks('git add -A && git commit -m x'),
    quiet('git add ours && git commit -m x'),
  ],
  'lint-before-commit': [
    { 'package.json': { json: { scripts: { lint: 'test ! -e bad' } } } },
    quiet('git commit'),
    saves('bad'),
    refused('git commit'),
    quiet('npm run lint', 'git commit'),
  ],
  'pr-sections': [
    {},
    refused('gh pr edit 3 -b "## Summary"'),
    quiet("gh pr create -t x -F - <<'E'\n## Summary\n- a\n## Testing\nE"),
  ],
  'test-with-change': [
    {},
    commitAll,
    saves('src/a.ts'),
    resumed({ stop: 'Done.' }),
    saves('src/a.test.ts'),
    quiet({ stop: 'Done.' }),
  ],
  'leave-green': [
    { 'package.json': { json: { scripts: { lint: 'true', test: 'test ! -e bad' } } } },
    saves('a.ts'),
    quiet({ stop: 'Done.' }),
    saves('bad'),
    resumed({ stop: 'Done.' }),
  ],
  'use-pnpm': [
    {},
    refused('npm ci', 'yarn add zod'),
    quiet('npm install -g tool', 'git commit -m "npm install"', 'pnpm i'),
  ],
  'ask-before-adding': [
    {},
    asks('npm i zod', 'pnpm install && pnpm add --filter web zod', 'npm install --save-dev zod'),
    quiet('npm install', 'pnpm i --frozen-lockfile', 'npm install --prefix web', 'npm run add x'),
  ],
  'ask-before-listing': [
    { 'package.json': MANIFEST },
    asks({ ...replace('package.json', '"react"', '"@a/b": "2",\n"react"'), user: 'dependency @a/b' }),
    quiet(
      replace('package.json', '19.0', '19.1'),
      replace('package.json', '1.0.0', '1.1.0'),
      replace('package.json', '"version"', '"main": "a.js", "version"'),
    ),
  ],
  'commit-when-asked': [
    {},
    { prompt: 'Look at the commits. Do not commit.' },
    refused('git commit'),
    { typed: 'ok, commit it' },
    quiet('git commit'),
    { prompt: 'next' },
    refused('git commit'),
  ],
  'conventional-commits': [
    {},
    refused('git commit -m wip -m "fix: a"', 'git commit -m "Fix: a"'),
    quiet(`git commit -m "$(cat <<'E'\nfeat!: a\n\nb\nE\n)"`),
  ],
  'no-trailer': [
    {},
    refused(`git commit -m "$(cat <<'E'\nFix\n\nCo-Authored-By: A <a@example.com>\nE\n)"`),
    quiet('git log --grep Co-Authored-By: && git commit -m a'),
  ],
  'no-new-any': [
    { 'a.ts': 'let a: any;\nlet b = c;\n' },
    refused(
      replace('a.ts', '= c', '= c as any'),
      'echo "let d: Array<any>" >> a.ts',
      write('b.ts', 'type F = () => any'),
    ),
    quiet(write('b.ts', 'let a: anything = "as any"; expect.any(String)')),
  ],
  'keep-tests': [
    { 'a.test.ts': "it('a');\nit('b');\n" },
    commitAll,
    asks('rm a.test.ts', replace('a.test.ts', "it('b')", "// it('b')")),
    quiet('git mv a.test.ts b.test.ts'),
  ],
  'layer-boundary': [
    {},
    refused(
      write('src/domain/a/b.ts', "export * from '../../infra';"),
      write('src/domain/a.ts', "import '@/infra/db';"),
    ),
    quiet(write('src/domain/a.ts', "import './infra/a';"), write('src/app/a.ts', "import '../infra/db';")),
  ],
  'no-moment': [
    { 'old.ts': "import m from 'moment';\nf();\n" },
    refused(write('a.ts', "await import('moment/locale/de')")),
    quiet(replace('old.ts', 'f()', 'm()'), write('a.ts', "import 'momentum'"), write('a.md', "import 'moment'")),
  ],
  'keep-public-api': [
    { 'src/index.ts': 'export function a() {}\nexport function b() {}\n' },
    asks({ ...replace('src/index.ts', 'export function b', 'function b'), user: 'b is public' }),
    quiet(write('src/index.ts', 'export function b<T>(c: T) {}\nexport function a() {}\n')),
  ],
  'keep-strict': [
    { 'tsconfig.json': '{\n  // Keep.\n  "compilerOptions": { "strict": true }\n}\n' },
    refused(replace('tsconfig.json', '"strict": true', '')),
    quiet(write('tsconfig.json', '{"compilerOptions":{"strict":true}}')),
  ],
  'fixed-migrations': [
    { 'db/migrations/1.sql': 'a' },
    commitAll,
    saves('db/migrations/2.sql'),
    refused('sed -i s/a/b/ db/migrations/*'),
    quiet(write('db/migrations/2.sql')),
  ],
  'short-files': [
    { 'a.ts': 'x\n'.repeat(600) },
    refused('echo y >> a.ts'),
    quiet(write('a.ts', 'y\n'.repeat(600)), write('a.json', 'y\n'.repeat(600))),
  ],
  format: [
    { '~/bin/npx': { script: 'echo "${3##*/}" >> "$HOME/formatted"' } },
    saves('a.md'),
    notRun('~/formatted'),
    runs('echo x > a.ts'),
    holds('~/formatted', 'a.ts\n'),
  ],
  'read-api-docs': [
    {},
    { bash: 'ls docs/api.md' },
    refused(write('src/api/a.ts')),
    quiet(write('src/a.ts')),
    { bash: 'cat docs/api.md' },
    quiet(write('src/api/a.ts')),
  ],
  'stay-inside': [
    {},
    refused(write('/etc/hosts'), 'echo x >> /opt/a'),
    quiet(write('a'), write('~/.claude/projects/p/memory/a.md'), 'make > /dev/null 2> /tmp/log'),
  ],
  'branch-first': [
    {},
    refused(write('a')),
    quiet('git switch -c x && touch a', 'npm test > out.log'),
    { sh: 'git switch -qc topic' },
    quiet(write('a')),
  ],
  'test-before-done': [
    {},
    { prompt: 'a' },
    saves('a.ts'),
    resumed({ stop: 'Done.' }),
    { prompt: 'why?' },
    saves('README.md'),
    quiet({ stop: 'So.' }),
    saves('a.ts'),
    { bash: 'npm test' },
    quiet({ stop: 'Done.' }),
  ],
  'idle-comments': [
    { '~/bin/claude': { script: 'grep -q increment && echo YES || echo NO' } },
    { prompt: 'a' },
    saves('a.ts', 'i++'),
    quiet({ stop: '.' }),
    saves('a.ts', '// increment'),
    resumed({ stop: '.' }),
  ],
};

test('every recipe is tried', () => expect(Object.keys(TRIALS).sort()).toEqual(Object.keys(RECIPES).sort()));

cases(
  Object.entries(TRIALS).map(([name, [files, ...steps]]) =>
    it(`the recipe ${name}`, { ...recipe(name), ...files }, ...steps),
  ),
);
