import { cases } from '../support/harness.mjs';
import { allow, allowEdits, allows, call, conditions, it, mine, unapproved, when, write } from '../support/say.mjs';

const allowTool = (keys) => mine(`event: tool\naction: allow\ntool_matcher: mcp__files__read\n${keys}`);
const reading = (...paths) => call('mcp__files__read', { paths });

cases([
  it(
    'a program that is written with a folder approves no other program of that name, and lint says so',
    allow('./scripts/test.sh'),
    unapproved('test.sh', './scripts/test.sh'),
    { cli: ['lint'], prints: 'names its program with a folder' },
  ),
  it(
    'no spelling leads out through a link',
    {
      ...allow('[rm build/*, cat build/*, touch build/*, mv build/* build/*, rm ~/scratch/*]'),
      '~/secret/sub/k': '',
      'build/a': '',
      'build/link': { link: '~/secret/sub' },
      'build/key': { link: '~/secret/sub/k' },
      '~/scratch/link': { link: '~/secret/sub' },
    },
    allows('rm build/key', 'mv build/key build/b', 'rm ~/scratch/a', 'rm build/x/../a'),
    unapproved(
      'rm build/link/../k',
      'rm build/l*/../k',
      'rm ~/scratch/link/k',
      'rm ~/scratch/*/k',
      'mv build/a build/link',
      'touch build/key',
      'cat build/[[:lower:]]ey',
    ),
  ),
  it(
    'a shell glob is approved only if each of its files would be',
    {
      ...allow('cat\npaths: src/**'),
      ...allow('head src/*', 'h'),
      '.env': '',
      'src/a': '',
      'src/b': { link: 'src/a' },
      'src/link': { link: '.env' },
    },
    allows('cat src/[ab]', 'head src/[ab]'),
    unapproved('cat src/l*', 'cat src/*', 'head src/l*', 'head src/link', 'head src/.*/.env'),
  ),
  it(
    "a path through a workspace's link is not what the pattern names",
    {
      ...allow('rm -rf node_modules/*'),
      'packages/a/src/x': '',
      'node_modules/b/x': '',
      'node_modules/a': { link: 'packages/a' },
    },
    allows('rm -rf node_modules/b', 'rm -rf node_modules/a', 'rm -rf node_modules/*'),
    unapproved(
      'rm -rf node_modules/a/src',
      'rm -rf node_modules/a/',
      'rm -rf node_modules/*/src',
      'rm -rf node_modules/*/',
    ),
  ),
  it(
    'a wildcard in a refspec stands for no colon and no leading plus',
    allow('[git push origin feature/*, git push fork *, git push up HEAD:review/*]'),
    allows('git push origin feature/x', 'git push fork x', 'git push up HEAD:review/x'),
    unapproved(
      'git push origin feature/x:main',
      'git push origin feature/x feature/y:main',
      'git push fork +x',
      'git push fork :x',
    ),
  ),
  ...Object.entries({
    'git push': 1,
    'git stash|status': 1,
    'git push origin ...': 1,
    git: 1,
    'git stash list': 0,
    'git push origin x': 0,
    'git status': 0,
  }).map(([pattern, exit]) =>
    it(`lint ${exit ? 'warns of' : 'accepts'} an allow for ${pattern}`, allow(pattern), {
      cli: ['lint', '--strict'],
      exit,
      prints: exit ? 'risky-allow' : [],
    }),
  ),
  it(
    'outside the root, a relative target is not the one that the rule approves, but one in the home folder is',
    { ...allow("['cd ...', 'rm build', 'rm ~/junk']"), '~/other/build': '' },
    allows('rm build', 'cd ~/other && rm ~/junk'),
    unapproved('cd ~/other && rm build'),
  ),
  it(
    'after two changes of folder, of which one may have failed, no command is approved',
    { ...allow("['cd ...', 'ls']"), 'a/b/x': '' },
    allows('cd a; ls', 'cd a && cd b && ls'),
    unapproved('cd a; cd b; ls'),
  ),
  it(
    'a shell glob is not approved by a rule with exceptions, as it may name what they leave out',
    allow(`cat ...\nunless:\n${when('command', 'contains', 'secret')}`),
    allows('cat a b'),
    unapproved('cat a sec*'),
  ),
  it(
    'a folder is not approved if any one exclusion may lie in it',
    { ...allow("rm -r ...\npaths: ['src/**', '!src/a/keep/**', '!src/b/keep/**']"), 'src/a/x': '', 'src/c/x': '' },
    allows('rm -r src/c'),
    unapproved('rm -r src/a'),
  ),
  it(
    'a negated condition approves only if it holds for every value',
    allowTool(conditions(['paths', 'not_contains', 'secret'])),
    allows(reading('a', 'b')),
    unapproved(reading('a', 'secret')),
  ),
  it(
    'a condition on an empty list approves nothing',
    allowTool(conditions(['paths', 'contains', 'docs'])),
    allows(reading('docs/a')),
    unapproved(reading()),
  ),
  it('paths approve no call that names no file', allowTool('paths: "**"'), unapproved(call('mcp__files__read', {}))),
  it(
    'a condition on the path approves by where a link leads',
    {
      ...allowEdits(conditions(['file_path', 'contains', 'docs/'])),
      'src/a.ts': '',
      'docs/link.md': { link: 'src/a.ts' },
    },
    allows(write('docs/a.md')),
    unapproved(write('docs/link.md')),
  ),
  it(
    'a rule with adds approves only a change that adds it',
    allowEdits('adds: draft'),
    allows(write('a.md', 'draft')),
    unapproved(write('a.md', 'final')),
  ),
  it(
    'a rule with in approves only a match in that part of the file',
    allowEdits('pattern: draft\nin: comments'),
    allows(write('a.ts', '// draft')),
    unapproved(write('a.ts', 'draft();')),
  ),
]);
