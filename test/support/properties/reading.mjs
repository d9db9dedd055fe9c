import { deepStrictEqual, equal, ok } from 'node:assert';
import fc from 'fast-check';
import { compileRule } from '../../../src/rules/read/compile-rule.ts';
import { withEnabled } from '../../../src/rules/with-enabled.ts';
import { decode } from '../../../src/util/encoding.ts';
import { promptly, soup } from './kit.mjs';

const frontmatter = soup(
  [
    ...'\n\n\n\n\t"\'[]{},#|>\\:*!',
    '  ',
    '- ',
    ': ',
    '\r\n',
    '---',
    'a',
    'true',
    ...'event pattern command paths conditions any field operator examples fires run hookify when once replace timeout constructor __proto__'
      .split(' ')
      .map((key) => `${key}: `),
    'bash',
    'contains',
    'runs',
    'glob_match',
  ],
  40,
);
const CONTEXT = { kind: 'context', name: 'edit-pre' };
const toggled = (text, enabled) =>
  withEnabled(text, enabled, compileRule(CONTEXT, text).read.keys.nodes.get('enabled')?.line);
const ruleFile = fc
  .record({
    start: fc.constantFrom('', '\n'),
    keys: fc.shuffledSubarray([
      'pattern: enabled: true',
      '# enabled: false',
      'paths:\n  - a',
      'description: |\n  enabled: no',
    ]),
    enabled: fc.constantFrom(
      '',
      'enabled: true',
      'Enabled:   YES # why',
      'enabled: "On"',
      'enabled: 1',
      'enabled:',
      'hookify:\n\tenabled: true',
    ),
    body: fc.constantFrom('', 'café', 'enabled: true\n---\n'),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    bare: fc.boolean(),
  })
  .map(({ start, keys, enabled, body, newline, bare }) =>
    (bare ? body : `${start}---\n${[enabled, ...keys].join('\n')}\n---\n${body}`).replaceAll('\n', newline),
  );
const encoded = fc.constantFrom(
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text, 'latin1'),
);

export const READING_PROPERTIES = {
  'any frontmatter gives a rule or a finding on one of its lines': fc.property(frontmatter, (front) => {
    const text = `---\n${front}\n---\nMessage`;
    promptly(() => {
      const { rule, diagnostics = [] } = compileRule({ kind: 'rule', name: 'r' }, text);
      ok(rule);
      for (const { line } of diagnostics) ok(line >= 1 && line <= text.split(/\r\n|\r|\n/).length);
    });
  }),

  'disable, then enable, gives back the same bytes': fc.property(ruleFile, encoded, (text, save) => {
    const original = save(text);
    const file = decode(original);
    const off = decode(file.encode(toggled(file.text, false)));
    equal(compileRule(CONTEXT, off.text).rule.enabled, false);
    deepStrictEqual(off.encode(toggled(off.text, true)), original);
  }),
};
