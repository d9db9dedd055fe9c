import { deepStrictEqual, equal, ok } from 'node:assert';
import fc from 'fast-check';
import { parse } from 'yaml';
import { normaliseYaml } from '../../../src/rules/read/compile-config.ts';
import { addToList, deleteIn, removeFromList, setIn } from '../../../src/rules/yaml-edit.ts';
import { commonEnds } from '../../../src/util/common-ends.ts';

const config = fc
  .record({
    parts: fc
      .shuffledSubarray([
        fc.constantFrom(
          'packs: [git]',
          'packs: [ a,git , "b" ] # why',
          'packs: []',
          'packs:',
          'packs:\n- a # why\n# so\n- git',
          'packs:\n    - git',
          'packs: [\n  git, # why\n  a\n]',
        ),
        fc.constantFrom(
          'env:\n  ID: 012345678901\n  V: 1.10 # why',
          'env: {ID: 0x10,   V: 1e3}',
          'env: # none',
          'env:\n\tID: +1\n\tV: ~',
          'env: {}',
          "env:\n   V: |\n     a\n\n   ID: '1'",
        ),
        fc.constantFrom('strict:   YES', '# a comment', '', 'timeout: "5m"   '),
      ])
      .chain((parts) => fc.tuple(...parts)),
    newline: fc.constantFrom('\n', '\r\n'),
    start: fc.constantFrom('', '---\n', '# top\n\n'),
    end: fc.constantFrom('', '\n', '\n\n# end\n'),
  })
  .map(({ parts, newline, start, end }) =>
    `${start}${['version: 1', ...parts].join('\n')}${end}`.replaceAll('\n', newline),
  );
const value = fc.oneof(fc.constantFrom('007', 'true', 'a: b', '# c', 'a, b', 'two\nlines', ''), fc.string());
const dataOf = (yaml) => parse(normaliseYaml(yaml));

/** What one splice took out of a text, and what it put in. */
function difference(before, after) {
  const { head, tail } = commonEnds(before, after);
  return { removed: before.slice(head, before.length - tail), added: after.slice(head, after.length - tail) };
}

export const YAML_EDIT_PROPERTIES = {
  'adding to a list in YAML only inserts, in one place': fc.property(config, value, (yaml, item) => {
    const edited = addToList(yaml, 'packs', `${item}new`);
    equal(difference(yaml, edited).removed, '');
    deepStrictEqual(dataOf(edited), { ...dataOf(yaml), packs: [...(dataOf(yaml).packs ?? []), `${item}new`] });
  }),

  'setting a new key in YAML only inserts, in one place': fc.property(config, value, (yaml, item) => {
    const edited = setIn(yaml, ['env', 'NEW'], item);
    equal(difference(yaml, edited).removed, '');
    deepStrictEqual(dataOf(edited), { ...dataOf(yaml), env: { ...dataOf(yaml).env, NEW: item } });
  }),

  'changing a value in YAML leaves the other values and the comments': fc.property(config, value, (yaml, item) => {
    const edited = setIn(yaml, ['env', 'V'], item);
    ok(!/#|ID|V/.test(difference(yaml, edited).removed));
    deepStrictEqual(dataOf(edited), { ...dataOf(yaml), env: { ...dataOf(yaml).env, V: item } });
  }),

  'removing from YAML only deletes, in one place': fc.property(config, (yaml) => {
    const [withoutItem, withoutKey] = [removeFromList(yaml, 'packs', 'git'), deleteIn(yaml, ['env', 'ID'])];
    deepStrictEqual([difference(yaml, withoutItem).added, difference(yaml, withoutKey).added], ['', '']);
    deepStrictEqual(
      dataOf(withoutItem).packs ?? [],
      (dataOf(yaml).packs ?? []).filter((item) => item !== 'git'),
    );
    const { ID, ...others } = dataOf(yaml).env ?? {};
    deepStrictEqual(dataOf(withoutKey).env ?? {}, others);
  }),
};
