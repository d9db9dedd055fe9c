// Imports, keys and `in`.
import { expect, test } from 'vitest';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { blocks, FILE_BLOCK, it, mine, passes, rule, write } from '../support/say.mjs';

/** What a message shows of some fields, when a file goes from one text to another. */
async function shown(fields, file, [before, after]) {
  const message = `<${fields.map((field) => `{{file.${field}}}`).join(' | ')}>`;
  const box = sandbox({ ...mine(`${FILE_BLOCK}paths: "*"`, message), ...(before && { [file]: before }) });
  return /<(.*)>/.exec((await perform(box, write(file, after))).model)[1];
}

test.each([
  ['a.ts', "import a, {\n b, // it's\n} from 'x';\nimport 'y';\nimport type { T } from \"z\";", 'x, y, z'],
  ['a.ts', "export * as a from 'x'; export { b } from 'y'; export const c = 'z';", 'x, y'],
  ['a.ts', "import a = require('x'); await import('y'); f('z'); import(name);", 'x, y'],
  [
    'src/d/a.js',
    "require('../i/db.js'); require('./b'); require('..'); require('chart.js');",
    'src/i/db, src/d/b, src, chart.js',
  ],
  ['a.py', 'import os.path, a as b\nfrom c.d import (e, f)\n# import g', 'os.path, a, c.d'],
  ['p/q/a.py', 'from . import b, c\nfrom ..d.e import f', 'p/q/b, p/q/c, p/d/e'],
  ['a.go', 'package a\nimport "x"\nimport (\n\t_ "m/y"\n)\n', 'x, m/y'],
  ['a.rs', 'pub use a::{self, b::{c, d as e}, f::*};\nextern crate g;', 'a, a::b::c, a::b::d, a::f, g'],
  ['A.java', 'import a.b.C;\nimport static d.E.f;\nimport g.*;', 'a.b.C, d.E.f, g'],
  ['a.cs', 'using A.B;\nusing static C.D;\nusing E = F.G;', 'A.B, C.D, F.G'],
  ['src/a.c', '#include <stdio.h>\n#include "../b.h"\n', 'stdio.h, b'],
  ['lib/a.rb', "require 'json'\nrequire_relative 'b'", 'json, lib/b'],
  ['a.php', "<?php use A\\{B, C as D}; require_once 'e.php';", 'A\\B, A\\C, e.php'],
  ['a.sh', 'source ./b.sh\n. "c.sh"', 'b, c.sh'],
  ['a.css', '@import url("x.css");', 'x.css'],
  ['a.kt', 'import a.B', '{{file.added_imports}}'],
])('%s imports %j', async (file, code, expected) => {
  expect(await shown(['added_imports'], file, ['', code])).toBe(expected);
});

test('only new imports count, wherever in the file they are', async () => {
  const old = "import a from 'x';\n\nf();\n";
  const added = (after) => shown(['added_imports'], 'a.ts', [old, after]);
  expect(await added("import { a, b } from 'x';\n\nf();\n")).toBe('');
  expect(await added(`${old}g();`)).toBe('');
  expect(await added(`${old}\nrequire('y');`)).toBe('y');
});

test.each([
  ['a.json', ['{"a": {"b": 1, "c": 2}}', '// note\n{"a": {"c": "2", "d": {"e": 3},}}'], 'a.d, a.d.e | a.c | a.b'],
  ['a.json', ['{"a": ["x", {"b": 1}]}', '{"a": ["y", {"b": 2}, "x"]}'], 'a.y | a.1.b | '],
  ['a.json', ['{"a": 1, "b": 2}', '{\n  "b": 2.0,\n  "a": 1\n}'], ' |  | '],
  ['a.json', ['', '{"a": 1}'], 'a |  | '],
  ['a.json', ['{"a": 1}', '{"a": '], '{{file.added_keys}} | {{file.changed_keys}} | {{file.removed_keys}}'],
  ['a.yml', ['a: &x {b: 1}\nc: *x', 'a: {b: 1}\nc:\n  b: 1\n  d: !Ref e'], 'c.d |  | '],
  ['a.yaml', ['a: 1\n---\nb: 1', 'b: 1\n---\na: 2'], ' | a | '],
  ['a.toml', ['[a]\nb = "1"\nt = 2020-01-01', 'a.b = { v = "1" }\na.t = 2021-01-01'], 'a.b.v | a.b, a.t | '],
])('the keys of %s, changed as in %j', async (file, texts, expected) => {
  expect(await shown(['added_keys', 'changed_keys', 'removed_keys'], file, texts)).toBe(expected);
});

const finding = (region) => rule(`${FILE_BLOCK}adds: WORD\nin: ${region}`);
const IN_CODE = [
  write('a.py', 's = f"{WORD}"'),
  write('a.rb', 's = "#{WORD}"'),
  write('a.tsx', "const a = <p>Don't {WORD} won't</p>"),
  write('a.ts', 'const s = "😀😀" + `${f({ a: 1 }) + WORD}`'),
  write('a.sh', 'echo "$(WORD)"'),
  write('a.cs', 'var s = $"{WORD}";'),
  write('a.php', '<?php $s = "{$WORD}";'),
  write('a.kt', 'val s = WORD'),
];
const IN_STRINGS = [
  write('a.py', '"""\nWORD\n"""'),
  write('a.rs', 'fn f() { g("a\n WORD"); }'),
  write('a.tsx', 'const a = <p>WORD</p>'),
  write('a.go', 'package a\nvar s = `\nWORD`\n'),
  write('a.sh', 'cat <<E\nWORD\nE\n'),
  write('a.java', 'class A { String s = """\n WORD"""; }'),
  write('a.c', 'char *s = "WORD";'),
  write('a.kt', 'val s = "WORD"'),
];
const IN_COMMENTS = [
  write('a.rs', '/* /* a */ WORD */'),
  write('a.rb', '=begin\nWORD\n=end\n'),
  write('a.sql', '-- WORD'),
];

cases([
  it('in: code', finding('code'), blocks(...IN_CODE), passes(...IN_STRINGS, ...IN_COMMENTS)),
  it('in: strings', finding('strings'), blocks(...IN_STRINGS), passes(...IN_CODE, ...IN_COMMENTS)),
  it('in: a list', finding('[strings, comments]'), blocks(...IN_STRINGS, ...IN_COMMENTS), passes(...IN_CODE)),
  it(
    'in: prose',
    finding('prose'),
    blocks(write('a.md', '```\nx\n```\nWORD'), write('a.md', 'A ` alone.\n\nWORD `a`'), write('a.txt', 'WORD')),
    passes(
      write('a.md', '``a ` WORD``'),
      write('a.md', '- a\n  ````\n  ```\n  WORD\n  ````\n'),
      write('a.md', '~~~\nWORD'),
      write('a.ts', 'WORD'),
    ),
  ),
]);
