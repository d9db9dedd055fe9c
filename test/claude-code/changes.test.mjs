// File rules in the real Claude Code, on lines that it really runs.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bash, live, sandbox, write } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { commitAll, FILE_BLOCK, ours, raw, SED_I, worktree } from '../support/say.mjs';

const LOCKED = `${FILE_BLOCK}paths: locked/**`;
const PYTHON = `python3 - <<'E'\nopen("locked/a.txt", "w").write("b")\nE`;
const hasPython = ['/usr/bin/python3', '/bin/python3'].some(existsSync);

async function repository(files) {
  const box = sandbox({ ...ours(LOCKED), 'locked/a.txt': 'a\n', ...files });
  await perform(box, commitAll);
  return box;
}

test('sed -i and a heredoc are refused under a path rule', async () => {
  const box = await repository();
  const turns = [bash(`${SED_I} s/a/b/ locked/a.txt`), bash("cat > locked/new.txt <<'E'\nx\nE")];
  const { main, denied } = await live(box, { allow: ['Bash'], turns });
  expect(denied).toHaveLength(2);
  expect(main.at(-1)).toMatch(/MSG\nChanges: locked\/a.txt.*MSG\nChanges: locked\/new.txt/s);
  expect([box.read('locked/a.txt'), box.read('locked/new.txt')]).toEqual(['a\n', undefined]);
});

test.skipIf(!hasPython).each([true, false])(
  "with python3, a script's write is reported afterwards (bashEditDiffEnabled: %s)",
  async (bashEditDiffEnabled) => {
    const box = await repository({ '~/.claude/settings.json': { json: { bashEditDiffEnabled } } });
    const { main, printed } = await live(box, { allow: ['Bash'], turns: [bash(PYTHON)] });
    expect(printed.includes('"bashEditDiff"')).toBe(bashEditDiffEnabled);
    expect(main.at(-1)).toContain('MSG\nThat command has changed locked/a.txt. Undo that change.');
    expect(box.read('locked/a.txt')).toBe('b');
  },
);

test('the text that sed writes after a cd is judged', async () => {
  const box = await repository({
    ...ours(`${FILE_BLOCK}${raw`adds: \bany\b`}`, '.', 'any'),
    'src/a.ts': 'let a: string;\n',
  });
  const { main } = await live(box, { allow: ['Bash'], turns: [bash(`cd src && ${SED_I} s/string/any/ a.ts`)] });
  expect(main.at(-1)).toContain('[any] MSG\nThat command has changed a.ts.');
});

test('a write into a worktree and one into a package are refused', async () => {
  const box = await repository(ours(`${FILE_BLOCK}paths: src/**`, 'apps/web', 'web'));
  await perform(box, worktree('.worktrees/x'));
  const files = ['.worktrees/x/locked/new.txt', 'apps/web/src/a.ts', 'src/a.ts'];
  await live(box, { allow: ['Write'], turns: files.map((file) => write(box, file)) });
  expect(files.map((file) => box.read(file))).toEqual([undefined, undefined, 'x\n']);
});

test('npm install is quiet under a rule on the lock file', async () => {
  const box = await repository({
    ...ours(`${FILE_BLOCK}paths: package-lock.json`),
    'package.json': { json: { name: 'app' } },
    'package-lock.json': { json: {} },
    'lib/package.json': { json: { name: 'lib', version: '1.0.0' } },
    '~/.claude/settings.json': { json: { bashEditDiffEnabled: true } },
  });
  const { main } = await live(box, { allow: ['Bash'], turns: [bash('npm install --offline --no-audit ./lib')] });
  expect(box.read('package-lock.json')).toContain('node_modules/lib');
  expect(main.at(-1)).not.toContain('MSG');
});

test('a wrapped console.log in a heredoc is refused', async () => {
  const box = sandbox(ours(`${FILE_BLOCK}paths: "*.ts"\nadds_code: console.log($$$)`));
  const turns = [
    bash("cat > a.ts <<'E'\nf();\nconsole\n  .log(1);\nE"),
    bash("cat > b.ts <<'E'\n// console.log(1)\nE"),
  ];
  const { main } = await live(box, { allow: ['Bash'], turns });
  expect(main.at(-1)).toContain('MSG\nMatched at a.ts:2: console');
  expect([box.read('a.ts'), box.read('b.ts')]).toEqual([undefined, '// console.log(1)\n']);
});

test('Claude is sent back for a missing test, writes it, and then stops', async () => {
  const unless = 'unless:\n  - field: changes.files\n    operator: glob_match\n    pattern: "**/{{file.stem}}.test.ts"';
  const box = await repository(ours(`${FILE_BLOCK}when: stop\npaths: src/*.ts\n${unless}`));
  const turns = [write(box, 'src/a.ts'), { text: 'Done.' }, write(box, 'test/a.test.ts'), { text: 'Tested.' }];
  const { main } = await live(box, { allow: ['Write'], turns });
  expect(main).toHaveLength(4);
  expect(main[1]).not.toContain('MSG');
  expect(main[2]).toContain('Changed: src/a.ts');
  expect(box.read('test/a.test.ts')).toBe('x\n');
});
