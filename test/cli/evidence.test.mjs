// Rules on a repository's history, and on spellings that their authors did not think of.
import { createHash } from 'node:crypto';
import { cases } from '../support/harness.mjs';
import {
  BLOCK,
  blocks,
  commitAll,
  conditions,
  config,
  FILE_BLOCK,
  it,
  json,
  notRun,
  ours,
  passes,
  raw,
  text,
} from '../support/say.mjs';

const GIT = 'git -c user.name=t -c user.email=t@example.com';
const commit = (put, message = 'x') => ({ put, sh: `git add -A && ${GIT} commit -q --allow-empty -m '${message}'` });
const NO_LOG = `${FILE_BLOCK}paths: "*.ts"\nadds: ${raw`console\.log\(`}\n`;
const replay = (draft, check, more) => ({
  cli: ['replay', '--commits', '9', '--json', '-'],
  stdin: text(draft),
  check: (seen) => check(json(seen)),
  ...more,
});
const places =
  (expected) =>
  ({ hits }) =>
    hits.map(({ file, line }) => `${file}:${line}`).join() === expected;
const tests = (draft, more) => ({ cli: ['test', '--strict', '-'], stdin: text(draft), ...more });
const brittle = (draft, ...prints) => tests(draft, { exit: 1, prints: ['brittle-rule', ...prints] });
const fires = (example) => `\nexamples:\n  fires:\n    - ${example}`;
const BAR = text(`name: r\n${BLOCK}command: bar`);
const KEY = createHash('sha256').update(BAR).digest('hex').slice(0, 32);
const ODD = 'a "é" b.ts';

const POWERFUL = Array.from({ length: 9 }, (_, i) =>
  text(`name: a${i}\nevent: bash\naction: allow\ncommand: a${i}`),
).join('');

cases([
  it(
    'tested drafts are not saved by their key if their powers would not be in sight',
    {},
    { cli: ['test', '-'], stdin: POWERFUL, prints: '--tested' },
    {
      bash: `hookify new --tested ${createHash('sha256').update(POWERFUL).digest('hex').slice(0, 32)}`,
      is: 'block',
      model: 'heredoc',
    },
  ),
  it(
    'a commit is judged by what it adds, whatever the name and the line ends',
    {},
    commit({ [ODD]: 'a\r\n\r\nconsole.log(a)' }),
    commit({ [ODD]: 'b\r\n\r\nconsole.log(a)\r\n', 'c.ts': '\0console.log(' }),
    { sh: 'git mv a*.ts d.ts && git config diff.noprefix true' },
    commit({}),
    replay(NO_LOG, places(`${ODD}:3`)),
  ),
  it(
    'code, paths and whole commits are played',
    {},
    commit({ 'a.ts': '/*\nf()\n*/\nf()\n', 'a.md': '' }),
    commit({ 'a.ts': '' }),
    replay(`${FILE_BLOCK}adds_code: f()`, places('a.ts:4')),
    replay(`${FILE_BLOCK}paths: "*.ts"\n${conditions(['file.committed', 'equals', 'true'])}`, places('a.ts:1')),
    replay(`${FILE_BLOCK}when: commit\n${conditions(['changes.files', 'not_glob_match', 'a.md'])}`, places('a.ts:1')),
  ),
  it(
    'a message is text',
    {},
    commit({}, '$(touch ~/ran) wip'),
    commit({}, 'fix: a'),
    replay(
      `${BLOCK}command: git commit\n${conditions(['commit_message', 'not_regex_match', '^fix'])}`,
      ({ hits, commits }) => commits === 2 && hits.length === 1,
    ),
    notRun('~/ran'),
  ),
  it(
    'no filter, textconv or external diff is run',
    { '.gitattributes': '* diff=d' },
    commit({ 'a.ts': 'console.log(1)' }),
    { sh: 'git config diff.d.textconv "touch ~/ran; cat" && git config diff.external "touch ~/ran"' },
    replay(NO_LOG, places('a.ts:1')),
    notRun('~/ran'),
  ),
  it(
    'a shallow or partial clone plays what is there',
    {},
    commit({ 'a.ts': 'console.log(1)' }),
    commit({ 'a.ts': 'x' }),
    commit({ 'b.ts': 'console.log(2)' }),
    {
      sh: 'git config uploadpack.allowFilter true && git clone -q --depth 2 "file://$PWD" ~/a && git clone -q --filter=blob:none "file://$PWD" ~/b',
    },
    ...['~/a', '~/b'].map((cwd) =>
      replay(NO_LOG, (found) => found.incomplete && found.commits === 1 && places('b.ts:1')(found), {
        cwd,
        projectDir: cwd,
      }),
    ),
  ),
  it(
    'many hits make a short report, which doubts the rule',
    {},
    commit(Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`f${i}.ts`, 'console.log(1);\n'.repeat(3)]))),
    {
      cli: ['test', '--replay', '-'],
      stdin: text(NO_LOG),
      prints: ['fired in 1 of 1 commit', 'console.log(1);', 'and 115 more', 'the rule or the habit'],
    },
  ),
  it(
    'a pack that is off is replayed, with the ordinary state of git',
    {},
    { prompt: 'a' },
    { bash: 'git commit -m x' },
    { cli: ['replay', 'workflow'], prints: ['git commit -m x', 'ordinary value of'] },
  ),

  it(
    'a surprise names the key that mends it',
    {},
    brittle(`${BLOCK}pattern: ^npm ci${fires('npm ci')}`, 'cd . && npm ci', 'command: npm ci'),
    brittle(`${BLOCK}pattern: shred${fires('shred')}`, 'echo '),
    brittle(`event: file\nadds: debugger${fires('debugger')}`, '// debugger', '"in: code"'),
    brittle(`event: file\nadds: "http:"${fires('f("http://a")')}`, 'in: [code, strings]'),
  ),
  it(
    'a rule on comments, secrets or messages is not brittle',
    {},
    tests(`event: file\nadds: ts-ignore${fires('// @ts-ignore')}`),
    tests(`event: file\nadds: password =${fires('password = 1')}`),
    tests(
      `${BLOCK}command: git commit\n${conditions(['commit_message', 'regex_match', 'WIP'])}${fires('git commit -m WIP')}`,
    ),
  ),
  it(
    'our packs are not brittle',
    config('packs: [git, filesystem, secrets, database, infra, system, package-manager, quality]'),
    { cli: ['test', '--strict'] },
  ),
  it(
    'a rule that refuses the way through is named',
    config('packs: [git]'),
    tests(`${BLOCK}command: git commit !--no-verify\nexamples:\n  passes: [git commit --no-verify]`, {
      exit: 1,
      prints: ['conflicting-rules', 'git-skip-hooks'],
    }),
  ),
  it(
    'a failing example says what decided it',
    {},
    tests(
      `${BLOCK}command: rm\n${conditions(['session.edits', 'glob_match', 'a'])}examples:\n  passes:\n    - command: rm b\n      turn.edits: a`,
      { exit: 1, prints: 'command matched "rm b"; this holds: session.edits glob_match a' },
    ),
  ),
  it(
    'tested drafts are saved by their key, and a replaced rule is shown as a diff',
    ours(`name: r\n${BLOCK}command: foo`),
    { cli: ['test', '-'], stdin: BAR, prints: `new --tested ${KEY}` },
    {
      bash: `hookify new --replace --tested ${KEY}`,
      is: 'ask',
      user: ['  r: block on bash. MSG', '-command: foo\n  +command: bar'],
    },
    {
      cli: ['new', '--replace', '--tested', KEY],
      env: { CLAUDE_CODE_SESSION_ID: 'other' },
      exit: 1,
      prints: 'not been shown',
    },
    { bash: `hookify new $NAME --tested ${KEY}`, is: 'block' },
    { cli: ['new', '--replace', '--tested', KEY] },
    blocks('bar'),
    { cli: ['new', '--replace', '--tested', `${KEY},${KEY}`], exit: 1, prints: 'two of the rules' },
    { cli: ['new', '--tested', '../trust'], exit: 1, prints: 'no tested draft' },
  ),

  it(
    'a program with a folder and a wildcard keeps its folder',
    ours(`${BLOCK}command: /tmp/*|scripts/*.sh`),
    blocks('/tmp/x', 'cd scripts && ./a.sh', 'sh scripts/a.sh'),
    passes('git status', './a.sh'),
  ),
  it(
    'such a pattern approves no other program',
    { '~/.claude/hookify.a.md': text('event: bash\naction: allow\ncommand: bin/*') },
    { bash: 'curl', is: 'pass' },
  ),
  it(
    'a script is also run by its interpreter',
    ours(`${BLOCK}command: deploy.sh|deploy.py --prod`),
    blocks('bash -euo pipefail deploy.sh --prod', '. ./deploy.sh --prod', 'python3 deploy.py --prod'),
    passes('bash -n deploy.sh --prod', 'bash other.sh deploy.sh --prod', 'bash deploy.sh'),
  ),
  it(
    "alternatives are a flag's values",
    ours(`${BLOCK}command: gh api -X=POST|PATCH|--method=POST|PATCH|-f`),
    blocks('gh api -XPATCH a', 'gh api --method PATCH a', 'gh api -f a'),
    passes('gh api -X GET PATCH'),
  ),
  it(
    'a rewrite keeps to its commands',
    { '~/.claude/hookify.w.md': text('event: bash\naction: rewrite\ncommand: npm ci\npattern: $\nreplace: " -s"') },
    {
      bash: 'npm ci && ls; npm ci | tail',
      check: ({ input }) => input.command === 'npm ci -s && ls; npm ci -s | tail',
    },
  ),
  it(
    'lint reports a list that is taken for a number, and lost quotes',
    ours(`${FILE_BLOCK}adds: "a":"b"\n${conditions(['turn.edits', 'greater_than', 2])}`),
    { cli: ['lint'], prints: ['turn.edits.count', 'outer quotes'] },
  ),
  it(
    'lint follows a renamed file or folder',
    { ...ours(`${FILE_BLOCK}paths: [db/a.ts, old/**, .env]`), 'db/a.ts': 'a', 'old/b': 'b' },
    commitAll,
    { cli: ['lint', '--strict'] },
    { sh: 'git mv db/a.ts db/b.ts && git mv old new' },
    commit({}),
    { sh: 'git mv db/b.ts db/c.ts' },
    commit({}),
    { cli: ['lint'], prints: ['Write db/c.ts.', 'Write new/**.'] },
  ),
]);
