// Rules on code, wherever `adds` works.
import { expect, test } from 'vitest';
import { SYNTAX } from '../../src/syntax/syntax.ts';
import { withCpuLimit } from '../../src/util/cpu-limit.ts';
import { compiled } from '../support/engine.mjs';
import { cases } from '../support/harness.mjs';
import {
  blocks,
  commitAll,
  FILE_BLOCK,
  it,
  json,
  mine,
  ours,
  passes,
  replace,
  rule,
  runs,
  SED_I,
  text,
  trust,
  write,
} from '../support/say.mjs';

const adding = (paths, code, body) => rule(`${FILE_BLOCK}paths: "${paths}"\nadds_code: ${code}`, body);
const LOG = adding('*.ts', 'console.log($$$)');
const lint = (...prints) => ({ cli: ['lint'], exit: 1, prints });
const METHODS = Array.from({ length: 300 }, (_, i) => `  m${i}() { return ${i}; }\n`).join('');

cases([
  it(
    'old code may be edited and moved, and the message gives the line of the new',
    { ...LOG, 'a.ts': 'console.log(a);\nf();\n' },
    passes(replace('a.ts', '(a)', '(\n  b,\n)'), write('a.ts', 'f();\nconsole.log(a);\n')),
    { ...replace('a.ts', 'f();', 'console.log(a);'), is: 'block', model: 'Matched at a.ts:2: console.log(a)' },
    { ...write('a.ts', 'console.log(z);\nconsole.log(a);\n'), is: 'block', model: 'a.ts:1: console.log(z)' },
  ),
  it(
    'code that comes out of a comment is new, though its own line has not changed',
    { ...LOG, 'a.ts': 'f();\n/*\ng();\nconsole.log(a);\n// */\n' },
    blocks(replace('a.ts', '/*\n', '')),
  ),
  it(
    'a match is found deep in a large class, and so is the class',
    {
      ...LOG,
      ...rule(`${FILE_BLOCK}adds_code: class Legacy { $$$ }`, 'MSG', 'class'),
      'a.ts': `class A {\n${METHODS}}\n`,
    },
    blocks(replace('a.ts', 'return 150;', 'console.log(1);'), replace('a.ts', 'class A', 'class Legacy')),
    passes(replace('a.ts', 'return 150;', '// console.log(1), Legacy')),
  ),
  it(
    'a rule that looks around sees a match come in code that has not changed',
    { ...adding('*.ts', '\n  pattern: b();\n  follows:\n    pattern: a();'), 'a.ts': 'x();\nb();\n' },
    blocks(replace('a.ts', 'x', 'a')),
  ),
  it(
    'a removal is shown from the file only with trust',
    {
      ...rule(`${FILE_BLOCK}removes_code: def $NAME($$$)`, 'MSG {{match.NAME}}'),
      'a.py': 'x = 1\ndef secret(a):\n    pass\n',
    },
    { ...write('a.py', 'x = 1\n'), is: 'block', model: 'Removed from a.py:2', notModel: 'secret' },
    trust,
    { ...write('a.py', 'x = 1\n'), is: 'block', model: 'MSG secret' },
    commitAll,
    blocks('rm a.py'),
  ),
  it(
    'a named group of a regex is filled in',
    {
      ...rule(`${FILE_BLOCK}adds: TODO\\((?P<WHO>\\w+)\\)`, '{{match.WHO}} {{match.X}}'),
      ...rule('event: bash\npattern: ssh (?P<HOST>\\w+)', 'to {{match.HOST}}', 'b'),
    },
    { ...write('a.txt', 'TODO(ops)'), is: 'block', model: 'ops {{match.X}}' },
    { bash: 'ssh prod', model: 'to prod' },
  ),
  it(
    'a list may mix patterns and rules, and a rule may have constraints',
    adding(
      '*.{js,ts}',
      '\n  - eval($$$)\n  - kind: enum_declaration\n  - rule:\n      pattern: f($A)\n    constraints:\n      A: {kind: string}',
    ),
    blocks(write('a.js', 'eval(1)'), write('a.ts', 'enum A {}'), write('a.js', 'f("a")')),
    passes(write('a.js', 'f(a)'), write('a.py', 'eval(1)')),
  ),
  it(
    'a kind that only one language has leaves the rest of the rule working in the other',
    adding('*.{js,ts}', '\n  any:\n    - kind: enum_declaration\n    - kind: debugger_statement'),
    blocks(write('a.js', 'debugger')),
  ),
  it(
    'shell writes are judged before, or else after',
    { ...LOG, 'a.ts': 'console.info(1)\n' },
    blocks("cat > b.ts <<'E'\nconsole\n.log(1)\nE"),
    { ...runs(`${SED_I} s/info/log/ a.ts`), is: 'block', model: 'a.ts:1' },
  ),
  it('syntax errors hide nothing', LOG, blocks(write('a.ts', 'const = ;\nfunction f() {\n  console.log(1);\n  if ('))),
  it(
    'a file past the size limit is left to the user',
    LOG,
    { ...write('a.ts', `console.log(1);${' '.repeat(2_000_000)}`), is: 'ask', user: 'cannot tell' },
    passes(write('a.ts', ' '.repeat(2_000_001))),
  ),
  it(
    'allow approves only a change that adds the code',
    mine('event: file\naction: allow\nadds_code: test($$$)'),
    { ...write('a.ts', 'test(1)'), is: 'allow' },
    write('a.ts', '// test(1)'),
  ),
  it(
    'check gives each new match its line, and a mark excuses one',
    { ...ours(`${FILE_BLOCK}adds_code: print($$$)`), 'a.py': 'print(0)\n' },
    commitAll,
    { put: { 'a.py': 'print(1)\nprint(0)\nprint(2)  # hookify-ignore r\nprint(\n  3)\n' } },
    {
      cli: ['check', '--json'],
      exit: 1,
      check: (seen) =>
        json(seen)
          .map(({ line }) => line)
          .join() === '1,4',
    },
  ),
  it(
    'replay finds code in a past write',
    {},
    write('a.ts', 'console.log(1)', { beforeOnly: false }),
    { put: LOG },
    { cli: ['replay', '--json'], check: (seen) => json(seen).hits.length === 1 },
  ),
  it(
    'explain and a failing example show the tree',
    {
      ...adding('*.ts', 'f($$$)\nexamples:\n  fires:\n    - file_path: a.ts\n      new_text: a.f(1)'),
      'a.py': 'x = 1',
    },
    { cli: ['explain', '--file', 'a.py', '--tree'], prints: '    assignment\n      left: identifier  x' },
    { cli: ['explain', '--file', 'a.txt', '--tree'], exit: 1, prints: 'no grammar' },
    { cli: ['test'], exit: 1, prints: 'function: member_expression' },
  ),
  it('lint: no grammar', adding('*.txt', 'f($$$)'), lint(':4: error', 'none for these files')),
  it('lint: no code', adding('*.py', 'print(('), lint(':5: error', 'not one piece of code in python')),
  it('lint: two statements', adding('*.ts', 'a(); b()'), lint('not one piece of code')),
  it('lint: only a variable', adding('*.php', '$_GET'), lint('matches all code')),
  it(
    'lint: an unknown kind',
    adding('*.py', '\n  kind: call\n  has:\n    kind: identifer'),
    lint(':8: error', 'Did you mean "identifier"'),
  ),
  it(
    'lint: an unknown field',
    adding('*.py', '\n  kind: call\n  has: {field: functoin, regex: a}'),
    lint(':7: error', 'Did you mean "function"'),
  ),
  it(
    'lint: an unknown key',
    adding('*.py', '\n  kind: call\n  has:\n    kind: list\n    stopby: end'),
    lint(':9: error', 'Did you mean "stopBy"'),
  ),
  it('lint: no YAML', adding('*.py', '\n  kind: call\n  pattern: a: b'), lint(':7: error', 'not valid YAML')),
  it('lint: a rule that ast-grep refuses', adding('*.py', '\n  kind: call\n  regex: "("'), lint('ast-grep refuses')),
]);

test('the parser works again after a time limit has stopped it', () => {
  const { addsCode } = compiled(text('event: file\nadds_code: f($$$)'));
  const find = (code) => SYNTAX.findCode('javascript', addsCode, [code, ''])[0];
  expect(withCpuLimit(5, () => find('f(g(1));\n'.repeat(100_000))).finished).toBe(false);
  expect(find('g(); f(1)')).toMatchObject([{ start: 5, end: 9 }]);
});
