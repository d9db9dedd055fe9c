import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { sandbox } from '../support/harness.mjs';
import { powerShell } from '../support/on-demand.mjs';
import { FOO, rule } from '../support/say.mjs';

test.each([
  ['by its value', PLUGIN_ROOT],
  ['as a variable', '${env:CLAUDE_PLUGIN_ROOT}'],
])("PowerShell runs the hooks line and gets the hook's answer, with the plugin's folder put in %s", (_, root) => {
  const box = sandbox(rule(FOO));
  const line = box.hooks.PreToolUse[0].command.replaceAll('${CLAUDE_PLUGIN_ROOT}', () => root);
  const call = { hook_event_name: 'PreToolUse', cwd: box.project, tool_name: 'Bash', tool_input: { command: 'foo' } };
  const { PATH, DOTNET_ROOT } = process.env;
  const env = { PATH, DOTNET_ROOT, HOME: box.home, CLAUDE_PLUGIN_ROOT: PLUGIN_ROOT, POWERSHELL_TELEMETRY_OPTOUT: '1' };
  const args = ['-NoProfile', '-NonInteractive', '-Command', line];
  const answer = JSON.parse(execFileSync(powerShell(), args, { env, input: JSON.stringify(call) }));
  expect(answer.hookSpecificOutput.permissionDecision).toBe('deny');
});
