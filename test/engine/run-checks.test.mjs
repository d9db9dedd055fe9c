import { cases } from '../support/harness.mjs';
import { asks, blocks, edit, FOO, holds, it, mine, notRun, rule } from '../support/say.mjs';

const COUNTED = 'run: echo x >> runs';

cases([
  it(
    'a match that every skips runs no check',
    mine(`event: file\nwhen: after\npaths: "*.ts"\nevery: 3\n${COUNTED}`),
    [1, 2, 3].map(() => edit('a.ts')),
    holds('runs', 'x\n'),
    { ...edit('a.ts'), ...holds('runs', 'x\nx\n') },
  ),
  it('every spares no check that guards a call', mine(`${FOO}\nevery: 3\nrun: exit 1`), blocks('foo', 'foo')),
  it(
    'no check runs for a call that a later rule blocks',
    { ...mine(`${FOO}\n${COUNTED}`), ...rule(FOO) },
    blocks({ bash: 'foo', ...notRun('runs') }),
  ),
  it(
    'no check runs for a call that an earlier check has blocked',
    { ...mine(`${FOO}\nrun: exit 1`, 'MSG', 'a'), ...mine(`${FOO}\n${COUNTED}`) },
    blocks({ bash: 'foo', ...notRun('runs') }),
  ),
  it(
    'a check that would halt still runs for a blocked call',
    { ...rule(FOO), ...mine('event: bash\naction: halt\nrun: exit 1') },
    { bash: 'foo', is: 'halt' },
  ),
  it(
    'a check still runs where the call has happened, or the user is only asked',
    {
      ...mine(`event: bash\nwhen: [before, after]\n${COUNTED}`),
      ...rule(`${FOO}\nwhen: after`),
      ...rule('event: bash\naction: ask\npattern: bar', 'X', 'ask'),
    },
    blocks({ bash: 'foo', ...holds('runs', 'x\nx\n') }),
    asks({ bash: 'bar', ...holds('runs', 'x\nx\nx\n') }),
  ),
]);
