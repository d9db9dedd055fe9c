// Turns a transcript back into the payloads that hooks were, or would have been, sent.

import { basename } from 'node:path';
import { readJson } from '../../util/files.ts';
import { asObject, asString, type JsonObject } from '../../util/json.ts';
import { outputText } from './tools.ts';
import { readSteps, type Step, type ToolCall, type ToolResult } from './transcript.ts';

export function* playBack(file: string, isSubagent: boolean): Generator<[JsonObject, Step]> {
  const type = isSubagent ? asString(asObject(readJson(file.replace(/\.jsonl$/, '.meta.json'))).agentType) : undefined;
  const agent = isSubagent ? { agent_id: basename(file, '.jsonl'), agent_type: type ?? 'general-purpose' } : {};
  const at = (step: Step, name: string, fields: JsonObject): [JsonObject, Step] => [
    { hook_event_name: name, cwd: step.cwd, ...agent, ...fields },
    step,
  ];
  // A reply that no tool call follows is where Claude stopped.
  const stop = (step: Step | undefined): [JsonObject, Step][] =>
    step?.kind === 'reply'
      ? [at(step, isSubagent ? 'SubagentStop' : 'Stop', { last_assistant_message: step.text })]
      : [];

  let previous: Step | undefined;
  for (const step of readSteps(file)) {
    if (step.kind === 'typed' || step.kind === 'notice') continue;
    if (!previous) yield isSubagent ? at(step, 'SubagentStart', {}) : at(step, 'SessionStart', { source: 'startup' });
    if (step.kind === 'prompt') {
      yield* stop(previous);
      yield at(step, 'UserPromptSubmit', { prompt: step.text });
      const [, name, args] = /^\/([\w:.-]+)(?:\s+(.*))?$/s.exec(step.text) ?? [];
      if (name)
        yield at(step, 'UserPromptExpansion', { command_name: name, command_args: args ?? '', prompt: step.text });
    } else if (step.kind === 'call') yield at(step, 'PreToolUse', callFields(step));
    else if (step.kind === 'result') yield [{ ...agent, ...resultPayload(step) }, step];
    previous = step;
  }
  yield* stop(previous);
}

export function resultPayload({ call, failed, output }: ToolResult): JsonObject {
  const ending = failed
    ? { hook_event_name: 'PostToolUseFailure', error: outputText(output()) }
    : { hook_event_name: 'PostToolUse', tool_response: output() };
  // A result's row has the folder that a `cd` in the line has led to.
  return { cwd: call.cwd, ...callFields(call), ...ending };
}

function callFields({ tool, input, id }: ToolCall): JsonObject {
  return { tool_name: tool, tool_input: input, tool_use_id: id };
}
