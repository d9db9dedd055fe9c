import fs from 'node:fs';
import { cases } from '../support/harness.mjs';
import {
  asks,
  blocks,
  FILE_BLOCK,
  FOO,
  holds,
  it,
  json,
  mine,
  notRun,
  quiet,
  replace,
  resumes,
  rule,
  runs,
  SED_I,
  saves,
  trust,
  unapproved,
  warns,
  write,
} from '../support/say.mjs';

/** A stand-in for `claude -p`, which keeps what it was asked. */
const model = (script) => ({
  '~/bin/claude': {
    script: `cat > "$HOME/asked"; echo "$* $HOOKIFY_DISABLE " > "$HOME/args"; pwd > "$HOME/where"; echo >> "$HOME/calls"; ${script}`,
  },
});
const JUDGED = `${FILE_BLOCK}paths: "*.ts"\njudge: Is a # comment idle?`;
const asked = (wanted, unwanted = []) => ({
  check: (_, box) =>
    wanted.every((text) => box.read('~/asked').includes(text)) &&
    !unwanted.some((text) => box.read('~/asked').includes(text)),
});
const LONG = 'some notes\n'.repeat(5000);
const TOKEN = `ghp_${'aB3d'.repeat(9)}`;

cases([
  it(
    'the judge decides after the other keys, and is asked once',
    { ...mine(JUDGED), ...model('grep -q increment "$HOME/asked" && echo "**YES** - line 1." || echo NO') },
    quiet(write('a.md', '// increment')),
    notRun('~/calls'),
    quiet(write('a.ts', 'i++'), write('a.ts', 'i++')),
    [1, 2].map(() => ({ ...write('a.ts', '// increment'), is: 'block', model: 'MSG\nline 1.' })),
    holds('~/calls', '\n\n'),
    { cli: ['stats', '--json'], check: (seen) => json(seen).judgeCalls === 2 && json(seen).firings === 2 },
    { cli: ['log'], prints: 'judged' },
  ),
  it(
    'it gets the question, the diff and the last prompt, as data and without secrets',
    {
      ...mine(JUDGED),
      ...model('echo NO'),
      '~/.claude/hookify.yaml': 'version: 1\njudge_model: sonnet',
      'a.ts': 'far\n1\n2\n3\nold\n',
    },
    { prompt: 'earlier' },
    { prompt: `use ${TOKEN}` },
    replace('a.ts', 'old', `new ${TOKEN}`),
    asked(['Question: Is a # comment idle?\n\n<data-', 'use [redacted]', '-old\n+new'], [TOKEN, 'earlier', 'far']),
    {
      check: (_, box) =>
        /^-p --safe-mode --no-session-persistence --model sonnet --tools {2}.* 1 \n$/s.test(box.read('~/args')),
    },
  ),
  it(
    "at a stop it gets the turn's changes and the reply",
    { ...mine('event: stop\naction: block\njudge: Q?'), ...model('echo YES'), b: 'x\n' },
    { prompt: 'a' },
    saves('a', 'last turn'),
    { prompt: 'b' },
    saves('c', 'this turn'),
    runs(`${SED_I} s/x/y/ b`),
    resumes({ stop: 'All done.' }),
    asked(['+this turn', 's/x/y/ b', 'All done.'], ['last turn']),
  ),
  it(
    'it waits for trust, which says what is sent',
    { ...rule(JUDGED), ...model('echo YES') },
    write('a.ts'),
    notRun('~/calls'),
    { ...trust, prints: ['your last prompt to a model', 'comment idle?'] },
    blocks(write('a.ts')),
  ),
  it(
    'no answer leaves it to the user, and is not kept',
    { ...mine(`${JUDGED}\ntimeout: 1s`), ...model('sleep 9') },
    asks({ ...write('a.ts'), user: 'timed out' }),
    { put: model('echo "Overloaded"') },
    asks({ ...write('a.ts'), user: 'Overloaded' }),
    { put: { '~/bin/claude': null } },
    asks(write('a.ts')),
    { put: model('echo NO') },
    quiet(write('a.ts')),
  ),
  it(
    'only YES or NO in capitals is an answer',
    mine(JUDGED),
    ['No config file found', 'Yes, if', 'NOTE: x', 'NO_PROXY is set', 'NO-OP'].flatMap((said) => [
      { put: model(`echo "${said}"`) },
      ...asks(write('a.ts')),
    ]),
    { check: (_, box) => !fs.existsSync(box.path('~/.claude/hookify-state/judged')) },
  ),
  it(
    'a missing login is named by the question and by doctor, and the token for the judge fixes it',
    { ...mine(JUDGED), ...model('[ "$CLAUDE_CODE_OAUTH_TOKEN" = t ] && echo NO || { echo "Not logged in"; exit 1; }') },
    asks({ ...write('a.ts'), user: 'HOOKIFY_JUDGE_TOKEN' }),
    { cli: ['doctor'], exit: 1, prints: 'HOOKIFY_JUDGE_TOKEN' },
    quiet({ ...write('a.ts'), env: { HOOKIFY_JUDGE_TOKEN: 't' } }),
    { cli: ['doctor'], notPrints: 'HOOKIFY_JUDGE_TOKEN' },
  ),
  it(
    "a hook runs it in the session's project, and try in an empty folder",
    { ...mine(`${FOO}\njudge: Q?\nexamples:\n  fires: [foo 1]`), ...model('echo YES'), 'sub/a': '' },
    blocks({ bash: 'foo', cwd: 'sub' }),
    { check: (_, box) => box.read('~/where') === `${box.project}\n` },
    { cli: ['try', 'u'], check: (_, box) => box.read('~/where').includes('hookify-judge-') },
  ),
  it(
    'what the rule matched is never cut',
    {
      ...mine('event: bash\naction: block\ncommand: deploy\njudge: Q?'),
      ...mine(`${FILE_BLOCK}adds: eval\\(\njudge: Q?`, 'MSG', 'f'),
      ...model('echo NO'),
    },
    quiet(`deploy test; cat > /dev/null <<'E'\n${LONG}E\ndeploy   prod`),
    asked(['deploy prod', 'left out']),
    quiet(write('a.ts', `eval(safe)\n${LONG}eval(input, ${TOKEN})\n${LONG}`)),
    asked(['eval(input, [redacted])'], [TOKEN]),
    asks({ bash: `deploy ${'a'.repeat(300_000)}`, user: 'too long' }),
  ),
  it(
    'it gets the reply that the last prompt answered',
    { ...mine(`${FOO}\njudge: Q?`), ...model('echo NO') },
    { prompt: 'a' },
    { stop: 'An older reply.' },
    { prompt: 'b' },
    { stop: 'May I run foo?' },
    { prompt: 'yes' },
    quiet('foo'),
    asked(['May I run foo?'], ['older reply']),
  ),
  it(
    'neither it nor a check runs for a match that once will silence',
    {
      ...mine('event: bash\ncommand: foo\nonce: turn\njudge: Q?\nrun: echo >> "$HOME/checked"; false'),
      ...model('grep -q "foo 1" "$HOME/asked" && echo NO || echo YES'),
    },
    quiet('foo 1'),
    warns('foo 2'),
    quiet('foo 3'),
    holds('~/calls', '\n\n'),
    holds('~/checked', '\n\n'),
    { prompt: 'next' },
    warns('foo 4'),
  ),
  it(
    'no answer at a stop does not send Claude back',
    { ...mine('event: stop\naction: block\njudge: Q?'), ...model('exit 1') },
    { stop: '.', user: 'no answer' },
  ),
  it(
    'an older Claude Code is asked without the flags that it lacks',
    {
      ...mine(JUDGED),
      ...model(
        'case "$*" in *safe-mode*) echo "error: unknown option" >&2; exit 1 ;; *disableAllHooks*) echo YES ;; esac',
      ),
    },
    blocks(write('a.ts')),
  ),
  it(
    'it is not asked about a call that is refused anyway, nor to approve, nor by test, explain, replay or check',
    {
      ...mine(`${FOO}\njudge: Q?\nexamples:\n  fires: [foo]`),
      ...rule(FOO),
      ...mine('event: bash\naction: allow\ncommand: ls\njudge: Q?', 'M', 'a'),
      ...mine(JUDGED, 'M', 'f'),
      ...model('echo YES'),
      'a.ts': 'x',
    },
    blocks('foo'),
    unapproved('ls'),
    { cli: ['test', 'u'] },
    { cli: ['explain', '--file', 'a.ts', '--text', 'y'], prints: 'if the judge says yes' },
    { cli: ['replay', 'u'] },
    { cli: ['check'], exit: 1 },
    notRun('~/calls'),
  ),
]);
