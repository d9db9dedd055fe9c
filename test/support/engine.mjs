// The engine in this process, in an imaginary project: for tests with hundreds of inputs.

import { decide } from '../../src/engine/decide.ts';
import { assumedGit } from '../../src/engine/git-fields.ts';
import { entryWith } from '../../src/engine/history.ts';
import { decisionOf } from '../../src/engine/verdict.ts';
import { toEvent } from '../../src/hosts/claude/payload.ts';
import { compileAndLint } from '../../src/lint/compile-and-lint.ts';
import { machineFacts } from '../../src/world/machine-facts.ts';
import { imaginaryDisk } from '../../src/world/real-disk.ts';

export const ROOT = '/home/user/project';

export function compileText(text, name = 'r') {
  return compileAndLint({ kind: 'rule', name }, Buffer.from(text));
}

export function compiled(text, name = 'r') {
  const { rule, diagnostics } = compileText(text, name);
  if (diagnostics) throw new Error(`${name}: ${diagnostics[0].message}`);
  return { ...rule, scope: 'user', file: `/rules/${name}`, root: ROOT };
}

/** The verdict on a shell line, which is text to match and is never run. */
export async function judge(rules, command, { cwd = ROOT, tool = 'Bash', past = {} } = {}) {
  const facts = machineFacts(ROOT, {
    home: '/home/user',
    env: () => undefined,
    realPath: (path) => path,
    disk: imaginaryDisk(new Map()),
    checkout: () => undefined,
    git: () => assumedGit('topic'),
    past: (span, kind) => (past[`${span}.${kind}`] ?? []).map((text) => entryWith(kind, text, cwd)),
  });
  const world = {
    facts,
    within: (items, work) => items.map(work),
    count: () => 1,
    isCounted: () => false,
    claim: () => true,
  };
  const event = toEvent({ hook_event_name: 'PreToolUse', tool_name: tool, tool_input: { command } }, cwd);
  const verdict = await decide(rules, event, world);
  return { ...verdict, decision: decisionOf(verdict) };
}

/** The lines of a template literal, with `⏎` for a newline inside one. */
export const lines = (strings) =>
  strings.raw[0]
    .trim()
    .split('\n')
    .map((line) => line.trim().replaceAll('⏎', '\n').replaceAll('§', '$'));
