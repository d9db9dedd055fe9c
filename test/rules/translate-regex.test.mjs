import { expect, test } from 'vitest';
import { search } from '../../src/engine/regex.ts';
import { translateRegex } from '../../src/rules/read/translate-regex.ts';
import { raw } from '../support/say.mjs';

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
])('the Python regex %s matches what Python matches', (pattern, hit, miss) => {
  const regexes = [translateRegex(pattern, true)];
  expect([hit, miss].map((value) => search(regexes, value) !== undefined)).toEqual([true, false]);
});

test.each(['(', '[a', 'a**', 'a\\', raw`\q`, '[z-a]'])('the regex %s is refused with a cause', (pattern) => {
  expect(translateRegex(pattern, true)).toHaveProperty('fault');
});
