// Rule files as people write them, and Python's regexes.
import { describe, expect, test } from 'vitest';
import { search } from '../src/engine/regex.ts';
import { canRunAway } from '../src/lint/slow-regex.ts';
import { compileRule } from '../src/rules/read/compile-rule.ts';
import { readDocument } from '../src/rules/read/frontmatter.ts';
import { toPlain } from '../src/rules/read/scalars.ts';
import { translateRegex } from '../src/rules/read/translate-regex.ts';
import { raw, text } from './support/say.mjs';

const A = { field: 'a', pattern: 'b' };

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
])('frontmatter %j', (front, expected) => {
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
])('the rule %j', (front, expected) => {
  expect(compileRule('rule', 'r', text(front))).toMatchObject({ rule: expected, remarks: undefined });
});

test.each([
  ['event: bash\npattern: a\naction block', 'warning bad-frontmatter 4'],
  ['event: bash\npatern: a', 'error nothing-to-match 3'],
  ['event: bash\npattern: a\nenabled: maybe', 'error bad-value 4'],
  ['event: bash\npattern: *.ts', 'error invalid-regex 3'],
  ['event: bash\nrun: x\ntimeout: 5h', 'error bad-value 4'],
  ['event: bash\nconditions:\n  - field: command', 'error bad-value 4'],
  ['event: bash\npattern: a\naction: deny', 'warning unknown-action 4'],
  ['event: bash\npattern: a\naction: allow', 'error action-not-possible 4'],
  ['event: bash\npattern: a\naction: rewrite', 'error action-not-possible 4'],
  ['event: bash\npattern: a\naction: redact\nwhen: failure', 'error action-not-possible 4'],
  ['event: bash\ntool_matcher: Edit', 'warning bad-matcher 3'],
  [raw`event: bash${'\n'}command: rm\s+-rf`, 'warning regex-under-literal 3'],
  ['event: bash\nwhen: before\nany:\n  - {field: output, pattern: a}', 'warning missing-field 5'],
  ['event: all\nany:\n  - {field: comand, pattern: a}', 'warning missing-field 4'],
  ['event: prompt\npaths: a', 'warning missing-field 3'],
  ['event: SessionStart\naction: block', 'warning action-not-possible 3'],
  ['event: Notification', 'error action-not-possible 2'],
  ['event: FileChanged', 'error unknown-event 2'],
])('%j gives: %s', (front, expected) => {
  expect(
    compileRule('rule', 'r', text(front)).remarks.map(({ severity, code, line }) => `${severity} ${code} ${line}`),
  ).toContain(expected);
});

describe("Python's regexes", () => {
  test.each([
    [raw`(?m)^b$`, 'a\nb\nc', 'ab'],
    [raw`a.b`, 'a\rb', 'a\nb'],
    [raw`(?P<q>['"])x(?P=q)`, '"x"', `"x'`],
    [raw`(?x) a \s b  # why`, 'a b', 'ab'],
    [raw`(?-i:Ab)c`, 'AbC', 'abc'],
    [raw`[]a]+\]`, ']a]', 'b]'],
    [raw`[\w-.]+@`, '-@', ' @'],
    [raw`a{b}|x{1,`, 'x{1,', 'x'],
    [raw`\-\#\'\ `, "-#' ", '-'],
    [raw`\bcafé\b`, 'un café.', 'cafés'],
    [raw`^\w+$`, '한글', '한 글'],
    [raw`[😀-🙏]`, '🙂', '🚀'],
    [raw`\U0001F916|\u2014`, '🤖', '-'],
    [raw`[[:space:]]x`, ' x', ':x'],
    [raw`a++b(?#why)`, 'aab', 'b'],
    [raw`(?s)^(?=.*walk\()(?!.*limit)`, 'a\nwalk(', 'walk(\nlimit'],
  ])('%s', (pattern, hit, miss) => {
    const regexes = [translateRegex(pattern, true)];
    expect([hit, miss].map((value) => search(regexes, value) !== undefined)).toEqual([true, false]);
  });

  test.each(['(', '[a', 'a**', 'a\\', raw`\q`, '[z-a]'])('%s is a fault', (pattern) => {
    expect(translateRegex(pattern, true)).toHaveProperty('fault');
  });

  test.each([
    [raw`^(\w+\s?)*$`, true],
    [raw`(a|aa)+b`, true],
    [raw`(.*,)*x`, true],
    [raw`gh\s+(?:-{1,2}[\w-]+(?:[= ]\S+)?\s+)*pr`, true],
    [raw`(\w+\s+)*x`, false],
    [raw`(?:.*\n)*?x`, false],
    [raw`x(a+)+`, false],
  ])('%s can run away: %s', (pattern, expected) => {
    expect(canRunAway(translateRegex(pattern, true))).toBe(expected);
  });
});
