import { expect, test } from 'vitest';
import { parseShell } from '../../src/engine/shell/parse-shell.ts';
import { compiled, judge } from '../support/engine.mjs';
import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, it, passes, raw, rule, text } from '../support/say.mjs';

const command = (value) => rule(`${BLOCK}command: ${value}`);

cases([
  it(
    "a flag's value is not read as a flag",
    command('gh pr create -d'),
    blocks('gh pr create --body x -d'),
    passes('gh pr create --body "-d"'),
  ),
  it(
    'a value that is glued to its flag is no cluster',
    command('kubectl apply !-n'),
    blocks('kubectl apply -fmanifest.yml'),
    passes('kubectl apply -n dev -fa.yml'),
  ),
  it(
    'a command pattern finds its command wherever the line runs it',
    command('git push --force|-f'),
    blocks(
      'git push -f',
      'git push origin main --force',
      'git -C app push -uf origin x',
      '/usr/bin/git push "--force"',
      'cd a && GIT_TRACE=1 sudo -u ci git push -f',
      'echo $(git push -f)',
      "bash -lc 'git push -f'",
      'for r in a b; do timeout 9 git push -f $r; done',
      'git remote | xargs -n1 git push -f',
      "sh <<'E'\ngit push -f\nE",
      'git push \\\n  --force',
    ),
  ),
  it(
    'a command pattern passes a command that is only mentioned',
    command('git push --force|-f'),
    passes(
      'git push',
      'git push --force-with-lease',
      'git stash push -f',
      'git commit -m "never git push --force"',
      'echo git push -f',
      "cat <<'E'\ngit push -f\nE",
      "git commit -m \"$(cat <<'E'\nStop git push -f (it's bad)\nE\n)\"",
      'git push # -f',
      'git push && rm -f x',
      'git push -- -f',
    ),
  ),
  it(
    "a pattern's flags match in any order and in clusters",
    command('rm -r|-R|--recursive -f|--force'),
    blocks('rm -fr a', 'rm a -r -f', 'rm --force --recursive a', raw`find . -name x -exec rm -rf {} \;`),
    passes('rm -f a', 'command -v rm -rf'),
  ),
  it(
    "a pattern's operands can be skipped with ... and matched with *",
    command('git push ... +*'),
    blocks('git push origin +main'),
    passes('git push origin main'),
  ),
  it(
    'of a list of command patterns, any one may match',
    rule(`${BLOCK}command:\n  - npm install|i\n  - yarn`),
    blocks('npm i x', 'yarn'),
    passes('pnpm install', 'npm run install'),
  ),
  it(
    'a cluster in a pattern matches single flags, and RM.exe is rm',
    command('rm -rf'),
    blocks('rm -f -r a', 'RM.exe -fr a'),
  ),
  it(
    'a flag that must be absent is judged for each command of a line',
    command('git clean !-n|--dry-run'),
    blocks('git clean -n && git clean -fd'),
    passes('git clean -nd'),
  ),
  it(
    '!operand sets matching operands aside',
    command('rm -r ... /* !/tmp/*'),
    blocks('rm -rf /tmp/x /etc', 'rm -rf /tmp/x; rm -rf /', 'rm -rf /tmp/../etc'),
    passes('rm -rf /tmp/x', 'rm -rf build'),
  ),
  it(
    'a line with a syntax error is still read up to it',
    command('git reset --hard'),
    blocks('git reset --hard; echo "oops'),
  ),
  it(
    'a pattern can name a program that has a space in its name',
    rule(`${BLOCK}command: git|my\\ tool run`),
    blocks('git run', '"./my tool" run'),
    passes('my tool run'),
  ),
  it(
    'paths in a command pattern are normalized like those in a line',
    rule(`${BLOCK}command: rm ./build/|$HOME/x`),
    blocks('rm build', 'rm ~/x'),
    passes('rm src/build'),
  ),
  it('a shell line nested 5,000 deep is not let through', rule(`${BLOCK}command: git push`), {
    bash: `${'$('.repeat(5000)}git push${')'.repeat(5000)}`,
    is: ['block', 'ask'],
  }),
]);

test.each([
  ['ENV=prod rails', 'ENV=prod rails db:drop', 'ENV=dev rails'],
  ['ENV=prod|live rails', 'sudo env ENV=live rails', 'ENV=live make; rails'],
  ['ENV=prod rails', 'export ENV=prod; rails', 'export ENV=prod; ENV=dev rails'],
  ['ENV=prod rails', 'ENV=prod; export ENV; rails', '(export ENV=prod); rails'],
  ['ENV=prod rails', 'ENV=prod sh -c rails', 'rails; export ENV=prod'],
  ['HUSKY=0', 'HUSKY=0 git commit', 'echo HUSKY=0'],
  ['echo ... > .env', 'echo A=1 >> ./.env', 'echo .env > notes'],
  ['echo >>.env', '{ echo a; } >> .env', 'echo a > .env'],
  ['psql < *.sql', 'psql < a.sql', 'psql > a.sql'],
  ['> /etc/*', 'cat a > /etc/hosts', 'cat /etc/hosts > a'],
  ['grep ">"', 'grep ">" a', 'grep a > b'],
  ['kubectl --context=prod', 'kubectl --context prod delete pod a', 'kubectl --context dev get prod'],
  ['kubectl delete --context prod', 'kubectl --context=prod delete pod a', 'kubectl --context=dev delete pod prod'],
])('the pattern %s matches %s, and not %s', async (pattern, ...lines) => {
  const rules = [compiled(text(`${BLOCK}command: '${pattern}'`))];
  expect(await Promise.all(lines.map(async (line) => (await judge(rules, line)).decision))).toEqual(['block', 'none']);
});

test('the commands of an && chain share the list of those before them, so that its room is linear', () => {
  const { commands } = parseShell('a && b && c');
  expect(commands[2].after.earlier).toBe(commands[1].after);
});
