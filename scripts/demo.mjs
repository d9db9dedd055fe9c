// Runs the real Claude Code against a scripted model, which tries a force push in a scratch folder with no repository.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { session } from '../test/support/claude.mjs';

const COMMAND = 'git push -f origin main';
const RULE = `---
event: bash
command: git push --force|-f
action: block
---
Force pushes rewrite shared history. Use --force-with-lease.
`;

const base = fs.mkdtempSync(path.join(tmpdir(), 'hookify-demo-'));
const section = (title, text) => console.log(`\n${title}\n\n${text.trimEnd().replace(/^/gm, '    ')}`);
try {
  const cwd = path.join(base, 'project');
  fs.mkdirSync(path.join(cwd, '.claude'), { recursive: true });
  fs.writeFileSync(path.join(cwd, '.claude/hookify.no-force-push.md'), RULE);
  section('The rule, in .claude/hookify.no-force-push.md:', RULE);
  section('In the real Claude Code, a scripted model tries:', COMMAND);

  const turns = [{ tool: 'Bash', input: { command: COMMAND } }];
  const { requests, stderr } = await session({ home: path.join(base, 'home'), cwd, prompt: 'Push my branch.', turns });
  const blocks = requests.flatMap(({ body }) => body.messages.flatMap(({ content }) => content));
  const told = blocks.find(({ type }) => type === 'tool_result')?.content;
  if (!String(told).includes('[no-force-push]')) throw new Error(`The command was not blocked: ${told ?? stderr}`);
  section('It is blocked, and Claude is told:', told);
} finally {
  fs.rmSync(base, { recursive: true, force: true });
}
