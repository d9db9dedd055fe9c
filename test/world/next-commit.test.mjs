// What hookify says that a line will commit, against the commit that git then makes.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commitsIn } from '../../src/engine/work/work.ts';
import { toEvent } from '../../src/hosts/claude/payload.ts';
import { machineFacts } from '../../src/world/machine-facts.ts';
import { SEED } from '../support/properties/kit.mjs';

const RUNS = Number(process.env.HOOKIFY_COMMIT_RUNS ?? 80);
const NAMES = ['a.js', 'b.md', 'src/a.js', 'src/b c.js', 'src/deep/d.md', 'out.log'];
const one = fc.constantFrom;
const words = (...parts) => fc.tuple(...parts).map((all) => all.join(' '));
const name = one(...NAMES.map((each) => `'${each}'`));
const spec = fc.oneof(name, one('.', 'src', 'src/', '*.js', "'*.js'", 'src/*', ':/', ". ':!src'", './src/../b.md'));

/** A file's text in the first commit, the second, the index and the work tree. */
const versions = fc.array(one(undefined, 0, 0, 1, 2), { minLength: 4, maxLength: 4 });
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: words(one('git add', 'git add', 'git add -u', 'git add -A', 'git add -f', 'git add -N'), spec),
  },
  words(one('git rm -qrf', 'git rm -qrf --cached', 'git reset -q --', 'git restore --staged'), spec),
  one(
    'git add -A',
    'git add -u',
    '(cd src && git add .)',
    'git -C src add a.js',
    'git reset -q',
    'git reset --soft HEAD^',
  ),
  words(one('echo new >'), one('a.js', 'e.js', 'out.log')),
  one(
    'git commit -q --allow-empty -am first',
    'git mv a.js e.js',
    'rm -f b.md',
    'mv b.md f.md',
    'git checkout -q HEAD^ -- a.js',
  ),
);
const last = words(
  one('git commit -q --allow-empty -m x'),
  one('', '', '--amend'),
  fc.oneof(one('', '-a'), words(one('', '--', '-i'), spec)),
);

function prepare(top, states, sh) {
  sh('git init -q && mkdir -p src/deep');
  for (let stage = 0; stage < 4; stage++) {
    for (const [i, file] of NAMES.entries()) {
      if (states[i][stage] === undefined) fs.rmSync(path.join(top, file), { force: true });
      else fs.writeFileSync(path.join(top, file), `${file} ${states[i][stage]}\n`);
    }
    if (stage === 0) fs.writeFileSync(path.join(top, '.git/info/exclude'), '*.log\n');
    if (stage < 3) sh(stage < 2 ? 'git add -A && git commit -q --allow-empty -m old' : 'git add -A');
  }
}

test('the files and texts of a commit are foreseen, and the index is left alone', () => {
  let compared = 0;
  const agrees = (states, steps, commit) => {
    const top = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'commit-')));
    const who = { GIT_AUTHOR_NAME: 't', GIT_COMMITTER_NAME: 't', EMAIL: 't@example.com' };
    const options = { cwd: top, encoding: 'utf8', env: { PATH: process.env.PATH, HOME: top, ...who } };
    const sh = (line) => execFileSync('sh', ['-c', line], options);
    try {
      prepare(top, states, sh);
      const command = [...steps, commit].join(' && ');
      const index = fs.readFileSync(`${top}/.git/index`);
      const facts = machineFacts(top);
      const event = toEvent({ hook_event_name: 'PreToolUse', tool_name: 'Bash', tool_input: { command } }, top);
      const { changes } = facts.work.commit(event, commitsIn(event, facts).at(-1));
      const foreseen = changes.map((change) => [path.relative(top, change.path), change.texts()?.after]);
      expect(fs.readFileSync(`${top}/.git/index`)).toEqual(index);

      if (spawnSync('sh', ['-c', command], options).status !== 0) return;
      compared++;
      const made = sh('git diff-tree -r --root --no-commit-id --name-only -z HEAD').split('\0').filter(Boolean);
      expect(foreseen.map(([file]) => file)).toEqual(made.sort());
      for (const [file, text] of foreseen)
        if (text !== undefined) expect(text).toBe(sh(`git show 'HEAD:${file}' 2>/dev/null || true`));
    } finally {
      fs.rmSync(top, { recursive: true });
    }
  };
  const states = fc.array(versions, { minLength: NAMES.length, maxLength: NAMES.length });
  fc.assert(fc.property(states, fc.array(step, { maxLength: 3 }), last, agrees), {
    seed: process.env.HOOKIFY_COMMIT_RUNS ? undefined : SEED,
    numRuns: RUNS,
  });
  expect(compared).toBeGreaterThan(RUNS / 2);
}, 600_000);
