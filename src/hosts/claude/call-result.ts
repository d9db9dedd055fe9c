// Two ways in which Claude Code hides how a command went: it excuses some exit codes, and it cuts long output.

import { readFileSync } from 'node:fs';
import type { CallResult } from '../../engine/event.ts';
import type { Stage } from '../../engine/rule.ts';
import { attempt } from '../../util/errors.ts';
import { targetStats } from '../../util/files.ts';
import { leaveToHook } from '../../util/in-server.ts';
import { asObject, asString, type JsonObject } from '../../util/json.ts';
import { outputText, toolKind } from './tools.ts';

const LARGEST_OUTPUT_BYTES = 16 << 20;
/** A failure's text is the start and the end of its first 30,000 characters. With this gap, more may have followed. */
const FULL_GAP = /\[2\d{4} characters truncated\]/;

export function resultOf(payload: JsonObject, stage: Stage | undefined): CallResult | undefined {
  if (stage !== 'after' && stage !== 'failure') return undefined;
  const { duration_ms: duration, error } = payload;
  // Exit code 1 is excused if the line ends in `grep`, `diff`, `find` or `test`, even if that command never ran.
  const isExcused = shellResponse(payload).returnCodeInterpretation !== undefined;
  return {
    succeeded: stage === 'after' && !isExcused,
    durationMs: typeof duration === 'number' ? duration : undefined,
    isOutputCut: () =>
      shellResponse(payload).persistedOutputPath === undefined
        ? FULL_GAP.test(asString(error) ?? '')
        : savedOutput(payload) === undefined,
  };
}

/** The field `output`. Claude Code saves a long one to a file, and gives the hook only its start. */
export function wholeOutput(payload: JsonObject): string | undefined {
  const output = payload.tool_response ?? payload.error;
  const file = savedOutput(payload);
  if (file === undefined) return output === undefined ? undefined : outputText(output);
  leaveToHook();
  return attempt(() => readFileSync(file, 'utf8')) ?? '';
}

function savedOutput(payload: JsonObject): string | undefined {
  const file = asString(shellResponse(payload).persistedOutputPath);
  const stats = file === undefined ? undefined : targetStats(file);
  return stats?.isFile() && stats.size <= LARGEST_OUTPUT_BYTES ? file : undefined;
}

/** Only the shell tool's response is Claude Code's own. An MCP server could name any file in its response. */
function shellResponse({ tool_name: tool, tool_response: response }: JsonObject): JsonObject {
  return toolKind(String(tool)) === 'bash' ? asObject(response) : {};
}
