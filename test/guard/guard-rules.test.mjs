import { cases } from '../support/harness.mjs';
import { asks, FOO, holds, it, quiet, rule } from '../support/say.mjs';

cases([
  it(
    'Claude cannot trust or disable unasked',
    rule(FOO),
    asks('hookify trust --yes', 'cd x && hookify disable r'),
    quiet('hookify list'),
  ),
  it(
    'the user is asked however Claude starts a hookify command that changes something',
    {},
    asks(
      'node "$P/bin/hookify" trust -y',
      'npx hookify untrust',
      'sh -c "hookify config set strict false"',
      'hookify hooks export -o x',
      'hookify $V',
    ),
    quiet(
      'hookify trust --dry-run',
      'hookify config get',
      'hookify new --help',
      'echo hookify trust',
      'hookify explain "hookify trust"',
    ),
  ),
  it(
    'a flag that the hook lets through cannot pass for a value',
    {},
    {
      cli: ['hooks', 'add', '--event', 'Stop', '--command', 'x', '--matcher', '--dry-run'],
      exit: 2,
      ...holds('.claude/settings.local.json', undefined),
    },
  ),
]);
