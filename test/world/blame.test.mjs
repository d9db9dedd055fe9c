// Claude is told to undo only what is surely its own work.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writtenPaths } from '../../src/engine/changes/script-paths.ts';
import { cases } from '../support/harness.mjs';
import { commitAll, FILE_BLOCK, it, quiet, raw, rule, runs, SED_I } from '../support/say.mjs';

const GIT = 'git -c user.name=t -c user.email=t@example.com';
const LOCKED = { ...rule(`${FILE_BLOCK}paths: locked/**`), 'locked/k': 'k\n', 'src/k': 'k\n' };
const NO_ANY = {
  ...rule(`${FILE_BLOCK}paths: "*.ts"\n${raw`adds: \bany\b`}`),
  'a.ts': 'let a: string;\n1\n2\n3\n4\nlet b;\n',
};
const WITH_ANY = { 'a.ts': 'let a: string;\n1\n2\n3\n4\nlet b: any;\n' };
const SNAPSHOTS = { '~/bin/npm': { script: 'echo snapshot >> locked/k' } };
const node = (code) => `node -e '${code}'`;
const told = (step, model) => ({ ...step, is: 'block', model: ['MSG', model], notModel: 'Undo' });
const unsure = (step) => told(step, "someone else's work");
const watches = (count) => ({
  check: (_, box) =>
    fs.readdirSync(box.path('~/.claude/hookify-state/watches'), { recursive: true }).length === count * 2,
});
const ASKED = { ...LOCKED, ...rule('event: bash\naction: ask\ncommand: node', 'ASKED', 'ask') };
const opened = { bash: node('1'), is: 'ask' };
const pending = {
  event: 'PreToolUse',
  fields: { tool_name: 'Bash', tool_use_id: 'a', tool_input: { command: node('1') } },
};

cases([
  it(
    'what the user saves or deletes while the prompt is open is not judged',
    { ...LOCKED, 'locked/old/k': '' },
    commitAll,
    quiet({ ...runs(node('fs.readFileSync("locked/k")')), meanwhile: { 'locked/k': 'mine\n', 'locked/old': null } }),
  ),
  it(
    'a file that the line names is judged after a prompt, and is never to be undone',
    NO_ANY,
    commitAll,
    unsure({ ...runs(node('0 && fs.writeFileSync("a.ts", "")')), meanwhile: WITH_ANY }),
    commitAll,
    told(
      { ...runs(`${SED_I} s/string/any/ a.ts`), meanwhile: { 'a.ts': `${WITH_ANY['a.ts']}// mine\n` } },
      'other work',
    ),
  ),
  it(
    'a file that is only read, or shares a base name, is not to be undone',
    LOCKED,
    commitAll,
    unsure(
      runs(
        node(
          'fs.writeFileSync("src/k", fs.readFileSync("locked/k")); fs.writeFileSync(["locked", "k"].join("/"), "x")',
        ),
      ),
    ),
  ),
  it(
    'beside the tests, only what the script names counts',
    { ...LOCKED, ...SNAPSHOTS },
    commitAll,
    quiet(
      runs(`${node('console.log(1)')} && npm test`),
      runs(`${node('fs.writeFileSync("src/k", "x")')} && npm test`),
      runs(`cd src && ${node('fs.writeFileSync("k", "y")')} && cd .. && npm test`),
    ),
  ),
  it(
    'a file that stops being ignored is not new',
    { ...LOCKED, '.gitignore': '*.cfg\n', 'locked/a.cfg': 'only copy' },
    commitAll,
    quiet(runs(node('fs.writeFileSync(".gitignore", "")'))),
  ),
  it(
    'nor is it to be undone if the script also writes it',
    { ...LOCKED, '.gitignore': '*.cfg\n', 'locked/a.cfg': 'only copy' },
    commitAll,
    told(runs(node('fs.writeFileSync(".gitignore", ""); fs.appendFileSync("locked/a.cfg", "x")')), 'other work'),
  ),
  it(
    'the files of a folder that a script moves have changed',
    LOCKED,
    commitAll,
    { bash: 'true', meanwhile: {} },
    unsure(runs(node('fs.renameSync("src", "locked/src")'))),
  ),
  ...Object.entries({
    'git stash pop -q': { put: WITH_ANY, sh: `${GIT} stash -q` },
    'git merge -q topic': {
      sh: `git switch -qc topic; echo 'let c: any' >> a.ts; ${commitAll.sh}; git switch -q main`,
    },
    'git switch -q topic': {
      sh: `git switch -qc topic; echo 'let c: any' >> a.ts; ${commitAll.sh}; git switch -q main`,
    },
    'git restore -s topic a.ts': {
      sh: `git switch -qc topic; echo 'let c: any' >> a.ts; ${commitAll.sh}; git switch -q main`,
    },
  }).flatMap(([line, before]) => [
    it(
      `what ${line} brings is no change`,
      NO_ANY,
      commitAll,
      before,
      quiet(runs(`${line} && ${SED_I} s/string/number/ a.ts`)),
    ),
    it(
      `what the line adds after ${line} still is`,
      NO_ANY,
      commitAll,
      before,
      told(runs(`${line} && ${SED_I} s/string/any/ a.ts`), 'other work'),
    ),
  ]),
  it(
    'a folder that feeds a writer, and a patch in a file, name their files beside the tests',
    { ...LOCKED, '~/bin/npm': { script: 'true' }, 'p.diff': '--- a/locked/k\n+++ b/locked/k\n@@ -1 +1 @@\n-k\n+b\n' },
    commitAll,
    { ...runs('git apply p.diff && npm test'), is: 'block', model: 'Undo that' },
    unsure(runs(`grep -rl b locked | xargs ${SED_I} s/b/c/ && npm test`)),
  ),
  it(
    "a commit before a merge is not git's work, and what a revert brings back is",
    NO_ANY,
    commitAll,
    { sh: `git switch -qc topic; touch b; ${commitAll.sh}; git switch -q main` },
    told(
      runs(`${SED_I} s/string/any/ a.ts && ${GIT} commit -qam x && ${GIT} pull -q --no-rebase --no-edit . topic`),
      'a.ts',
    ),
    { put: { 'a.ts': NO_ANY['a.ts'] }, ...commitAll },
    quiet(runs(`${GIT} revert -n HEAD && ${SED_I} s/b/c/ a.ts && git add -A`)),
  ),
  it(
    'a file may have been saved during a long command',
    NO_ANY,
    commitAll,
    told(runs(`${SED_I} s/string/any/ a.ts && sleep 2.1`), 'other work'),
  ),
  it('a new branch brings nothing', NO_ANY, commitAll, {
    ...runs(`git switch -qc topic && ${SED_I} s/string/any/ a.ts`),
    is: 'block',
    model: 'Undo that',
  }),
  it(
    'the watch of a declined call is deleted at the next event',
    ASKED,
    commitAll,
    { ...opened, refusal: 'no' },
    watches(1),
    { read: 'src/k', model: 'declined' },
    watches(0),
  ),
  ...[
    { prompt: 'a' },
    { stop: 'Done.' },
    { event: 'SessionEnd', fields: { reason: 'other' } },
    { event: 'PermissionDenied', fields: pending.fields },
  ].map((end) =>
    it(
      `a watch does not outlast ${JSON.stringify(end).slice(0, 28)}`,
      LOCKED,
      commitAll,
      pending,
      { read: 'src/k' },
      watches(1),
      end,
      watches(0),
    ),
  ),
  it(
    "a turn's end leaves the watch of a subagent that is still at work",
    LOCKED,
    commitAll,
    { ...pending, agent: 'a' },
    { stop: 'Done.' },
    watches(1),
  ),
]);

test.each([
  ['open("a", "w").write(open("b").read())', ['a']],
  ["p = 'src/a.py'\ns = open(p).read()\nopen(p, 'w').write(s)", ['src/a.py']],
  ["p = Path('a b')\np.write_text(Path('c').read_text())", ['a b']],
  ['pathlib.Path("a").write_text(x)', ['a']],
  ['const f = "a"; fs.appendFileSync(f, fs.readFileSync("b"))', ['a']],
  ['shutil.copy("from", "to")', ['to']],
  ['fs.renameSync("from", "to")', ['from', 'to']],
  ['File.write("a", File.read("b"))', ['a']],
  ['open(my $f, ">", "a") or die', ['a']],
  ['open("a", "r"); open("b", "rb"); open("c")', []],
  ['fs.writeFileSync("a" + ".bak", x); fs.writeFileSync(dir + "b", x)', []],
  ['p = "a"; p = p + ".new"; open(p, "w")', []],
  ['p = "a" + x; open(p, "w")', []],
  ['(out / Path("a")).write_text(x); (out / "b").write_text(x)', []],
  ['os.chdir("x"); open("a", "w")', []],
  ['names.remove("a")', []],
])('%s writes %j', (script, paths) => {
  expect(writtenPaths(script)).toEqual(paths);
});
