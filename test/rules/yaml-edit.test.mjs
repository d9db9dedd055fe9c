import { expect, test } from 'vitest';
import { setIn } from '../../src/rules/yaml-edit.ts';
import { properties } from '../support/harness.mjs';
import { YAML_EDIT_PROPERTIES } from '../support/properties/yaml-edit.mjs';

properties(YAML_EDIT_PROPERTIES);

test.each([
  ['packs:\n  - a\nstrict: true\n', ['packs'], ['b', 'c'], 'packs: [b, c]\nstrict: true\n'],
  ['', ['hooks', 'setup'], 'up.sh', 'hooks:\n  setup: up.sh\n'],
  ['# only a comment\n', ['version'], 1, '# only a comment\nversion: 1\n'],
  ['{version: 1}', ['env', 'A'], 'b', '{version: 1, env: {A: b}}'],
])('setting, in %j, %j to %j gives %j', (...[yaml, path, value, expected]) =>
  expect(setIn(yaml, path, value)).toBe(expected),
);

test('an edit that would reach other settings through an alias is refused', () => {
  expect(() => setIn('env:\n  A: &a x\n  B: *a\n', ['env', 'A'], 'y')).toThrow('other settings too');
});
