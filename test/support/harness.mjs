// What tests start from: a sandbox that cleans up after itself, cases as tests, and sessions of the real Claude Code.
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PLUGIN_ROOT, session, shown } from './claude.mjs';
import { play } from './play.mjs';
import { Sandbox } from './sandbox.mjs';

export function sandbox(files = {}) {
  const box = new Sandbox(PLUGIN_ROOT);
  onTestFinished(() => box.dispose());
  box.put(files);
  return box;
}

export function cases(list) {
  for (const each of list) test(each.name, async () => expect(await play(PLUGIN_ROOT, each)).toBeUndefined());
}

export function hookify(box, args, options) {
  return box.exec(path.join(box.pluginRoot, 'bin/hookify'), args, options);
}

/** A real session in a sandbox. `main` and `subagent` are what each model was shown, request by request. */
export async function live(box, { allow = [], args = [], ...options } = {}) {
  const allowed = allow.length > 0 ? ['--allowedTools', allow.join(',')] : [];
  const result = await session({ home: box.home, cwd: box.project, args: [...allowed, ...args], ...options });
  const of = (kind) => result.requests.filter((request) => request.kind === kind).map(shown);
  const denied = result.stream.flatMap((message) => message.permission_denials ?? []);
  return { ...result, main: of('main'), subagent: of('subagent'), denied, printed: JSON.stringify(result.stream) };
}

export const bash = (command) => ({ tool: 'Bash', input: { command } });
export const write = (box, file, content = 'x\n') => ({ tool: 'Write', input: { file_path: box.path(file), content } });
export const agent = (type = 'general-purpose') => ({
  tool: 'Agent',
  input: { description: 'd', prompt: 'Look around.', subagent_type: type, run_in_background: false },
});
export const count = (text, part) => text.split(part).length - 1;
