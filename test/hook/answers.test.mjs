import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EVENTS } from '../../src/hosts/claude/events.ts';
import { cases, sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { asks, BLOCK, blocks, FOO, it, passes, quiet, rule, start, tells, text, warns } from '../support/say.mjs';

const context = (name, body = 'MSG') => ({ [`.claude/context/${name}.md`]: body });

cases([
  it(
    'with no rules the hook prints nothing',
    {},
    quiet(
      { bash: 'ls' },
      { read: 'a' },
      { prompt: 'hi' },
      { stop: 'Done.' },
      { event: 'PreCompact', fields: { trigger: 'manual' } },
    ),
  ),
  it(
    "a block tells Claude why, under the rule's name",
    rule(`name: no-foo\n${FOO}`),
    blocks({ bash: 'FOO', model: ['MSG', 'no-foo'] }),
    quiet('bar'),
  ),
  it(
    'a warning reaches Claude and the user once, and approves nothing',
    rule('event: bash\npattern: foo'),
    warns({ bash: 'foo' }),
  ),
  it(
    'an ask shows the user the message',
    rule('event: bash\naction: ask\npattern: foo'),
    asks({ bash: 'foo', user: 'MSG' }),
  ),
  it(
    'a block and a warning both arrive',
    { ...rule(FOO), ...rule('event: bash\npattern: foo', 'OTHER', 'w') },
    blocks({ bash: 'foo', model: ['MSG', 'OTHER'] }),
  ),
  it(
    'context reaches Claude and not the user',
    rule('event: bash\naction: context\ncommand: psql'),
    tells({ bash: 'psql' }),
  ),
  it('halt refuses the call as well as ending the turn', rule('event: bash\naction: halt\ncommand: shutdown'), {
    bash: 'shutdown now',
    is: 'halt',
    user: 'MSG',
  }),
  it(
    'redact hides a secret in the output of Bash and Read',
    rule('event: [bash, read]\naction: redact\npattern: sk-[a-z0-9]{8}'),
    {
      bash: 'env',
      stdout: 'A=sk-abcd1234 B=sk-zzzz9999',
      notModel: 'abcd1234',
      check: ({ output }) => output.stdout === 'A=[redacted] B=[redacted]' && output.interrupted === false,
    },
    { read: 'a', stdout: 'sk-abcd1234', check: ({ output }) => output.file.content === '[redacted]' },
  ),
  it(
    'a long context does not push out a warning',
    { ...context('bash-pre', 'long '.repeat(4000)), ...rule('event: bash\npattern: foo') },
    warns({ bash: 'foo', model: 'bash-pre.md' }),
  ),
  it(
    'context that does not fit is named by path',
    { '.claude/context/session-start.md': 'MSG'.repeat(5000) },
    { ...start(), model: 'session-start.md', notModel: 'MSG' },
  ),
  it(
    'an edit to a rule applies at the next call',
    rule(FOO),
    blocks('foo'),
    { put: rule(`${BLOCK}pattern: bar`) },
    passes('foo'),
    blocks('bar'),
    { put: { '.claude/hookify.r.local.md': null } },
    passes('bar'),
  ),
  it('nothing is written into the project', rule('event: bash\npattern: foo\nonce: turn'), warns({ bash: 'foo' }), {
    sh: '[ "$(find . -name .git -prune -o -type f -print | wc -l)" -eq 1 ]',
  }),
]);

describe('every captured payload', () => {
  const dir = new URL('../fixtures/payloads/', import.meta.url);
  const names = Object.keys(EVENTS).filter((name) => !EVENTS[name].unregistered);
  const runs = Object.fromEntries(
    names.map((name) => [
      `~/.claude/hookify.${name}.md`,
      text(`event: ${name}\nrun: echo "$HOOKIFY_EVENT" > ran; exit 1`),
    ]),
  );
  test.each(fs.readdirSync(dir).filter((name) => name.endsWith('.json')))(
    '%s reaches a rule on its event, and gets a valid answer',
    async (name) => {
      const { cwd, transcript_path, ...fields } = JSON.parse(fs.readFileSync(new URL(name, dir), 'utf8'));
      const box = sandbox(runs);
      const seen = await perform(box, { event: fields.hook_event_name, fields });
      expect(seen).toMatchObject({ faults: [], is: 'pass' });
      const isHostBusiness = /task-notification|internal|Stop\.background/.test(name);
      expect(box.read('ran')).toBe(isHostBusiness ? undefined : `${fields.hook_event_name}\n`);
    },
  );
});
