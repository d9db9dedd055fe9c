// Where `claude plugin validate` and `hookify lint` judge the same thing, they agree.
import { expect, test } from 'vitest';
import { claude, PLUGIN_ROOT } from '../support/claude.mjs';
import { hookify, sandbox } from '../support/harness.mjs';

const MANIFEST = { name: 'p', version: '1.0.0', description: 'd', author: { name: 'a' } };
const ENTRY = { name: 'p', source: './' };
const HANDLER = { type: 'command', command: 'true' };
const plugin = (changes, files) => ({ '.claude-plugin/plugin.json': { json: { ...MANIFEST, ...changes } }, ...files });
const market = (changes) =>
  plugin(
    {},
    {
      '.claude-plugin/marketplace.json': {
        json: { name: 'm', owner: { name: 'o' }, metadata: { description: 'd' }, plugins: [ENTRY], ...changes },
      },
    },
  );
const hooks = (events) => plugin({}, { 'hooks/hooks.json': { json: { hooks: events } }, 'a.sh': { script: 'true' } });
const document = (file, frontmatter) => plugin({}, { [file]: `---\n${frontmatter}\n---\nText` });

test.each([
  ['a sound plugin', 'clean', plugin()],
  ['no manifest', 'error', { 'commands/a.md': 'a' }],
  ['a manifest that is not JSON', 'error', { '.claude-plugin/plugin.json': '{' }],
  ...[undefined, 'a b', 'claude-x'].map((name) => [`the name ${name}`, 'error', plugin({ name })]),
  ...['MyPlugin', 'x-claude'].map((name) => [`the name ${name}`, 'warning', plugin({ name })]),
  ...['version', 'description', 'author'].map((key) => [`no ${key}`, 'warning', plugin({ [key]: undefined })]),
  ['a version that is not semver', 'clean', plugin({ version: 'one' })],
  ['an author as a string', 'error', plugin({ author: 'a' })],
  ['a homepage that is no URL', 'error', plugin({ homepage: 'x' })],
  ['an unknown key', 'warning', plugin({ colour: 'red' })],
  ...['./none', 'commands', './../x'].map((commands) => [`commands at ${commands}`, 'error', plugin({ commands })]),
  ['a CLAUDE.md', 'warning', plugin({}, { 'CLAUDE.md': 'x' })],
  ['a command without frontmatter', 'warning', plugin({}, { 'commands/a.md': 'a' })],
  ['frontmatter that is nearly YAML', 'clean', document('commands/a.md', 'description: a: b\nargument-hint: [a] [b]')],
  ['frontmatter that is not YAML', 'error', document('commands/a.md', 'description: [a\n  b: "')],
  ['allowed-tools as a number', 'error', document('commands/a.md', 'description: d\nallowed-tools: 3')],
  ['a skill without a description', 'warning', document('skills/a/SKILL.md', 'name: a')],
  ['an agent without a description', 'warning', document('agents/a.md', 'name: a')],
  ['an unknown event', 'warning', hooks({ Nope: [{ hooks: [HANDLER] }] })],
  ['a Stop hook outside a group', 'warning', hooks({ Stop: [HANDLER] })],
  ['a PreToolUse hook outside a group', 'error', hooks({ PreToolUse: [HANDLER] })],
  ['an unknown type of hook', 'error', hooks({ PreToolUse: [{ hooks: [{ type: 'x' }] }] })],
  [
    'an unquoted plugin root',
    'warning',
    hooks({ Stop: [{ hooks: [{ ...HANDLER, command: '${CLAUDE_PLUGIN_ROOT}/a.sh' }] }] }),
  ],
  ['hooks without their wrapper', 'error', plugin({}, { 'hooks/hooks.json': { json: { Stop: [] } } })],
  [
    'an MCP server with a url and no type',
    'error',
    plugin({}, { '.mcp.json': { json: { mcpServers: { a: { url: 'https://example.com' } } } } }),
  ],
  ['MCP servers without their wrapper', 'clean', plugin({}, { '.mcp.json': { json: { a: { command: 'x' } } } })],
  ['a sound marketplace', 'clean', market()],
  ['no owner', 'error', market({ owner: undefined })],
  ['no marketplace description', 'warning', market({ metadata: undefined })],
  ['a plugin listed twice', 'error', market({ plugins: [ENTRY, ENTRY] })],
  ['a source outside', 'error', market({ plugins: [{ ...ENTRY, source: '../x' }] })],
  ['versions that differ', 'warning', market({ plugins: [{ ...ENTRY, version: '2.0.0' }] })],
])('claude plugin validate and hookify lint agree on %s: %s', async (_, expected, files) => {
  const box = sandbox(files);
  const theirs = await claude(['plugin', 'validate', box.project], box);
  const ours = JSON.parse((await hookify(box, ['lint', '.', '--json'])).stdout).map(({ severity }) => severity);
  const passed = theirs.output.includes('passed with warnings') ? 'warning' : 'clean';
  expect(theirs.exit === 1 ? 'error' : passed).toBe(expected);
  expect(ours.includes('error') ? 'error' : (ours[0] ?? 'clean')).toBe(expected);
});

test.each(['.', '.claude-plugin/plugin.json'])('hookify itself is clean under --strict in both: %s', async (path) => {
  const box = sandbox();
  expect(await claude(['plugin', 'validate', '--strict', `${PLUGIN_ROOT}/${path}`], box)).toMatchObject({ exit: 0 });
  expect(await hookify(box, ['lint', `${PLUGIN_ROOT}/${path}`, '--strict'])).toMatchObject({ exit: 0 });
});
