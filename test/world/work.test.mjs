// Rules on a whole turn or commit.
import fs from 'node:fs';
import { cases } from '../support/harness.mjs';
import {
  BLOCK,
  blocks,
  commitAll,
  conditions,
  FILE_BLOCK,
  it,
  notRun,
  ours,
  passes,
  quiet,
  resumes,
  rule,
  runs,
  saves,
  when,
  write,
} from '../support/say.mjs';

const GIT = 'git -c user.name=t -c user.email=t@example.com';
const [turn, stop] = [{ prompt: 'go' }, { stop: 'Done.' }];
const debug = (moment) => rule(`${FILE_BLOCK}when: ${moment}\nadds: debugger`);
const TESTED = `${FILE_BLOCK}when: [stop, commit]\npaths: src/*.ts\nunless:\n${when('changes.files', 'glob_match', '"**/{{file.stem}}.test.ts"')}`;
const notes = (box) => {
  const dir = `${box.home}/.claude/hookify-state/notes`;
  const files = fs.existsSync(dir) ? fs.readdirSync(dir, { recursive: true }).map((name) => `${dir}/${name}`) : [];
  return files.filter((file) => fs.statSync(file).isFile());
};
const keeps = (text, is) => ({
  check: (_, box) => notes(box).some((file) => fs.readFileSync(file, 'utf8').includes(text)) === is,
});
const many = Object.fromEntries(Array.from({ length: 25 }, (_, i) => [`f${i + 10}.js`, 'debugger\n']));

cases([
  it(
    'a file that the line writes and then moves is in the commit',
    debug('commit'),
    commitAll,
    blocks('echo debugger > a.js && git add . && git mv a.js b.js && git commit'),
  ),
  it(
    'an edit is judged after its file has moved',
    { ...debug('stop'), 'a.js': '1\n' },
    commitAll,
    turn,
    saves('a.js', 'debugger'),
    runs('mv a.js b.js'),
    { ...stop, is: 'again', model: 'b.js' },
  ),
  it(
    'a commit is followed through moves, stashes and fallbacks',
    { ...debug('commit'), 'a.js': '1\n' },
    commitAll,
    { put: { 'a.js': 'debugger\n' } },
    blocks(
      'mv a.js b.js && git add -A && git commit',
      'mkdir lib && git mv a.js lib && git commit -a',
      'git add . || git reset; git commit',
      'git stash && git stash pop && git commit -a',
    ),
    passes('git checkout -- a.js && git commit -a'),
    { sh: `git checkout -qb other && ${GIT} commit -qam x && git checkout -q -` },
    blocks('git checkout other -- a.js && git commit', 'git restore --source other a.js && git commit -a'),
  ),
  it(
    'a stop judges the net change of the turn',
    { ...debug('stop'), 'a.js': 'debugger\n' },
    commitAll,
    turn,
    quiet(saves('a.js', 'debugger\ndebugger\n'), saves('a.js', 'f()\ndebugger\n'), stop),
    turn,
    runs('echo debugger > b.js'),
    runs(`git add -A && ${GIT} commit -qm x`),
    { ...stop, is: 'again', model: 'Changed: b.js' },
  ),
  it(
    'a file that is put back as it was, or only asked for, is not judged',
    { ...rule(`${FILE_BLOCK}when: stop\npaths: "*.js"`), 'a.js': '1' },
    turn,
    saves('a.js', '2'),
    saves('a.js', '1'),
    write('b.js'),
    { put: { 'b.js': 'mine' } },
    quiet(stop),
  ),
  it(
    'an earlier text is private, and is kept until the turn is over',
    { ...debug('stop'), 'a.js': 'EARLIER' },
    turn,
    saves('a.js', 'debugger'),
    { check: (_, box) => notes(box).every((file) => (fs.statSync(file).mode & 0o77) === 0) },
    resumes(stop),
    keeps('EARLIER', true),
    saves('a.js', ''),
    quiet(stop),
    keeps('EARLIER', false),
    saves('a.js', 'SECOND'),
    turn,
    saves('a.js', ''),
    keeps('SECOND', true),
    { event: 'SessionEnd' },
    keeps('SECOND', false),
  ),
  it(
    'no text is kept that no rule needs',
    { ...rule(TESTED), 'src/a.ts': 'EARLIER' },
    commitAll,
    turn,
    saves('src/a.ts'),
    keeps('EARLIER', false),
    resumes(stop),
  ),
  it('a rule on commits keeps nothing', debug('commit'), commitAll, turn, saves('a.js'), {
    check: (_, box) => notes(box).length === 0,
  }),
  it(
    'a test counts though it was committed in the turn',
    rule(TESTED),
    commitAll,
    turn,
    saves('a.test.ts'),
    runs(`git add -A && ${GIT} commit -qm x`),
    saves('src/a.ts'),
    quiet(stop),
    turn,
    saves('src/a.ts', 'y'),
    resumes(stop),
  ),
  it(
    "outside git the set is the turn's edits",
    rule(TESTED),
    { sh: 'rm -rf .git' },
    turn,
    saves('src/a.ts'),
    resumes(stop),
    saves('a.test.ts'),
    quiet(stop),
  ),
  it(
    'a message names ten files',
    debug('commit'),
    commitAll,
    { put: many },
    { bash: 'git add . && git commit', is: 'block', model: 'f19.js and 15 more', notModel: 'f20.js' },
  ),
  it(
    'a commit holds what is staged, or all that the line may add',
    debug('commit'),
    commitAll,
    { put: { 'a.js': 'debugger\n' } },
    blocks('git add $(ls) && git commit', 'ls | xargs git add; git commit', 'git add -p && git commit'),
    passes('git commit -a', 'git add . && git commit --dry-run', 'git add a.js missing; git commit'),
    { sh: 'git add a.js && echo fine > a.js' },
    blocks('git commit'),
    passes('git commit -a'),
  ),
  it(
    'a moved text is not new, and a filter is never run',
    { ...debug('commit'), 'a.js': 'debugger\n', '.gitattributes': '*.js filter=f\n' },
    commitAll,
    { sh: 'git config filter.f.clean "touch ~/filtered; cat"' },
    { put: { 'c.js': 'x' } },
    passes('git mv a.js b.js && git add . && git commit'),
    notRun('~/filtered'),
  ),
  it(
    "the other branch's lines are not the merge's",
    { ...debug('commit'), 'a.js': '1\n2\n3\n4\n5\n' },
    commitAll,
    {
      sh: `git checkout -qb other && echo debugger >> a.js && echo debugger > b.js && git add . && ${GIT} commit -qm o && git checkout -q - && printf '0\\n1\\n2\\n3\\n4\\n5\\n' > a.js && ${GIT} commit -qam m && ${GIT} merge -q --no-commit other`,
    },
    passes('git commit'),
    { sh: 'echo debugger >> a.js' },
    blocks('git commit -a'),
  ),
  it(
    'files and lines are counted',
    {
      ...rule(
        `${BLOCK}command: git commit\n${conditions(['changes.lines', 'greater_than', 2])}`,
        'MSG {{changes.files.count}}/{{changes.lines}}',
      ),
      a: '1\n',
    },
    commitAll,
    { put: { a: '2\n', b: '1\n' } },
    passes('git commit -a'),
    { bash: 'git add . && git commit', is: 'block', model: 'MSG 2/3' },
  ),
  it(
    'git.dirty follows the line',
    { ...rule(`${BLOCK}command: git switch\n${conditions(['git.dirty', 'equals', 'true'])}`), a: '1' },
    commitAll,
    passes('git switch x'),
    { put: { a: '2' } },
    blocks('git switch x'),
    passes('git stash && git switch x', 'git commit -am x && git switch x'),
  ),
  it(
    'check holds a diff to the rule',
    ours(TESTED),
    commitAll,
    { put: { 'src/a.ts': '1' } },
    { cli: ['check'], exit: 1, prints: 'src/a.ts' },
    { put: { 'a.test.ts': '1' } },
    { cli: ['check'] },
  ),
  it(
    'lint knows what a stop and a commit can do',
    {},
    ...[
      [`${BLOCK}command: git commit\nwhen: commit`, 'only in a rule on files'],
      ['event: file\naction: ask\nwhen: stop\npaths: a', 'cannot ask at a stop'],
      [`${BLOCK}${conditions(['command', 'contains', 'a'])}    of: b`, '"of" works only'],
    ].flatMap(([keys, prints]) => [{ put: rule(keys) }, { cli: ['lint', '--strict'], exit: 1, prints }]),
  ),
]);
