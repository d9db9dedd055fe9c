import { expect, test } from 'vitest';
import { compiled, judge, lines } from '../support/engine.mjs';
import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, conditions, it, mine, passes, rule, text, unapproved, when } from '../support/say.mjs';

const shows = (field, command, ...rows) => [
  mine(`${BLOCK}command: ${command}`, `<{{${field}}}>`),
  rows.map(([bash, value]) => ({ bash, is: 'block', model: `<${value ?? `{{${field}}}`}>` })),
];
const [MESSAGE, messages] = shows(
  'commit_message',
  'git commit',
  ['git commit -am "fix: a" --message=b', 'fix: a\n\nb'],
  ['git -C . commit -m"fix: $X" --trailer Refs=1', 'fix: $X\n\nRefs: 1'],
  [`git commit -m "$(cat <<'E'\nfix: it's "a"\n\nMore (b).\nE\n)"`, `fix: it's "a"\n\nMore (b).`],
  ["git commit -F - <<'E'\nfix: a\nE", 'fix: a'],
  ['echo "fix: a" | git commit -F-', 'fix: a'],
  ['git commit -F stored', 'from the disk'],
  ['git commit -m "$(cat stored)"', 'from the disk'],
  ['echo new > stored && git commit --file stored', 'new'],
  ['date > stored && git commit -F stored'],
  ['git commit -m "$MESSAGE"'],
  ['git commit --amend --no-edit'],
);

cases([
  it('the commit message is read however it is given', { ...MESSAGE, stored: 'from the disk\n' }, messages),
  it(
    'an untrusted rule does not show a message from a file',
    {
      ...rule(
        `${BLOCK}command: git commit\n${conditions(['commit_message', 'regex_match', '.+'])}`,
        'MSG {{match}} {{commit_message}}',
      ),
      '.env': 'hidden',
    },
    { bash: 'git commit -F .env', is: 'block', notModel: 'hidden' },
  ),
  it(
    'piped_to holds the rest of the pipeline',
    ...shows(
      'piped_to',
      'npm test',
      ['ls | timeout 9 npm test 2>&1 | grep a | tail; ls | wc', 'grep a, tail'],
      ['(cd a && npm test) | head', 'head'],
      ['npm test; ls | tail', ''],
    ),
  ),
  it(
    'an exception for this_command does not excuse the line',
    rule(`${BLOCK}command: git stash\nunless:\n${when('this_command', 'runs', 'git stash list')}`),
    passes('git stash list'),
    blocks('git stash list && git stash pop'),
  ),
  it(
    'this_command runs with the variables that its line gives it',
    rule(`${BLOCK}command: rails db:reset\nunless:\n${when('this_command', 'runs', 'RAILS_ENV=test *')}`),
    passes('RAILS_ENV=test rails db:reset'),
    passes('export RAILS_ENV=test; rails db:reset'),
    blocks('RAILS_ENV=test rails db:reset && rails db:reset'),
    blocks('RAILS_ENV=production rails db:reset'),
  ),
  it(
    'the package manager is that of the folder where the command runs',
    shows('package_manager', 'npm i')[0],
    {
      put: {
        'package-lock.json': '',
        'yarn.lock': '',
        'a/package.json': { json: { packageManager: 'bun@1' } },
        'a/yarn.lock': '',
        'b/package.json': '{',
        '../pnpm-lock.yaml': '',
      },
    },
    shows(
      'package_manager',
      '',
      ['npm i', 'yarn'],
      ['cd a && npm i', 'bun'],
      ['cd b && npm i', 'yarn'],
      ['cd /opt && npm i'],
    )[1],
  ),
  it(
    'runners widen conditions and history too',
    rule(`${BLOCK}command: git commit\nrunners: true\n${conditions(['session.commands', 'not_runs', 'eslint'])}`),
    blocks('git commit'),
    { bash: 'npx eslint .' },
    passes('git commit'),
  ),
  it(
    "paths in a container are not the project's",
    {
      ...rule(`${BLOCK}runners: true\ncommand: rm -r ... src|/`),
      ...rule(`${BLOCK}runners: true\ncommand: cat\npaths: [src/**, .env]`, 'MSG', 'p'),
    },
    passes('docker exec web rm -r src', 'ssh box cat src/a'),
    blocks('npx rm -r src', 'ssh box rm -r /', 'uv run cat src/a', 'docker exec web cat /app/.env'),
  ),
  it(
    'allow ignores runners',
    mine('event: bash\naction: allow\ncommand: ls\nrunners: true'),
    unapproved('ssh box ls', 'npx ls'),
  ),
]);

const DROP = [compiled(text(`${BLOCK}command: dropdb app\nrunners: true`))];

test.each(lines`
  npx -y dropdb@2 app
  npx -p x -c 'dropdb app'
  pnpm --filter web exec dropdb app
  yarn dropdb app
  yarn workspace web dropdb app
  uv --directory x run --with y dropdb app
  python3 -m dropdb app
  bundle exec dropdb app
  dotenv -e .env -- cross-env A="b c" dropdb app
  mise exec node@22 -- dropdb app
  docker --context x exec -it -u postgres db dropdb app
  docker compose -f a.yml -p x exec -T db sh -c 'cd / && dropdb app'
  docker run --rm -v a:b -e A=1 postgres dropdb app
  kubectl -n x exec db -c main -- dropdb app
  sudo ssh -p 22 -o A=b box 'docker exec db dropdb app'
  ssh box <<E⏎dropdb app⏎E
  wsl -d Ubuntu dropdb app
  rtk dropdb app
`)('runners see behind %s', async (line) => expect((await judge(DROP, line)).decision).toBe('block'));

test.each(lines`
  docker logs dropdb app
  docker exec dropdb app
  ssh dropdb app
  npx echo dropdb app
  pnpm add dropdb app
  uv add dropdb app
  kubectl get dropdb app
`)('and not in %s', async (line) => expect((await judge(DROP, line)).decision).toBe('none'));
