// Properties of the parsers that we wrote. The tests run each briefly from a fixed seed; `npm run fuzz` runs them long.
import { deepStrictEqual, equal, ok } from 'node:assert';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { search } from '../../src/engine/regex.ts';
import { commandMatches } from '../../src/engine/shell/command-matches.ts';
import { parseShell } from '../../src/engine/shell/parse-shell.ts';
import { mayRun } from '../../src/engine/shell/prefilter.ts';
import { compileRule } from '../../src/rules/read/compile-rule.ts';
import { translateRegex } from '../../src/rules/read/translate-regex.ts';
import { withEnabled } from '../../src/rules/with-enabled.ts';
import { appendValue, removeValue } from '../../src/settings/json-edit.ts';
import { finishesWithin } from '../../src/util/cpu-limit.ts';
import { decode } from '../../src/util/encoding.ts';
import { shellQuote } from '../../src/util/text.ts';
import { compiled, judge, ROOT } from './engine.mjs';

const soup = (pieces, maxLength) =>
  fc
    .array(
      fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength, size: 'max' },
    )
    .map((parts) => parts.join(''));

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
const regex = soup(
  [
    ...'aabbAc.*+?|()[]{}^$\\-, 1#\n',
    'ab',
    'bc',
    '(?:',
    '(?=',
    '(?!',
    '(?<!',
    '(?i)',
    '(?s)',
    '(?x)',
    '(?-i:',
    '(?P<n>',
    '(?P=n)',
    '{,2}',
    '{2}',
    '{0}',
    '[^',
    '\\b',
    '\\w',
    '\\W',
    '\\s',
    '\\Z',
    '\\1',
    '\\.',
    'é',
    '😀',
  ],
  12,
);
const subject = soup([...'aabbcABC .-1\n', 'ab', 'abc', 'é', '😀'], 8);
const shell = soup(
  [
    ...' \n;|&()<>{}"\'`$\\#=*,!',
    ' ',
    ' ',
    ' ',
    ' && ',
    '$(',
    '${',
    "$'",
    '<<E\n',
    '\nE\n',
    'git',
    'git push',
    ' push',
    ' -f',
    ' -C',
    ' --',
    'sudo ',
    'sh -c ',
    'eval ',
    'find -exec ',
    'cd ',
    'if ',
    'then ',
    ' fi',
    'a',
    '..',
    '/',
    '~',
  ],
  20,
);
const pattern = soup([...' |*!\\-"', ' ', ' ', ' ...', ' push', ' -f', ' --', ' a', '/', '.'], 6).map(
  (rest) => `git${rest}`,
);
const where = { cwd: ROOT, root: ROOT, facts: { home: '/home/user', env: () => undefined } };

/** A hang is a failure too. */
const promptly = (work) => ok(finishesWithin(10_000, work), 'it hangs');

const toggled = (text, enabled) =>
  withEnabled(text, enabled, compileRule('context', 'edit-pre', text).read.keys.nodes.get('enabled')?.line);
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

export const PROPERTIES = {
  'any frontmatter gives a rule or a finding on one of its lines': fc.property(frontmatter, (front) => {
    const text = `---\n${front}\n---\nMessage`;
    promptly(() => {
      const { rule, remarks = [] } = compileRule('rule', 'r', text);
      ok(rule);
      for (const { line } of remarks) ok(line >= 1 && line <= text.split(/\r\n|\r|\n/).length);
    });
  }),

  'any regex gives a fault or one that runs, and its literals never hide a match': fc.property(
    regex,
    subject,
    fc.boolean(),
    (text, value, ignoreCase) =>
      promptly(() => {
        const result = translateRegex(text, ignoreCase);
        if (!('fault' in result)) equal(search([result], value), search([{ ...result, literals: undefined }], value));
      }),
  ),

  'any pattern can be tried on any line, and the glance before parsing never hides a match': fc.property(
    pattern,
    shell,
    (text, line) =>
      promptly(() => {
        const tidy = text.trim().replace(/\s+/g, ' ');
        const matches = parseShell(line).commands.some((command) => commandMatches(tidy, command, where));
        ok(!matches || mayRun(tidy, line));
      }),
  ),

  'a command that is quoted as an argument of echo never matches': fc.asyncProperty(
    shell,
    shell,
    fc.boolean(),
    async (before, after, double) => {
      const text = `${before}; git push -f; ${after}`;
      const quoted = double ? `"${text.replace(/["$`\\]/g, '\\$&')}"` : shellQuote(text);
      equal(
        (await judge([compiled('---\nevent: bash\naction: block\ncommand: git push\n---\n')], `echo ${quoted}`))
          .decision,
        'none',
      );
    },
  ),

  'disable, then enable, gives back the same bytes': fc.property(ruleFile, encoded, (text, save) => {
    const original = save(text);
    const file = decode(original);
    const off = decode(file.encode(toggled(file.text, false)));
    equal(compileRule('context', 'edit-pre', off.text).rule.enabled, false);
    deepStrictEqual(off.encode(toggled(off.text, true)), original);
  }),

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
