import { expect, test } from 'vitest';
import { parseShell } from '../../../src/engine/shell/parse-shell.ts';
import { runsTests } from '../../../src/engine/tests/test-commands.ts';
import { machineFacts } from '../../../src/world/machine-facts.ts';
import { lines, ROOT } from '../../support/engine.mjs';
import { cases } from '../../support/harness.mjs';
import { config, it, rule, runs, saves, trust } from '../../support/say.mjs';

const SHOWN = rule('event: bash\naction: block\ncommand: git commit', 'is {{tests.status}}.');
const is = (status, bash = 'git commit') => ({ bash, is: 'block', model: `is ${status}.` });
const [PASSED, FAILED] = ['      Tests  2 passed (2)\n', '      Tests  1 failed | 1 passed (2)\n'];
const after = (name, run, status) => it(`${name}: ${status}`, SHOWN, saves('a.ts'), run, is(status));
const EXCUSED = { returnCodeInterpretation: 'Files differ' };
const LINT_FAILED = 'error: script "lint" exited with code 1\n';
const long = (start, end) => ({
  put: { '~/whole.txt': `${start}${'…\n'.repeat(200_000)}${end}` },
  stdout: start,
  response: (box) => ({ persistedOutputPath: box.path('~/whole.txt') }),
});
const kindOf = (line) =>
  parseShell(line)
    .commands.map((command) => runsTests(command, { cwd: ROOT, root: ROOT, facts: machineFacts(ROOT) }))
    .find(Boolean);

cases([
  it(
    'the status follows edits and runs',
    SHOWN,
    is('none'),
    saves('README.md'),
    is('none'),
    saves('a.ts'),
    is('stale'),
    { bash: 'npm test' },
    is('passed'),
    saves('logo.svg'),
    runs('date > out.log'),
    is('passed'),
    { bash: 'npm test', fails: 'no' },
    is('failed'),
    saves('requirements.txt'),
    is('stale'),
  ),
  after('a piped run with a good summary', { bash: 'npm test 2>&1 | tail -5', stdout: PASSED }, 'passed'),
  after('a piped run with a bad one', { bash: 'npm test 2>&1 | tail -5', stdout: FAILED }, 'failed'),
  after('a failure that the host excused', { bash: 'sh test.sh && git diff --stat', response: EXCUSED }, 'failed'),
  after(
    'a passing run before a diff',
    { bash: 'npm test && git diff --exit-code', stdout: PASSED, response: EXCUSED },
    'passed',
  ),
  after(
    'a failure after the 30,000 characters that a hook gets',
    { bash: 'npm test | tee /tmp/log', ...long(PASSED, FAILED) },
    'failed',
  ),
  after('a pass after them', { bash: 'npm test | tee /tmp/log', ...long('', PASSED) }, 'passed'),
  after(
    'a long run whose end is gone',
    { bash: 'npm test | tee /tmp/log', stdout: PASSED, response: { persistedOutputPath: '/gone' } },
    'stale',
  ),
  after(
    'a long failure that is cut after a pass',
    { bash: 'npm test && git push', fails: `${PASSED}... [20012 characters truncated] ...` },
    'failed',
  ),
  after('a lint that fails', { bash: 'bun run lint 2>&1 | tail', stdout: LINT_FAILED }, 'stale'),
  after('an install that fails', { bash: 'npm install', fails: 'npm error code E404' }, 'stale'),
  after(
    'a lint that fails after the tests',
    { bash: '(bun run test; bun run lint) 2>&1 | tail', stdout: PASSED + LINT_FAILED },
    'passed',
  ),
  after(
    'a test script that fails in its lint',
    { bash: 'bun run test | tail', stdout: PASSED + LINT_FAILED },
    'failed',
  ),
  after('a piped run with none', { bash: 'npm test | head -2', stdout: '> jest' }, 'stale'),
  after('a run whose log is shown', { bash: 'npm test > /tmp/log; tail /tmp/log', stdout: PASSED }, 'passed'),
  after('an old log that is shown', { bash: 'tail /tmp/log', stdout: PASSED }, 'stale'),
  after('the start of a run in parts', { bash: 'go test ./... | head -1', stdout: 'ok  \tapp/a\t0.1s\n' }, 'stale'),
  after('a task that hides the failure', { bash: 'make test', stdout: FAILED }, 'failed'),
  after('a run of no tests', { bash: 'go test ./...', stdout: '?   \tapp\t[no test files]\n' }, 'stale'),
  after('a run that passed before another command failed', { bash: 'npm test && git push', fails: PASSED }, 'passed'),
  after('a run that failed after its summary', { bash: 'npm test', fails: PASSED }, 'failed'),
  after('a search that finds no failure', { bash: 'npm test | grep FAIL', fails: ' ' }, 'stale'),
  after('a script of another name, with a summary', { bash: 'npm run ci', stdout: PASSED }, 'passed'),
  after('a script of another name, without one', { bash: 'npm run ci' }, 'stale'),
  after('a run in the background', { tool: 'Bash', input: { command: 'npm test', run_in_background: true } }, 'stale'),
  after("a subagent's run", { bash: 'pytest', agent: 'tester' }, 'passed'),
  after('a run after an edit in its line', { bash: 'echo x > a.ts && npm test' }, 'passed'),
  after('a run before one', { bash: 'npm test && echo x > a.ts' }, 'stale'),
  after('a run after a long heredoc', { bash: `cat > a.ts <<'E'\n${'x\n'.repeat(9000)}E\nnpm test` }, 'passed'),
  it(
    'the line that is judged counts',
    SHOWN,
    saves('a.ts'),
    is('passed', 'npm test && git commit'),
    is('stale', 'npm test; git commit'),
    is('stale', 'npm test | tail && git commit'),
    is('stale', 'npm test && echo x > a.ts && git commit'),
  ),
  it(
    "a project's own test commands wait for trust",
    { ...SHOWN, ...config('tests: [./verify]') },
    saves('a.ts'),
    { bash: './verify' },
    is('stale'),
    trust,
    { bash: './verify' },
    is('passed'),
  ),
  it(
    'a summary also decides for the commands that succeeded and failed',
    rule('event: bash\naction: block\ncommand: foo', 'ok <{{turn.commands}}> bad <{{turn.failed_commands}}>'),
    { bash: 'pytest | tail', stdout: '1 failed in 0.1s' },
    { bash: 'jest | tail', stdout: 'Tests:       1 passed, 1 total' },
    { bash: 'foo', is: 'block', model: ['ok <tail, jest>', 'pytest>'] },
  ),
]);

test.each(lines`
  npm t
  npm run test:unit -- --coverage
  npm -w web test
  pnpm -r test
  pnpm --filter web run test
  pnpm vitest run
  yarn workspace web test
  yarn workspaces foreach -A run test
  bun test
  npx -y vitest@4 run
  npx turbo run test
  timeout 60 uv run --with x pytest -x
  python3.12 -m unittest discover
  .venv/bin/pytest
  bundle exec rspec
  docker compose -f a.yml run --rm web pytest
  make -j4 test
  just test
  mise run test
  ./test.sh
  bash scripts/test.sh
  script/test
  ./gradlew :app:test
  ./mvnw -q clean verify
  cargo +nightly nextest run
  node --test
`)('%s runs tests', (line) => expect(kindOf(line)).toBe('yes'));

test.each(lines`
  echo npm test
  test -f a
  npm install -D vitest
  npm run test:watch
  npm run test:types
  pytest --collect-only
  npx jest --version
  cargo test --no-run
  mvn verify -DskipTests
  make -n test
  git checkout test
  cat test.sh
`)('%s is not sure to', (line) => expect(kindOf(line)).not.toBe('yes'));
