import { cases } from '../support/harness.mjs';
import { holds, it, json, SETTINGS } from '../support/say.mjs';

const ODD_LAYOUT = '{\n\t"model": "x",\n\t"permissions": { "allow": ["Read"] }\n}\n';
const saved = (box) => JSON.parse(box.read(SETTINGS));

cases([
  it(
    'permissions add does not add an entry twice',
    { [SETTINGS]: ODD_LAYOUT },
    ...[1, 2].map(() => ({ cli: ['permissions', 'add', 'deny', 'Bash(ssh *)', '--scope', 'project'] })),
    {
      check: (_, box) =>
        saved(box).permissions.deny.join() === 'Bash(ssh *)' && saved(box).permissions.allow.join() === 'Read',
    },
  ),
  it(
    'a dry run prints the diff and changes nothing',
    { [SETTINGS]: '{\n  "a": 1\n}\n' },
    {
      cli: ['permissions', 'add', 'deny', 'Read', '--scope', 'project', '--dry-run'],
      prints: ['-  "a": 1\n+  "a": 1,', '+      "Read"'],
      ...holds(SETTINGS, '{\n  "a": 1\n}\n'),
    },
  ),
  it(
    'permissions list shows what a deny overrides',
    {
      [SETTINGS]: { json: { permissions: { allow: ['Bash(git push origin)', 'Bash(git *)', 'mcp__db__get'] } } },
      '~/.claude/settings.json': { json: { permissions: { deny: ['Bash(git push:*)', 'mcp__db'] } } },
    },
    {
      cli: ['permissions', 'list', '--scope', 'project', '--json'],
      check: (seen) =>
        json(seen)
          .map(({ overriddenBy }) => overriddenBy?.scope)
          .join() === 'user,,user',
    },
    { cli: ['permissions', 'remove', 'deny', 'mcp__db'] },
    { cli: ['permissions', 'list'], notPrints: 'deny mcp__db' },
    { cli: ['permissions', 'add', 'allow', 'Bash(x'], exit: 2 },
  ),
  it(
    'permissions add keeps a comment, and warns that Claude Code ignores the file',
    { [SETTINGS]: '{\n  // mine\n}' },
    {
      cli: ['permissions', 'add', 'ask', 'Read', '--scope', 'project'],
      prints: 'ignores',
      check: (_, box) => box.read(SETTINGS).includes('// mine'),
    },
    { cli: ['lint'], exit: 1, prints: 'bad-settings' },
  ),
]);
