import { deepStrictEqual, equal, ok } from 'node:assert';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { appendValue, removeValue } from '../../../src/settings/json-edit.ts';

/** JSON with random white space and comments between its tokens. */
const settings = fc
  .tuple(
    fc.record(
      {
        model: fc.string(),
        list: fc.array(fc.constantFrom('a', 'http://b', 1, { c: [] }), { maxLength: 3 }),
        last: fc.constant({}),
      },
      { requiredKeys: [] },
    ),
    fc.array(fc.constantFrom('', '', ' ', '\n  ', '\r\n\t', ' /* c, */ ', ' // d\n'), { minLength: 1, maxLength: 9 }),
  )
  .map(([value, gaps]) =>
    JSON.stringify(value)
      .match(/"(?:[^"\\]|\\.)*"|[^"]/g)
      .map((token, i) => token + gaps[i % gaps.length])
      .join(''),
  );
function parsed(text) {
  const errors = [];
  const value = parse(text, errors);
  deepStrictEqual(errors, [], text);
  return JSON.parse(JSON.stringify(value));
}
const isSubsequence = (part, whole) =>
  [...whole].reduce((at, char) => at + Number(char === [...part][at]), 0) === [...part].length;
const comments = (text) => text.match(/\/\* c, \*\/|\/\/ d/g)?.length;

export const JSON_EDIT_PROPERTIES = {
  'adding to settings only inserts, and changes no other value': fc.property(settings, fc.string(), (text, value) => {
    const edited = appendValue(text, ['list'], value);
    ok(isSubsequence(text, edited));
    deepStrictEqual(parsed(edited), { ...parsed(text), list: [...(parsed(text).list ?? []), value] });
  }),

  'removing from settings only deletes, and keeps the other values and the comments': fc.property(
    settings,
    fc.nat(2),
    (text, index) => {
      const before = parsed(text);
      fc.pre(typeof before.list?.[index] === 'string');
      const edited = removeValue(text, ['list', index]);
      ok(isSubsequence(edited, text));
      equal(comments(edited), comments(text));
      deepStrictEqual(parsed(edited), { ...before, list: before.list.toSpliced(index, 1) });
    },
  ),
};
