import { cases } from '../support/harness.mjs';
import { asks, blocks, config, FOO, it, rule, start } from '../support/say.mjs';

cases([
  ...[
    ['version: 2', 'version'],
    ['version: 1\ntimeout: 5h', '4h'],
    ['version: 1\ntimeout: soon', 'timeout'],
    ['version: 1\npacks: [gti]', 'gti'],
    ['version: 1\nhooks:\n  setup: none.sh', 'none.sh'],
    ['version: 1\nenv: [', 'hookify.yaml'],
  ].map(([yaml, named]) =>
    it(
      `the mistake in the config ${JSON.stringify(yaml)} is named, and rules still hold`,
      { '.claude/hookify.yaml': yaml, ...rule(FOO) },
      { ...start(), user: named },
      blocks('foo'),
    ),
  ),
  it(
    'a config with no-break spaces after its keys is read',
    config('packs:\u00a0[git]\nstrict:\u00a0false'),
    asks('git stash clear'),
  ),
  it(
    'a mistake in the config costs only its own setting',
    config('packs: [git, gti]\nresources: {limits: {memory: 512m}}\ntimout: 5m'),
    asks({
      bash: 'git stash clear',
      user: ['hookify.yaml:2', '"512m" is not a valid amount', 'Did you mean "timeout"'],
    }),
  ),
]);
