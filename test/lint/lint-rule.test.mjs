import { expect, test } from 'vitest';
import { canRunAway } from '../../src/lint/slow-regex.ts';
import { translateRegex } from '../../src/rules/read/translate-regex.ts';
import { compileText } from '../support/engine.mjs';
import { cases } from '../support/harness.mjs';
import { config, FOO, it, json, raw, rule, text, when } from '../support/say.mjs';

const findsInRule = (code, files) =>
  it(`lint finds ${code}`, files, {
    cli: ['lint', '--strict', '--json'],
    exit: 1,
    check: (seen) => json(seen).some((f) => f.file && f.line > 0 && f.code === code && f.message),
  });

cases([
  it('lint finds nothing in a sound rule', rule(FOO), { cli: ['lint', '--strict'] }),
  findsInRule('unknown-event', rule('event: bsah\npattern: x')),
  findsInRule('unknown-key', rule(`${FOO}\nacton: block`)),
  findsInRule('missing-field', rule(`event: bash\nconditions:\n${when('old_text', 'contains', 'x')}`)),
  findsInRule('regex-under-literal', rule(`event: bash\nconditions:\n${when('command', 'contains', raw`rm\s+-rf`)}`)),
  findsInRule('path-as-content', rule(raw`event: file${'\n'}pattern: \.env$`)),
  findsInRule('slow-regex', rule('event: bash\npattern: ^(a+)+$')),
  findsInRule('action-not-possible', rule('event: stop\naction: ask')),
  findsInRule('nothing-to-match', rule('event: bash\naction: block')),
  findsInRule('near-miss-name', { '.claude/hookify-r.md': text(FOO) }),
  findsInRule('undeliverable-context', { '.claude/context/session-end.md': 'Bye' }),
  it('lint finds a misspelled name under disable', config('packs: [git]\ndisable: [git-claen, elsewhere]'), {
    cli: ['lint'],
    prints: ['hookify.yaml:3', '"git-clean"', '1 warning'],
  }),
  it(
    'lint finds files that are nearly where they belong',
    {
      '.claude/rules/hookify.a.md': text(FOO),
      '.claude/context/session_start.md': 'x',
      '.claude/context/architecture.md': 'x',
    },
    { cli: ['lint'], prints: ['hookify.a.md', 'session-start.md', '0 errors, 2 warnings'] },
  ),
  it(
    'the config can tune a lint code to an error, or switch it off',
    { ...rule(`${FOO}\ncolour: red`) },
    { cli: ['lint'] },
    { cli: ['config', 'set', 'lint.unknown-key', 'error'] },
    { cli: ['lint'], exit: 1 },
    { cli: ['config', 'set', 'lint.unknown-key', 'off'] },
    { cli: ['lint', '--strict'] },
  ),
]);

test.each([
  ['event: bash\npattern: a\naction block', 'warning bad-frontmatter 4'],
  ['event: bash\npatern: a', 'error nothing-to-match 3'],
  ['event: bash\npattern: a\nenabled: maybe', 'error bad-value 4'],
  ['event: bash\npattern: *.ts', 'error invalid-regex 3'],
  ['event: bash\nrun: x\ntimeout: 5h', 'error bad-value 4'],
  ['event: bash\nconditions:\n  - field: command', 'error bad-value 4'],
  ['event: bash\npattern: a\naction: blok', 'warning unknown-action 4'],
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
])('the keys %j give the finding: %s', (front, expected) => {
  expect(
    compileText(text(front)).diagnostics.map(({ severity, code, line }) => `${severity} ${code} ${line}`),
  ).toContain(expected);
});

test.each([
  [raw`^(\w+\s?)*$`, true],
  [raw`(a|aa)+b`, true],
  [raw`(.*,)*x`, true],
  [raw`gh\s+(?:-{1,2}[\w-]+(?:[= ]\S+)?\s+)*pr`, true],
  [raw`(\w+\s+)*x`, false],
  [raw`(?:.*\n)*?x`, false],
  [raw`x(a+)+`, false],
])('lint knows whether %s can run away: %s', (pattern, expected) => {
  expect(canRunAway(translateRegex(pattern, true))).toBe(expected);
});
