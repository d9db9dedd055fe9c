import { cases } from '../support/harness.mjs';
import { config, guards, it, quiet } from '../support/say.mjs';

cases([
  it('packs are off until chosen', {}, quiet('git reset --hard')),
  it(
    'the git pack guards what loses work, and is quiet on the rest',
    config('packs: [git]'),
    guards(
      'git reset --hard HEAD~1',
      'git checkout .',
      'git checkout -- a.ts',
      'git restore a.ts',
      'git clean -fd',
      'git push origin +main',
      'git push -f',
      'git stash clear',
      'git branch -D x',
      'git commit --no-verify -m x',
    ),
    quiet(
      'git restore . --staged',
      'git checkout -b x',
      'git clean -nd',
      'git branch -d x',
      'git push --force-with-lease',
      'git reset --soft HEAD~1',
      'ls .git/rebase-merge',
      'gh issue create --body "git reset --hard"',
    ),
  ),
  it(
    'the filesystem pack guards wide deletes, and is quiet on build folders',
    config('packs: [filesystem]'),
    guards(
      'rm -fr /',
      'rm -rf ~',
      'rm -rf "$HOME"',
      'rm -rf .git',
      `rm -r -f ${'../'.repeat(12)}other`,
      'mkfs.ext4 -L df /dev/sdb1',
      'dd if=x of=/dev/sda',
      'chmod -R 777 .',
    ),
    quiet(
      'rm -rf node_modules dist',
      'rm -rf /tmp/build-1',
      'rm a.txt',
      'grep -r "rm -rf /" docs',
      'dd if=/dev/zero of=blank.img count=1',
    ),
  ),
  it(
    'the secrets pack guards secret files, and is quiet on examples',
    config('packs: [secrets]'),
    guards({ read: '.env' }, { read: '~/.ssh/id_ed25519' }, 'cat .env.local', 'cat .env.example .env', {
      write: ['a.ts', `const k = "AKIA${'Q7'.repeat(8)}"`],
    }),
    quiet(
      'echo .env >> .gitignore',
      'ls -l .env',
      { read: '.env.example' },
      { read: '~/.ssh/id_ed25519.pub' },
      { write: ['a.ts', 'const k = process.env.API_KEY'] },
    ),
  ),
  it(
    'the database pack guards drops and resets, and is quiet on queries',
    config('packs: [database]'),
    guards('psql -c "DROP TABLE users"', 'npx prisma migrate reset', 'redis-cli flushall'),
    quiet('psql -c "select 1"', 'git commit -m "drop table of contents"'),
  ),
]);
