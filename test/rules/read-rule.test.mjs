import { expect, test } from 'vitest';
import { readDocument } from '../../src/rules/read/frontmatter.ts';
import { toPlain } from '../../src/rules/read/nodes.ts';
import { compileText } from '../support/engine.mjs';
import { cases, properties } from '../support/harness.mjs';
import { READING_PROPERTIES } from '../support/properties/reading.mjs';
import { BLOCK, blocks, FOO, it, passes, quiet, raw, rule, text, when } from '../support/say.mjs';

const pattern = (value, hit, miss) =>
  it(
    `pattern: ${value} is read as the regex that its author meant`,
    rule(`${BLOCK}pattern: ${value}`),
    blocks(hit),
    passes(miss),
  );
const saved = (name, bytes) =>
  it(
    `a rule is read when saved ${name}`,
    { '.claude/hookify.r.local.md': bytes },
    blocks({ bash: 'café', model: 'MSG naïve' }),
    passes('cafe'),
  );
const accented = text(`${BLOCK}pattern: café`, 'MSG naïve');
const A = { field: 'a', pattern: 'b' };

cases([
  it(
    'a rule may have comments between its keys, and its action last',
    rule(
      `name: n\nenabled: true\nevent: file\n# Why: see below\nconditions:\n${when('file_path', 'regex_match', "'\\.py$'")}${when('content', 'regex_match', '"\\\\bprint\\\\("')}action: block`,
    ),
    blocks({ write: ['a.py', 'print(1)'] }),
    passes({ write: ['a.py', 'pprint(1)'] }),
  ),
  ...['false  # for now', 'no', 'Off', '0', '"false"'].map((value) =>
    it(`enabled: ${value} switches a rule off`, rule(`${FOO}\nenabled: ${value}`), quiet('foo')),
  ),
  it(
    'a key may have a comment after its value',
    rule('event: bash # shell\naction: Block # always\npattern: foo'),
    blocks('foo'),
  ),
  it(
    'a condition may be written on one line',
    rule(`${BLOCK}conditions:\n  - field: command, operator: regex_match, pattern: a{2,3}b`),
    blocks('aab'),
    passes('ab'),
  ),
  it(
    'a list of conditions may start at column 0',
    rule(`${BLOCK}conditions:\n- field: command\n  operator: starts_with\n  pattern: foo`),
    blocks('foo 1'),
    passes('x foo'),
  ),
  it(
    "the forks' spellings value and not_regex_match are read",
    rule(
      `${BLOCK}conditions:\n  - field: command\n    operator: contains\n    value: npm\n${when('command', 'not_regex_match', raw`\bci\b`)}`,
    ),
    blocks('npm i'),
    passes('npm ci', 'ls'),
  ),
  pattern(raw`[A-Z]+_KEY=`, 'A_KEY=1', 'KEY'),
  pattern(raw`^---$`, '---', 'a'),
  pattern(raw`except\s*:`, 'except :', 'except'),
  pattern(raw`color: #fff`, 'color: #fff', 'color: red'),
  pattern(raw`>\s*/etc/`, 'echo > /etc/x', 'cat /etc/x'),
  pattern(raw`echo "a"`, 'echo "a"', 'echo "ab'),
  pattern('true', 'true', 'false'),
  pattern(raw`"\\d{3}"`, 'x 123', 'x 12'),
  pattern(raw`"\bgit add \."`, 'git add .', 'git add x'),
  pattern(raw`"[/\\]etc"`, 'cat /etc', 'etc'),
  pattern(raw`'it''s'`, "it's", 'its'),
  pattern(raw`(?i)drop\s+table`, 'DROP TABLE t', 'drop it'),
  pattern(raw`(?s)begin.*end`, 'begin\nend', 'end'),
  pattern(raw`\A(?P<tool>npm|yarn) x{,2}\Z`, 'npm xx', 'npm xxx'),
  pattern(raw`done$`, 'done\n', 'done it'),
  pattern(raw`eslint(?!.*--quiet)`, 'eslint .', 'eslint . --quiet'),
  pattern(raw`say \"hi\" {`, 'say "hi" {', 'say hi'),
  saved('with a BOM and CRLF', `\ufeff${accented.replaceAll('\n', '\r\n')}`),
  saved('as UTF-16', Buffer.from(`\ufeff${accented}`, 'utf16le')),
  saved('as Windows-1252', Buffer.from(accented, 'latin1')),
  saved('after blank lines', `\n\n${accented}`),
]);

test.each([
  ['pattern: "a" # why', { pattern: 'a' }],
  ['pattern: a # b', { pattern: 'a # b' }],
  ['pattern: [a, b]', { pattern: '[a, b]' }],
  [`pattern: "["']key["']"`, { pattern: `["']key["']` }],
  [`pattern: ["']key["']`, { pattern: `["']key["']` }],
  ['pattern: |\n  a|b\n', { pattern: 'a|b' }],
  ['pattern: |\naction: warn', { pattern: '|', action: 'warn' }],
  ['pattern:\n  a: b', { pattern: 'a: b' }],
  ['pattern:\n- a: b\n- "c"', { pattern: ['a: b', 'c'] }],
  ['run: "$HOME/x" --flag "y"', { run: '"$HOME/x" --flag "y"' }],
  ['run: |\n  a\n    # b\n\n  ---\nname: n', { run: 'a\n  # b\n\n---', name: 'n' }],
  ["description: it's long\n  and wraps # c", { description: "it's long and wraps" }],
  ['paths: [src/**/*.{ts,tsx}, !a, "b, c"] # c', { paths: ['src/**/*.{ts,tsx}', '!a', 'b, c'] }],
  ['paths: [\n  a, # c\n  b\n]\nname: n', { paths: ['a', 'b'], name: 'n' }],
  ['description: [draft] for [x]', { description: '[draft] for [x]' }],
  ['any: [{field: a, pattern: b, c}]', { any: [{ field: 'a', pattern: 'b, c' }] }],
  ['paths: {a,b}/**', { paths: '{a,b}/**' }],
  ['paths: [a-z]*.ts', { paths: '[a-z]*.ts' }],
  ['conditions:\n  - field: a\n   pattern: b\n      - field: a\n          pattern: b', { conditions: [A, A] }],
  ['conditions:\n\t- field: a\n\t\tpattern: b\naction: block', { conditions: [A], action: 'block' }],
  ['conditions: # c\n  -\n    field: a\n    # c\n    pattern: b', { conditions: [A] }],
  ['conditions:\n  - field: a\n  pattern: b\naction: block', { conditions: [A], action: 'block' }],
  ['any: [{field: a, pattern: b}]', { any: [A] }],
  ['any:\n  - pattern: x, field: y\n    operator: z', { any: [{ pattern: 'x', field: 'y', operator: 'z' }] }],
  ['any:\n  - field: a, pattern: b, field: c', { any: [{ field: 'a', pattern: 'b, field: c' }] }],
  [
    'any:\n- field: a\n  pattern:\n  - b\n  - c\n- field: a\n  pattern: b',
    { any: [{ field: 'a', pattern: ['b', 'c'] }, A] },
  ],
  [
    'examples:\n  fires:\n  - TODO: x\n  - file_path: a\n    new_text: "b\\nc"\n  passes: [d]',
    { examples: { fires: ['TODO: x', { file_path: 'a', new_text: 'b\nc' }], passes: ['d'] } },
  ],
])('the frontmatter %j is read as its author meant', (front, expected) => {
  expect(toPlain(readDocument(text(front)).front)).toEqual(expected);
});

test.each([
  [
    'hookify:\n  Event: BASH\n  value: a\n  ACTION: Confirm',
    { events: ['bash'], action: 'ask', pattern: [{ text: 'a' }] },
  ],
  [
    'event: bash, file\npattern: a\nsilent: true\nwarn_once: yes\nwarn_interval: 5',
    { events: ['bash', 'file'], action: 'context', once: 'session', every: 5 },
  ],
  ['event: Subagent_Stop\npattern: ".*"', { events: ['subagent-stop'], maxBlocks: 1 }],
  ['event: stop\nconditions:\n  - field: reason\n    pattern: .*', { maxBlocks: 1 }],
  ['event: stop\npattern: done', { maxBlocks: undefined }],
  ['event: file\npaths: *.ts, *.{js, jsx}', { paths: [{ text: '*.ts' }, { text: '*.{js, jsx}' }] }],
  [raw`pattern: "\\("`, { pattern: [{ text: raw`\(` }] }],
  [raw`pattern: "a\\"`, { pattern: [{ text: raw`a\\` }] }],
  [
    'any:\n  - {field: command, operator: regex_not_match, value: a}',
    { any: [{ operator: 'regex_match', negated: true }] },
  ],
  ['any:\n  - field: command\n    operator: not_contains\n    pattern: a | b', { any: [{ texts: ['a | b'] }] }],
  ['any:\n  - field: env.Ci\n    operator: not_equals\n    pattern: ""', { any: [{ field: 'env.Ci', texts: [''] }] }],
])('the keys %j compile without a finding', (front, expected) => {
  expect(compileText(text(front))).toMatchObject({ rule: expected, diagnostics: undefined });
});

properties(READING_PROPERTIES);
