import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, it, passes, rule, start, warns } from '../support/say.mjs';

cases([
  it(
    'once: session speaks once for each agent and session',
    rule('event: bash\npattern: foo\nonce: session'),
    warns('foo'),
    passes('foo'),
    warns({ bash: 'foo', agent: 'coder' }),
    { newSession: true },
    warns('foo'),
  ),
  it(
    'once: turn speaks again after the next prompt',
    rule('event: bash\npattern: foo\nonce: turn'),
    { prompt: 'a' },
    warns('foo'),
    passes('foo'),
    { prompt: 'b' },
    warns('foo'),
  ),
  it(
    'every: 3 speaks on the first match and on the fourth',
    rule('event: bash\npattern: foo\nevery: 3'),
    warns('foo'),
    passes('foo', 'foo'),
    warns('foo'),
  ),
  it('once never lifts a block', rule(`${BLOCK}pattern: foo\nonce: session`), blocks('foo', 'foo')),
  it(
    'once: session speaks again after a compaction',
    rule('event: bash\npattern: foo\nonce: session'),
    warns('foo'),
    passes('foo'),
    start('compact'),
    warns('foo'),
  ),
]);
