// What tests start from: a sandbox that cleans up after itself, cases as tests, and sessions of the real Claude Code.
import fc from 'fast-check';
import { expect, inject, onTestFinished, test } from 'vitest';
import { PLUGIN_ROOT, session, shown } from './claude.mjs';
import { play } from './play.mjs';
import { SEED } from './properties/kit.mjs';
import { Sandbox } from './sandbox.mjs';

const Box = inject('inProcess') ? (await import('./in-process.mjs')).InProcessSandbox : Sandbox;

export function sandbox(files = {}) {
  const box = new Box(PLUGIN_ROOT);
  onTestFinished(() => box.dispose());
  box.put(files);
  return box;
}

export function cases(list) {
  for (const { name, files, steps } of list)
    test(name, async () => expect(await play(sandbox(files), steps)).toBeUndefined());
}

/** A test for each property. */
export function properties(named, numRuns = 500) {
  for (const [name, property] of Object.entries(named)) test(name, () => fc.assert(property, { seed: SEED, numRuns }));
}

export function hookify(box, args, options) {
  return box.runCli(args, options);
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
