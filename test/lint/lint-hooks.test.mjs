import { cases } from '../support/harness.mjs';
import { handler, hooksOn, it, json, settings } from '../support/say.mjs';

const finds = (code, name, files) =>
  it(`lint finds ${name}`, files, {
    cli: ['lint', ...(code === 'misplaced-component' ? ['p'] : []), '--strict', '--json'],
    exit: 1,
    check: (seen) => json(seen).some((f) => f.file && f.code === code),
  });

cases([
  ...Object.entries({
    'larger than 4 MB': `{"a": "${'x'.repeat(5 << 20)}"}`,
    'nested too deeply': '['.repeat(100_000),
  }).map(([cause, text]) =>
    it(
      `a settings file that is ${cause} is refused by name`,
      { '.claude/settings.json': text },
      { cli: ['lint'], exit: 1, prints: ['settings.json:1', cause] },
    ),
  ),
  it(
    'lint finds nothing in sound settings',
    settings({
      PostToolUse: [{ matcher: 'Edit|Write|mcp__.*', hooks: [handler('echo "$CLAUDE_PROJECT_DIR"', { timeout: 30 })] }],
    }),
    { cli: ['lint', '--strict'] },
  ),
  finds(
    'unknown-event',
    'an event that does not exist',
    settings({ AssistantResponseComplete: [{ hooks: [handler('true')] }] }),
  ),
  finds(
    'bad-matcher',
    'an expression for a matcher',
    settings({ PreToolUse: [{ matcher: 'tool == "Bash"', hooks: [handler('true')] }] }),
  ),
  finds(
    'bad-matcher',
    'a permission rule for a matcher',
    settings({ PreToolUse: [{ matcher: 'Write(./config/*)', hooks: [handler('true')] }] }),
  ),
  finds(
    'bad-hook-shape',
    'a command outside its hooks list',
    settings({ PreToolUse: [{ matcher: 'Bash', command: 'true' }] }),
  ),
  finds(
    'missing-script',
    'a missing script',
    settings({ Stop: [{ hooks: [handler('"$CLAUDE_PROJECT_DIR"/.claude/hooks/gone.sh')] }] }),
  ),
  finds(
    'unset-variable',
    'a variable that Claude Code never sets',
    settings({ PostToolUse: [{ hooks: [handler('echo "$CLAUDE_FILE_PATH"')] }] }),
  ),
  finds(
    'timeout-in-ms',
    'a timeout in milliseconds',
    settings({ Stop: [{ hooks: [handler('true', { timeout: 30000 })] }] }),
  ),
  finds(
    'unread-file',
    'hooks in a file that Claude Code never reads',
    settings({ Stop: [{ hooks: [handler('true')] }] }, '.claude/hooks.json'),
  ),
  finds('misplaced-component', 'components inside .claude-plugin', {
    'p/.claude-plugin/plugin.json': { json: { name: 'p', version: '1.0.0', description: 'd' } },
    'p/README.md': 'p',
    'p/.claude-plugin/commands/a.md': 'a',
  }),
  it(
    'lint finds exit 1 in a guard',
    { ...hooksOn('PreToolUse', handler('"$CLAUDE_PROJECT_DIR"/g.sh')), 'g.sh': { script: 'exit 1' } },
    { cli: ['lint'], prints: 'exit-does-not-block' },
  ),
  it(
    'lint passes hook commands that only look suspect',
    hooksOn(
      'PostToolUse',
      handler('FILE=$(jq -r .x); npx prettier "$FILE"', { timeout: 3600 }),
      handler('[ -x ./opt.sh ] && ./opt.sh'),
      handler('python3 -m tool'),
    ),
    { cli: ['lint', '--strict'] },
  ),
  it(
    'lint finds a plugin that its marketplace lacks',
    {},
    { cli: ['plugin', 'new', 'm'] },
    { put: { 'm/plugins/b/.claude-plugin/plugin.json': { json: { name: 'b' } } } },
    { cli: ['lint', 'm'], prints: 'unregistered-plugin' },
  ),
]);
