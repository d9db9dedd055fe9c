import { cases } from '../support/harness.mjs';
import { it } from '../support/say.mjs';

cases([
  it(
    'plugin new makes a plugin that lints clean, and never overwrites',
    {},
    {
      cli: ['plugin', 'new', 'team-tools'],
      check: (_, box) => JSON.parse(box.read('team-tools/.claude-plugin/plugin.json')).name === 'team-tools',
    },
    { cli: ['lint', 'team-tools', '--strict'] },
    { cli: ['plugin', 'new', 'team-tools'], exit: 1 },
  ),
]);
