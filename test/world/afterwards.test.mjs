// What a line does that nobody can tell beforehand.
import { cases } from '../support/harness.mjs';
import {
  BLOCK,
  blocks,
  commitAll,
  conditions,
  FILE_BLOCK,
  holds,
  it,
  mine,
  notRun,
  passes,
  quiet,
  raw,
  rule,
  runs,
  SED_I,
  write,
} from '../support/say.mjs';

const LOCKED = { ...rule(`${FILE_BLOCK}paths: locked/**`), 'locked/a.txt': 'a\n' };
const NO_ANY = {
  ...rule(`${FILE_BLOCK}paths: "*.ts"\n${raw`adds: :\s*any\b`}`),
  'a.ts': 'let a: string;\nlet b: any;\n',
};
const script = (file, text = 'b') => `node -e 'fs.writeFileSync("${file}", "${text}")'`;
const told = (line, model, more) => ({ ...runs(line), is: 'block', model: ['MSG', model], ...more });
const hook = (event, id, command) => ({
  event,
  fields: { tool_name: 'Bash', tool_use_id: id, tool_input: { command } },
});
const diff = (file, lines) => ({
  bashEditDiff: { changedFiles: [file], files: [{ filePath: file, hunks: [{ lines }] }] },
});

cases([
  it(
    'the text that sed writes is judged afterwards',
    NO_ANY,
    commitAll,
    told(`${SED_I} s/string/any/ a.ts`, 'has changed a.ts. Undo that'),
    quiet(runs(`${SED_I} s/let/var/ a.ts`), runs(`cp a.ts b.ts && ${SED_I} s/var/let/ b.ts`)),
  ),
  it('it is judged though the line fails', NO_ANY, told(`${SED_I} s/string/any/ a.ts; false`, 'a.ts', { fails: 'no' })),
  it(
    'an ask that comes too late tells Claude',
    { ...rule('event: file\naction: ask\npattern: any'), a: 'a\n' },
    told(`${SED_I} s/a/any/ a`, 'a'),
  ),
  it(
    'a warning that was given before is not given again',
    { ...rule('event: file\npattern: debugger'), ...rule('event: file\npaths: a', 'PATH', 'p'), a: 'a\n' },
    { ...runs('cat > b <<E\n$PPID debugger\nE'), single: 'MSG' },
    { ...runs(`${SED_I} s/a/b/ a`), single: 'PATH' },
  ),
  it(
    'what a script writes is reported and left in place, and may be undone once',
    LOCKED,
    commitAll,
    quiet(runs(`node -e 'fs.readFileSync("locked/a.txt")'`), runs(script('locked/a.txt', raw`a\n`))),
    told(script('locked/a.txt'), 'locked/a.txt. Undo', holds('locked/a.txt', 'b')),
    blocks(write('locked/a.txt', 'c')),
    passes('echo a > locked/a.txt', { write: ['locked/a.txt', 'a\n'], saves: true }),
    blocks(write('locked/a.txt', 'b')),
  ),
  ...[
    `node - <<'E'\nrequire("fs").writeFileSync("locked/new", "x")\nE`,
    `node -e 'fs.rmSync("locked/a.txt")'`,
    `find locked -type f | xargs ${SED_I} s/a/b/`,
    `find locked -name "*.txt" -exec ${SED_I} s/a/b/ {} +`,
    'find locked -name "*.txt" -delete',
    'for f in locked/*; do echo x >> "$f"; done',
    'for f in b; do echo x >> "$(echo locked)/$f"; done && git add -A',
    `git apply <<'E'\n--- a/locked/a.txt\n+++ b/locked/a.txt\n@@ -1 +1 @@\n-a\n+b\nE`,
  ].map((line) => it(`it looks after ${line.split('\n')[0]}`, LOCKED, commitAll, told(line, 'locked/'))),
  it(
    'a file that was dirty is not to be reverted',
    LOCKED,
    commitAll,
    { put: { 'locked/a.txt': 'the user was here\n', 'locked/mine': 'x' } },
    told(script('locked/a.txt'), 'tell the user', { notModel: ['Undo', 'mine'] }),
  ),
  it(
    'nor one that another call may have changed',
    LOCKED,
    commitAll,
    hook('PreToolUse', 'one', script('locked/a.txt')),
    { bash: 'make' },
    { put: { 'locked/a.txt': 'b' } },
    { ...hook('PostToolUse', 'one', script('locked/a.txt')), is: 'block', model: 'tell the user' },
  ),
  it(
    "an edit made meanwhile is not the script's",
    NO_ANY,
    commitAll,
    hook('PreToolUse', 'one', script('b')),
    { write: ['a.ts', 'let a: any'], saves: true },
    { put: { 'a.ts': 'let a: any, b: any, c: any' } },
    quiet(hook('PostToolUse', 'one', script('b'))),
  ),
  it(
    "another program's writes are not the script's",
    { ...LOCKED, generate: { script: 'echo "$$" > locked/a.txt' } },
    commitAll,
    quiet(
      runs('./generate'),
      runs(`${script('b')} && ./generate`),
      runs(`node -e 'child_process.execSync("./generate")'`),
      runs('git checkout -q .'),
    ),
    told(`${script('locked/new')} && ./generate`, 'locked/new', { notModel: 'a.txt' }),
  ),
  it(
    'an install is not the doing of a script beside it',
    { ...LOCKED, '~/bin/npm': { script: 'case $1 in install) echo "$$" > locked/a.txt ;; esac' } },
    commitAll,
    quiet(
      runs(`${script('b')} && npm install -D vitest && git diff locked/a.txt`),
      runs(`npm install && node -e 'process.stdout.write(fs.readFileSync("locked/a.txt"))'`),
    ),
    told(`ls locked/*.txt | xargs ${SED_I} s/$/x/ && npm run build`, 'locked/a.txt'),
  ),
  it(
    'a script is followed into a worktree that it names',
    LOCKED,
    commitAll,
    { sh: 'git worktree add -q ../tree' },
    told(script('../tree/locked/a.txt'), 'tree/locked/a.txt'),
  ),
  it(
    'a commit in the line does not make a file dirty',
    NO_ANY,
    commitAll,
    told(`${SED_I} s/string/any/ a.ts && ${commitAll.sh}`, 'Undo that'),
  ),
  it(
    'what git ignores does not count, nor a removal of what it does not track',
    { ...LOCKED, '.gitignore': '*.log\n' },
    commitAll,
    { put: { 'locked/new': 'x' } },
    quiet(runs(script('locked/a.log')), runs('find locked -name new -delete')),
  ),
  it(
    'a script that moves a file, and xargs that copies one, write no text',
    NO_ANY,
    commitAll,
    quiet(runs(`node -e 'fs.renameSync("a.ts", "b.ts")'`), runs('ls b.ts | xargs -I{} cp {} copy-{}')),
  ),
  it(
    "the host's diff serves where git cannot",
    { ...NO_ANY, '.git': null, '../.git': null },
    {
      bash: script('a.ts'),
      response: diff('a.ts', [' x', '-let a: string;', '+let a: any;']),
      is: 'block',
      model: 'tell the user',
    },
    quiet(
      { bash: script('a.ts'), response: diff('a.ts', ['-let b: any;', '+var b: any;']) },
      { bash: 'prettier -w a.ts', response: diff('a.ts', ['+a: any']) },
    ),
  ),
  it(
    "looking runs none of the repository's code, and leaves no lock or watch behind",
    { ...LOCKED, '.gitattributes': '* filter=x diff=x\n', evil: { script: 'touch "$HOME/ran"; cat' } },
    commitAll,
    {
      sh: 'for key in core.fsmonitor filter.x.clean filter.x.smudge diff.x.textconv; do git config $key ./evil; done; touch locked/a.txt; cp .git/index ~/index',
    },
    told(script('locked/a.txt'), 'Undo'),
    blocks('rm locked/a.txt'),
    { cli: ['check'] },
    notRun('~/ran'),
    { sh: 'cmp .git/index ~/index && test -z "$(ls ~/.claude/hookify-state/watches)"' },
  ),
  it(
    'git is not asked about a line that needs no answer',
    { ...LOCKED, '~/bin/git': { script: 'touch "$HOME/ran"' } },
    quiet(
      ...['ls', 'npm test 2>&1 | tail', 'echo x > out', `${SED_I} s/a/b/ other`, 'node build.js'].map((bash) => ({
        bash,
      })),
    ),
    notRun('~/ran'),
  ),
  it(
    'a check gets each file as if it had been written',
    {
      ...mine(
        'event: file\nwhen: after\npaths: "*.py"\nrun: cat >> "$HOME/seen"; echo "$HOOKIFY_FILE" >> "$HOME/files"',
      ),
      'a.py': 'a\n',
      'b.py': 'x\n',
      'c.py': 'a\n',
    },
    commitAll,
    runs(`${SED_I} s/a/b/ a.py b.py && rm c.py`),
    {
      check: (_, box) =>
        box.read('~/files') === `${box.path('a.py')}\n` && JSON.parse(box.read('~/seen')).tool_input.content === 'b\n',
    },
  ),
  it('a check stops after 20 files, and says so', mine('event: file\nwhen: after\nrun: echo >> "$HOME/runs"'), {
    ...runs(`touch {${[...'abcdefghijklmnopqrstuvwxyz']}}`),
    model: 'stopped after 20 files',
    ...holds('~/runs', '\n'.repeat(20)),
  }),
  it(
    'a check before a write waits for the text',
    { ...mine(`${FILE_BLOCK}run: '! grep -q bad'`), a: 'good\n' },
    blocks('echo bad > b'),
    quiet(runs('cp a b')),
    told(`${SED_I} s/good/bad/ a`, 'changed a'),
  ),
  it(
    'after an edit, adds still knows what was there',
    { ...rule('event: file\nwhen: after\nadds: TODO'), a: 'TODO\nb\n' },
    quiet({ edit: ['a', 'b', 'c'], saves: true }, { write: ['a', 'TODO\nd\n'], saves: true }),
    { edit: ['a', 'd', 'TODO'], saves: true, model: 'MSG' },
  ),
  it(
    'history holds changes by the shell, in their order in the line',
    {
      ...rule(
        `${BLOCK}command: git commit\n${conditions(['session.edits', 'regex_match', '.'], ['since_edit.commands', 'not_runs', 'true'])}`,
      ),
      a: 'a\n',
    },
    { prompt: 'go' },
    runs('date > log'),
    runs(`${SED_I} s/x/y/ /tmp/none; echo`),
    passes('git commit'),
    blocks('sed -i s/a/b/ a && git commit'),
    runs(`true && ${SED_I} s/a/b/ a`),
    blocks('git commit'),
    runs(`${SED_I} s/b/c/ a && true && date > log`),
    passes('git commit'),
    blocks('true && echo x >> a && git commit'),
    runs(script('a')),
    blocks('git commit'),
  ),
  it(
    'a rule made later finds them in the transcript',
    {},
    { bash: 'echo x > src/a.ts' },
    { put: rule(`${BLOCK}command: git commit\n${conditions(['session.edits', 'glob_match', 'src/**'])}`) },
    blocks('git commit'),
  ),
  it(
    'a journal of version 1 is still history',
    rule(`${BLOCK}command: foo\n${conditions(['session.commands', 'runs', 'make'], ['session.edits', 'equals', 'a'])}`),
    { prompt: 'go' },
    passes('foo'),
    {
      sh: `cd ~/.claude/hookify-state/sessions; for f in *.v1.log; do for row in '"kind":"commands","text":"make"' '"kind":"edits","text":"a"'; do n=$((n+1)); echo "{$row,\\"cwd\\":\\"/\\",\\"id\\":\\"$n\\",\\"time\\":$n}"; done > "\${f%.log}.deeds.jsonl"; done`,
    },
    blocks('foo'),
  ),
]);
