import { type Event, PATCH } from '../../engine/event.ts';
import type { Verdict } from '../../engine/verdict.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { asObject, asString, type JsonObject, own, parseJson } from '../../util/json.ts';
import type { Agent } from '../agent.ts';
import { endOfCommand } from '../claude/completed-call.ts';
import { filled } from '../claude/to-answer.ts';
import { outputText, toolKind } from '../claude/tools.ts';
import type { PortableMessages } from '../portable-messages.ts';
import { asSlashCommand, paragraphs, portableHowTo, portableMessages } from '../portable-messages.ts';
import { patchInput } from '../read-patch.ts';
import { searchTail } from '../search-tail.ts';

// GitHub Copilot CLI. It has Claude Code's names for events and tools, and its own for nearly all else.

/** Copilot hands a stop's reason back as a prompt, and only this tells it from the user's. */
const SENT_BACK = 'Stop hook feedback:\n';
const NOT_TYPED = [SENT_BACK, '<system_notification>'];
const EXIT_CODE = /<[^<>]*exit code (-?\d+)>\s*$/;
const TOOL_NAMES: Record<string, string> = { skill: 'Skill', powershell: 'PowerShell' };

/** For each tool, Claude Code's names for Copilot's arguments. */
const ARGUMENTS: Record<string, Record<string, string>> = {
  Write: { path: 'file_path', file_text: 'content' },
  Edit: { path: 'file_path', old_str: 'old_string', new_str: 'new_string' },
  Read: { path: 'file_path' },
  Grep: { paths: 'path' },
  Glob: { paths: 'path' },
  Agent: { agent_type: 'subagent_type' },
};

export const COPILOT: Agent = { toPayload, toAnswer: answer, howTo: portableHowTo, heartbeat: 'last-run-copilot' };

function toPayload({ transcript_path: transcript, ...received }: JsonObject): JsonObject | undefined {
  const { hook_event_name: name, agent_id: subagent, prompt, source } = received;
  if (name === undefined && received.agentName !== undefined)
    return { ...received, hook_event_name: 'SubagentStart', session_id: received.sessionId };
  if (received.tool_name !== undefined) return { ...received, ...callOf(received) };
  if (name === 'SessionStart') return { ...received, source: source === 'new' ? 'startup' : source };
  if (name === 'Stop')
    return subagent ? undefined : { ...received, last_assistant_message: lastReply(transcript, received.timestamp) };
  if (name !== 'UserPromptSubmit') return received;
  const isTyped = !subagent && !NOT_TYPED.some((start) => String(prompt).startsWith(start));
  return isTyped ? { ...received, prompt: asSlashCommand(prompt) } : undefined;
}

function callOf({ tool_name: name, tool_input: input, tool_result: result }: JsonObject): JsonObject {
  const isPatch = typeof input === 'string' && input.includes('*** Begin Patch');
  const tool = isPatch ? 'Patch' : (own(TOOL_NAMES, String(name)) ?? String(name));
  const { mode } = asObject(input);
  const inBackground = (mode === 'async' || mode === 'background') && { run_in_background: true };
  const call = {
    tool_name: tool,
    tool_aliases: mcpNames(tool),
    tool_input: isPatch ? patchInput(input) : { ...renamed(input, own(ARGUMENTS, tool)), ...inBackground },
    // Copilot gives a call no id, so its two hooks know it by its input.
    tool_use_id: fingerprint(JSON.stringify([name, input])),
  };
  const output = asString(asObject(result).text_result_for_llm);
  if (output === undefined) return call;
  if (toolKind(tool) !== 'bash') return { ...call, tool_response: output };
  const code = EXIT_CODE.exec(output.slice(-200))?.[1];
  return { ...call, ...endOfCommand(output, code === undefined ? undefined : Number(code)) };
}

/** Copilot names an MCP tool `SERVER-TOOL`. Either part may hold hyphens, so each is taken for the boundary in turn. */
function mcpNames(tool: string): string[] {
  return [...tool.matchAll(/-/g)].map(({ index }) => `mcp__${tool.slice(0, index)}__${tool.slice(index + 1)}`);
}

function renamed(input: unknown, names: Record<string, string> = {}): JsonObject {
  return Object.fromEntries(Object.entries(asObject(input)).map(([key, value]) => [own(names, key) ?? key, value]));
}

function inputFor(tool: string, { run_in_background: _, ...input }: JsonObject): unknown {
  const names = Object.entries(own(ARGUMENTS, tool) ?? {}).map(([theirs, ours]) => [ours, theirs]);
  return tool === PATCH ? input.patch : renamed(input, Object.fromEntries(names));
}

/** The transcript is up to date once it has the row for this very hook. */
function lastReply(transcript: unknown, time: unknown): string {
  const ownRow = `"timestamp":${Date.parse(String(time))}`;
  let reply = '';
  searchTail(asString(transcript) ?? '', (lines) => {
    for (const line of lines) {
      if (line.includes(ownRow) && line.includes('"agentStop"')) return true;
      const { type, data } = asObject(line.includes('"assistant.message"') && parseJson(line.toString()));
      if (type === 'assistant.message') reply = asString(asObject(data).content) ?? '';
    }
    return undefined;
  });
  return reply;
}

function answer(verdict: Verdict, event: Event): JsonObject | undefined {
  const words = portableMessages(verdict, event);
  const { decision, reason } = words;
  // Copilot shows the user nothing of an answer.
  const { notices } = verdict;
  const context = paragraphs(words.context, notices.length > 0 && `Tell the user:\n${paragraphs(...notices)}`);
  if (event.stage === 'before') return answerBefore({ ...words, context }, verdict, event);
  if (event.ending) {
    const said = decision === 'halt' ? '' : paragraphs(reason, words.context);
    return said ? { decision: 'block', reason: SENT_BACK + said } : undefined;
  }
  if (event.subjects.prompt && reason) return { decision: 'block', reason };
  if (!event.can.includes('context')) return undefined;
  const modifiedResult = verdict.output && { resultType: 'success', textResultForLlm: outputText(verdict.output) };
  return filled({ additionalContext: paragraphs(reason, context), modifiedResult });
}

function answerBefore(
  { decision, reason, context }: PortableMessages,
  verdict: Verdict,
  event: Event,
): JsonObject | undefined {
  const isRefused = decision === 'block' || decision === 'halt';
  // A call that names the sandbox may be asking to leave it.
  const isUndecided =
    decision === 'none' || (decision === 'allow' && /sandbox/i.test(Object.keys(asObject(event.input)).join()));
  const specific = filled({
    ...(!isUndecided && { permissionDecision: isRefused ? 'deny' : decision, permissionDecisionReason: reason }),
    additionalContext: context,
    updatedInput: isRefused || !verdict.input ? undefined : inputFor(event.tool ?? '', asObject(verdict.input)),
  });
  return specific && { hookSpecificOutput: { hookEventName: event.name, ...specific } };
}
