import { expect, test } from 'vitest';
import { regionOf } from '../../../src/engine/changes/regions.ts';
import { cases } from '../../support/harness.mjs';
import {
  blocks,
  commitAll,
  conditions,
  FILE_BLOCK,
  it,
  mine,
  passes,
  raw,
  replace,
  rule,
  saves,
  text,
  trust,
  worktree,
  write,
} from '../../support/say.mjs';

const NO_ANY = `${FILE_BLOCK}paths: "*.ts"\n${raw`adds: :\s*any\b`}`;
const many = (count) => 'x\n'.repeat(count);
const where = (...rows) => rule(FILE_BLOCK + conditions(...rows));

cases([
  it(
    'adds is for what is new',
    { ...rule(NO_ANY), 'a.ts': 'let a: any = 1;\r\nlet b = 2;\r\n' },
    passes(
      replace('a.ts', 'a: any = 1;\nlet b', 'a: any = 3;\nlet b'),
      write('a.ts', 'let b = 2;\nlet a: any;\n'),
      replace('missing.ts', 'a: any', 'b: any'),
    ),
    blocks(
      replace('a.ts', 'b = 2', 'b: any = 2'),
      write('b.ts', 'let c: any;'),
      replace('missing.ts', 'a', 'a: any'),
      'echo "let c: any" >> a.ts',
    ),
  ),
  it(
    'adds sees a text that an edit only completes',
    { ...rule(NO_ANY), 'a.ts': 'let a: string;\n' },
    blocks(replace('a.ts', 'string', 'any')),
  ),
  it(
    'adds tells one match from another',
    { ...rule(`${FILE_BLOCK}${raw`adds: TODO \w+`}`, 'MSG {{match}}'), a: 'TODO one\n' },
    { ...replace('a', 'TODO one', 'TODO two'), is: 'block', model: 'MSG TODO two' },
  ),
  it(
    'removes is for what is gone',
    { ...rule(`${FILE_BLOCK}${raw`removes: \bit\(`}`), 'a.js': "it('a');\nit('b');\n" },
    commitAll,
    passes(replace('a.js', "it('a')", "it('c')"), 'git mv a.js b.js', 'echo more >> a.js'),
    blocks(replace('a.js', "it('b');\n", ''), write('a.js', "it('a');\n"), 'rm a.js', ': > a.js'),
  ),
  it(
    'a pattern in code goes by the rest of the file',
    { ...rule(`${FILE_BLOCK}pattern: eval\nin: code`), 'a.js': '/* eval\n old */\nrun(x)\n' },
    passes(replace('a.js', 'old', 'eval'), write('b.py', '"""eval\n"""')),
    blocks(replace('a.js', 'run', 'eval'), write('notes.txt', '// eval')),
  ),
  it(
    'comments, and not code',
    rule(`${FILE_BLOCK}adds: TODO\nin: comments`),
    passes(write('a.ts', 'const TODO = "// TODO"'), write('a.txt', '# TODO')),
    blocks(write('a.ts', 'a() // TODO'), write('a.py', '# TODO')),
  ),
  it(
    'a file may not grow past a size, but may shrink',
    {
      ...where(['file.lines', 'greater_than', '500'], ['file.growth', 'greater_than', '0']),
      big: many(700),
      near: `top\n${many(499)}`,
    },
    passes(write('big', many(650)), write('new', many(500)), 'cp big copy'),
    blocks(replace('near', 'top', 'top\nmore'), write('new', many(501)), 'echo x >> near'),
  ),
  it(
    'a number operator needs a number on both sides',
    where(['new_text', 'less_than', '5']),
    blocks(write('a', '4')),
    passes(write('a', ''), write('a', 'x'), write('a', '5')),
    {
      cli: ['lint', '-'],
      stdin: text(FILE_BLOCK + conditions(['file.lines', 'less_than', 'ten'])),
      exit: 1,
      prints: 'a number',
    },
  ),
  it(
    'a binary or huge file has no text',
    {
      ...where(['file.text', 'contains', 'needle']),
      bin: Buffer.from('needle\0'),
      huge: `needle${many(3_000_000)}`,
      small: 'needle\n',
    },
    passes('echo x >> bin', 'echo x >> huge'),
    blocks('echo x >> small'),
  ),
  it(
    'committed files are told from new ones',
    { ...where(['file.committed', 'equals', 'true']), 'db/1.sql': 'a' },
    commitAll,
    saves('db/2.sql'),
    { sh: 'git add db' },
    passes(write('db/2.sql'), 'touch a b c d e'),
    blocks(write('db/1.sql'), 'touch a b c d e; rm db/1.sql'),
  ),
  it(
    'a change creates, modifies or deletes',
    { ...rule(`${FILE_BLOCK}paths: "*"`, 'MSG {{file.change}}'), a: 'a' },
    commitAll,
    ...[
      [write('b'), 'create'],
      [write('a'), 'modify'],
      [{ bash: 'rm a' }, 'delete'],
    ].map(([step, kind]) => ({ ...step, is: 'block', model: `MSG ${kind}` })),
  ),
  it(
    'a worktree is in the project, and the home folder is not',
    where(['file.in_project', 'equals', 'false']),
    commitAll,
    worktree('../tree'),
    passes(write('a'), write('../tree/a')),
    blocks(write('~/a'), 'echo x > ~/a'),
  ),
  it(
    'an untrusted rule shows nothing that it read from a file',
    {
      ...rule(FILE_BLOCK + conditions(['file.text', 'regex_match', 'KEY=.*']), 'MSG {{match}} {{file.text}}'),
      a: 'KEY=hidden\nb\n',
    },
    { ...replace('a', 'b', 'c'), is: 'block', model: 'MSG {{match}} {{file.text}}' },
    trust,
    { ...replace('a', 'b', 'c'), is: 'block', model: 'MSG KEY=hidden KEY=hidden\nc' },
  ),
  it(
    'nor the lines that a command removes',
    {
      ...rule(FILE_BLOCK + conditions(['old_text', 'regex_match', 'KEY=.*']), 'MSG {{match}} {{old_text}}'),
      a: 'KEY=hidden\n',
    },
    commitAll,
    { bash: 'rm a', is: 'block', notModel: 'hidden' },
  ),
  it(
    'in an example, old_text and new_text are the whole file',
    rule(
      `${NO_ANY}\nexamples:\n  fires:\n    - {file_path: a.ts, old_text: a, new_text: 'a: any'}\n    - {command: "echo 'a: any' > a.ts"}\n  passes:\n    - {file_path: a.ts, old_text: 'a: any', new_text: 'b: any'}`,
    ),
    { cli: ['test'], prints: '3 passed' },
  ),
  it(
    'an example may state what is known of the file',
    rule(
      `${FILE_BLOCK}${conditions(['file.committed', 'equals', 'true'], ['file.lines', 'greater_than', '9'])}examples:\n  fires:\n    - {file_path: a, file.committed: true, file.lines: 10}\n  passes:\n    - {file_path: a, file.lines: 10}`,
    ),
    { cli: ['test'], prints: '2 passed' },
  ),
  it('adds on an event without a file is reported', rule('event: bash\nadds: x'), {
    cli: ['lint', '--strict'],
    exit: 1,
    prints: 'missing-field',
  }),
  it(
    "a rewrite leaves other commands' data alone",
    mine(`event: bash\naction: rewrite\ncommand: npm\n${raw`pattern: \bnpm\b`}\nreplace: pnpm`),
    ...[
      ['npm test && git commit -m "drop npm \ue000"', 'pnpm test && git commit -m "drop npm \ue000"'],
      ["npm i && cat > a.md <<'E'\nnpm i\nE", "pnpm i && cat > a.md <<'E'\nnpm i\nE"],
      [`bash -c 'npm test' && echo "$(npm -v)"`, `bash -c 'pnpm test' && echo "$(pnpm -v)"`],
    ].map(([bash, wanted]) => ({ bash, check: ({ input }) => input.command === wanted })),
  ),
]);

test.each([
  ['a.ts', 'a("//") // b', 'a("  ")     '],
  ['a.ts', 'x = /["]/; y `a${b}`', 'x = /   /; y ` ${b}`'],
  ['a.tsx', '`a ${b ? `c` : 1}` <a>http://d {e}</a>', '`  ${b ? ` ` : 1}` <a>http://d {e}</a>'],
  ['a.rs', `fn a<'b>(c: &'b str) { '"' }`, `fn a<'b>(c: &'b str) { ' ' }`],
  ['a.py', "a = '#' # b", "a = ' '    "],
  ['a.sh', 'echo $# ${#a} # b', 'echo $# ${#a}    '],
  ['a.sql', "a 'b' -- c", "a ' '     "],
  ['a.go', 'a /* b\nc */ d', 'a     \n     d'],
  ['Dockerfile', 'RUN a # b', 'RUN a    '],
])('to the scanner, the code of %s in %j is %j', (file, source, code) => {
  expect(regionOf(source, file, { rule: { regions: ['code'] } })).toBe(code);
});
