import { cases } from '../support/harness.mjs';
import { asks, BLOCK, blocks, FOO, it, rule, text } from '../support/say.mjs';

const SLOW = `${'a'.repeat(60)}!`;

const stalling = (count) =>
  Object.assign(
    {},
    ...Array.from({ length: count }, (_, i) => rule(`event: bash\npattern: ${'[a'.repeat(120_000)}`, 'X', `a${i}`)),
  );

cases([
  it(
    'files that stall the reader share one limit, and a sound rule after a few of them still holds',
    { ...stalling(5), ...rule(FOO) },
    blocks({ bash: 'foo', user: ['reading it takes too long', 'not been read yet'] }),
  ),
  it(
    'a block rule with a runaway regex asks instead of hanging',
    rule(`name: slow\n${BLOCK}pattern: ^(a+)+$`),
    asks({ bash: SLOW, user: 'slow' }),
  ),
  it(
    'a runaway regex does not keep another rule from blocking',
    { ...rule('event: bash\npattern: ^(a+)+$', 'X', 'a-slow'), ...rule(`${BLOCK}pattern: !$`) },
    blocks(SLOW),
  ),
  it(
    'many slow rules do not starve a sound one',
    {
      ...Object.assign({}, ...[1, 2, 3, 4, 5, 6, 7].map((n) => rule('event: bash\npattern: ^(a+)+$', 'X', `a${n}`))),
      ...rule(`${BLOCK}pattern: !$`),
    },
    blocks({ bash: `${'a'.repeat(60)}!`, user: 'took too long' }),
  ),
  it(
    'a file that is built to stall the reader is refused by name',
    { ...rule(FOO), ...rule(`event: bash\npattern: ${'[a'.repeat(120_000)}`, 'X', 'stall') },
    blocks({ bash: 'foo', user: 'hookify.stall.local.md' }),
    { cli: ['lint'], exit: 1, prints: 'reading it takes too long' },
  ),
  it(
    'a draft that is built to stall the reader is refused',
    {},
    {
      cli: ['new', 'stall'],
      stdin: text(`event: bash\npattern: ${'[a'.repeat(120_000)}`),
      exit: 1,
      prints: 'too intricate',
    },
  ),
]);
