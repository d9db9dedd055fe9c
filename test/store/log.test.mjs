import { expect, test } from 'vitest';
import { scrub } from '../../src/util/scrub.ts';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { blocks, FOO, it, json, passes, rule } from '../support/say.mjs';

cases([
  it(
    'the log keeps firings, and no secrets',
    rule(FOO, 'MSG', 'no-foo'),
    blocks(`TOKEN=ghp_${'a1'.repeat(18)} foo`),
    passes('bar'),
    { cli: ['log', '--json'], check: (seen) => json(seen).length === 1 && json(seen)[0].rule === 'no-foo' },
    { sh: '! grep -rq ghp_a1a1a1a1 ~/.claude/hookify-state' },
    { cli: ['stats'], prints: 'no-foo' },
  ),
]);

test.each([
  ['export API_KEY="a b" && x', 'export API_KEY=[redacted] && x'],
  ['curl -H "Authorization: Bearer abc" -u me:pw', 'curl -H "Authorization: Bearer [redacted] -u me:[redacted]'],
  ['psql postgres://me:pw@host/db --password pw', 'psql postgres://me:[redacted]@host/db --password [redacted]'],
  [`{"client_secret": "x"} sk-${'a'.repeat(20)}`, '{"client_secret": [redacted]} [redacted]'],
  ['git commit -m "fix the token parser" --author=me', 'git commit -m "fix the token parser" --author=me'],
])('the log keeps %j as %j', (line, expected) => expect(scrub(line)).toBe(expected));

test('the log is bounded', async () => {
  const box = sandbox({
    ...rule(FOO),
    '~/.claude/hookify-state/log.jsonl': 'x'.repeat(2 ** 20 + 1),
    '~/.claude/hookify-state/log.old.jsonl': 'oldest',
  });
  await perform(box, { bash: 'foo' });
  expect(box.read('~/.claude/hookify-state/log.jsonl').length).toBeLessThan(500);
  expect(box.read('~/.claude/hookify-state/log.old.jsonl')).not.toContain('oldest');
});
