import { asObject, asString } from '../../util/json.ts';
import type { ToolUse } from './tools.ts';
import { filePaths, toolKind } from './tools.ts';

/** An edit or a shell line that succeeded: what the history fields are made of. */
export interface CompletedCall {
  id: string;
  kind: 'edits' | 'commands';
  text: string;
  cwd: string;
  time: number;
}

/** What a finished tool call adds to the history. A command that runs on in the background has not succeeded yet. */
export function completedCallOf(
  { tool, input, cwd }: ToolUse,
  output: unknown,
): Pick<CompletedCall, 'kind' | 'text' | 'cwd'> | undefined {
  const kind = toolKind(tool);
  const [file] = kind === 'file' ? (filePaths(tool, input, cwd) ?? []) : [];
  if (file) return { kind: 'edits', text: file, cwd };
  const { backgroundTaskId, interrupted } = asObject(output);
  const unfinished = tool === 'Monitor' || input.run_in_background === true || backgroundTaskId || interrupted;
  const command = kind === 'bash' && !unfinished ? asString(input.command) : undefined;
  return command ? { kind: 'commands', text: command, cwd } : undefined;
}
