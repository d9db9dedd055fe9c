import { join } from 'node:path';
import { type Event, PATCH } from '../../engine/event.ts';
import type { Verdict } from '../../engine/verdict.ts';
import { listDir, readText, targetStats } from '../../util/files.ts';
import { asObject, asString, type JsonObject, parseJson } from '../../util/json.ts';
import { readLines } from '../../util/lines.ts';
import type { Agent } from '../agent.ts';
import { endOfCommand } from '../claude/completed-call.ts';
import { homeDir } from '../claude/dirs.ts';
import { filled } from '../claude/to-answer.ts';
import { outputText } from '../claude/tools.ts';
import type { PortableMessages } from '../portable-messages.ts';
import { asSlashCommand, paragraphs, portableHowTo, portableMessages } from '../portable-messages.ts';
import { patchInput } from '../read-patch.ts';
import { searchTail } from '../search-tail.ts';

// Codex CLI. One unknown field voids a whole answer and lets the call run, so answers use as few as they can.

const ASK_FIRST =
  'This needs the consent of the user, and Codex cannot ask for it. Ask them, and do not work around it.';
const TAKE_CONTEXT = ['SessionStart', 'UserPromptSubmit', 'SubagentStart', 'PreToolUse', 'PostToolUse'];

export const CODEX: Agent = {
  toPayload,
  toAnswer: answer,
  howTo: portableHowTo,
  heartbeat: 'last-run-codex',
  showsNotices: true,
};

function toPayload({ transcript_path: transcript, ...received }: JsonObject): JsonObject | undefined {
  const { hook_event_name: name, tool_name: tool, tool_input: input, tool_response: output, prompt } = received;
  const rollout = asString(transcript) ?? '';
  // `cwd` follows each call, even out of the project.
  const payload = { ...received, prompt_id: received.turn_id, project_dir: startingFolder(rollout) };
  // A subagent's task comes as a prompt too. It is not the user's, and starts no turn.
  if (name === 'UserPromptSubmit')
    return received.agent_id ? undefined : { ...payload, prompt: asSlashCommand(prompt) };
  if (tool === 'apply_patch')
    return { ...payload, tool_name: 'Patch', tool_input: patchInput(asString(asObject(input).command) ?? '') };
  if (tool !== 'Bash' || name !== 'PostToolUse') return payload;
  return { ...payload, ...endOfCommand(outputText(output), exitCodeOf(rollout, String(received.tool_use_id))) };
}

function answer(verdict: Verdict, event: Event): JsonObject | undefined {
  const name = event.stage === 'failure' ? 'PostToolUse' : event.name;
  const words = portableMessages(verdict, event);
  const { own = {}, reason, context = words.context } = decisionFor(words, verdict, event);
  const specific = filled({ ...own, additionalContext: TAKE_CONTEXT.includes(name) ? context : undefined });
  const isHaltedStop = event.ending && words.decision === 'halt';
  return filled({
    ...(reason && { decision: 'block', reason }),
    systemMessage: name === 'SessionEnd' ? undefined : paragraphs(isHaltedStop && words.reason, words.notice),
    hookSpecificOutput: specific && { hookEventName: name, ...specific },
  });
}

function decisionFor(
  { decision, reason, context }: PortableMessages,
  { input, output }: Verdict,
  event: Event,
): { own?: JsonObject; reason?: string; context?: string } {
  const isRefused = decision !== 'none' && decision !== 'allow';
  if (event.stage === 'before') {
    const permissionDecisionReason = paragraphs(reason, decision === 'ask' && ASK_FIRST);
    if (isRefused) return { own: { permissionDecision: 'deny', permissionDecisionReason } };
    // Codex changes an input only with `allow`, which skips none of its own approvals.
    const updatedInput = event.tool === PATCH ? { command: asObject(input).patch } : input;
    return input ? { own: { permissionDecision: 'allow', updatedInput } } : {};
  }
  // A block after a tool takes the place of its output.
  if (event.stage) return { reason: output ? outputText(output) : undefined, context: paragraphs(reason, context) };
  if (event.ending) return decision === 'halt' ? {} : { reason: paragraphs(reason, context) };
  // Codex asks for permission to leave its sandbox, which no rule may grant.
  if (event.asksAbout) return isRefused ? { own: { decision: { behavior: 'deny', message: reason } } } : {};
  return event.subjects.prompt ? { reason } : {};
}

/** Only Codex's transcript, the rollout, has this and a command's exit code. */
function startingFolder(rollout: string): string | undefined {
  for (const line of readLines(rollout)) return asString(contentOf(line).cwd);
  return undefined;
}

function exitCodeOf(rollout: string, callId: string): number | undefined {
  return searchTail(rollout, (lines) => {
    for (const line of lines) {
      const { id, exit_code: code } = asObject(line.includes(callId) && contentOf(line).item);
      if (id === callId && typeof code === 'number') return code;
    }
    return undefined;
  });
}

function contentOf(line: Buffer): JsonObject {
  return asObject(asObject(parseJson(line.toString())).payload);
}

/** When hookify was last installed or updated in Codex, if it is there and enabled. */
export function installedInCodex(): Date | undefined {
  const home = process.env.CODEX_HOME || join(homeDir(), '.codex');
  const config = readText(join(home, 'config.toml')) ?? '';
  const tables = [...config.matchAll(/^\[plugins\.["']hookify@([^"'/\\]+)["']\]([^[]*)/gm)];
  const times = tables
    .filter(([, , keys = '']) => !/^\s*enabled\s*=\s*false/m.test(keys))
    .map(([, marketplace = '']) => join(home, 'plugins', 'cache', marketplace, 'hookify'))
    .flatMap((dir) => listDir(dir).flatMap(({ name }) => targetStats(join(dir, name))?.ctimeMs ?? []));
  return times.length > 0 ? new Date(Math.max(...times)) : undefined;
}
