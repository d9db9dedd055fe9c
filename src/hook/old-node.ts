// On a Node that is too old, this ends the hook before anything else loads. hooks/fast does the same where there is none.
if (Number.parseInt(process.versions.node, 10) < 20) {
  // biome-ignore lint/style/useNodejsImportProtocol: Node 12 does not know the prefix.
  const fs: typeof import('node:fs') = require('fs');
  const { hook_event_name: event, command_name: command = '' } = JSON.parse(fs.readFileSync(0, 'utf8'));
  const said = `hookify cannot run on Node ${process.versions.node}, so no rule is enforced. Install Node 20 or later, and start a new session.`;
  if (event === 'SessionStart') fs.writeSync(1, JSON.stringify({ systemMessage: said }));
  if (event === 'UserPromptExpansion' && command.startsWith('hookify:'))
    fs.writeSync(1, JSON.stringify({ decision: 'block', reason: said }));
  process.exit(0);
}
