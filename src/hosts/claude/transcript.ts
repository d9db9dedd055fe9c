// The one reader of Claude Code's session transcripts. It streams, and skips torn lines and rows that it does not know.

import { join } from 'node:path';
import { listDir } from '../../util/files.ts';
import { asArray, asObject, asString, type JsonObject, parseJson } from '../../util/json.ts';
import { readLines } from '../../util/lines.ts';
import { isTaskNotice } from './payload.ts';
import { outputText, toolKind } from './tools.ts';
import { trackBranches } from './track-branches.ts';

interface TranscriptRow {
  time: number;
  cwd: string;
  branch: string | undefined;
  /** The row as it is stored. */
  line: string;
}

export interface ToolCall extends TranscriptRow {
  kind: 'call';
  id: string;
  tool: string;
  input: JsonObject;
}

export interface ToolResult extends TranscriptRow {
  kind: 'result';
  call: ToolCall;
  failed: boolean;
  /** The tool's own output if the row has it, or else what the model was shown. */
  output: () => unknown;
}

/** `typed` is what the user said in mid-turn, and `notice` the end of a background task. */
export interface Utterance extends TranscriptRow {
  kind: 'prompt' | 'typed' | 'reply' | 'notice';
  text: string;
  /** For a prompt after a rewind: the time of the first prompt that was taken back. */
  rewindsTo?: number;
}

export type Step = ToolCall | ToolResult | Utterance;

const RESULT_MARKER = Buffer.from('"tool_use_id"');
const HOOK_REFUSAL = /"(?:content|text)": ?"(?:<tool_use_error>)?(?:PreToolUse:\S+ hook |\[[^\]"]+\] )/;
const WRITTEN_BY_HOST =
  /^\s*(?:<(?:local-command-|bash-|system-reminder|teammate-message|ci-monitor-event)|\[Request interrupted)/;
/** Of `queued_command` and `queue-operation`. */
const MID_TURN_MARKER = Buffer.from('"queue');
const ROW_START = /^\{(?:\s*"\w+": ?(?:"[^"\\]*"|[\w.]+),)*?\s*"(?:type": ?"([\w-]+)"|(message|attachment)":)/;

/** A transcript, then those of its subagents. */
export function withSubagents(transcript: string): string[] {
  const under = (dir: string): string[] =>
    listDir(dir).flatMap((entry) => {
      if (entry.isDirectory()) return under(join(dir, entry.name));
      return entry.name.endsWith('.jsonl') ? [join(dir, entry.name)] : [];
    });
  return [transcript, ...under(join(transcript.replace(/\.jsonl$/, ''), 'subagents'))];
}

/** What happened in a transcript, in order. With `only`, Claude's prose and all other tools' calls are skipped unparsed. */
export function* readSteps(file: string, only?: readonly string[]): Generator<Step> {
  const open = new Map<string, ToolCall>();
  const namesTool = only?.length ? new RegExp(`"(?:${only.join('|')})"`) : undefined;
  const branches = trackBranches();
  const queue: Utterance[] = [];
  for (const line of readLines(file)) {
    const head = line.toString('latin1', 0, 400);
    const role = roleOf(line, head);
    branches.add(head);
    if (!role && (line.length < 20_000 ? line : line.subarray(0, head.length)).includes(MID_TURN_MARKER))
      yield* midTurn(line.toString(), queue);
    const isWanted = (): boolean =>
      role === 'user' ? mayConcern(line, open) : namesTool?.test(line.toString('latin1')) === true;
    if (!role || (only && !isWanted())) continue;
    const text = line.toString();
    const row = asObject(parseJson(text));
    if (row.type !== role || row.isMeta || row.isCompactSummary) continue;
    for (const step of stepsOf(row, rowOf(row, text), open)) {
      if (step.kind === 'prompt') step.rewindsTo = branches.startTurn(step.time, row.parentUuid === null);
      yield step;
    }
  }
  yield* queue.filter(({ text }) => isFromUser(text));
}

function rowOf(row: JsonObject, line: string): TranscriptRow {
  return {
    time: Date.parse(String(row.timestamp)) || 0,
    cwd: asString(row.cwd) ?? '',
    branch: asString(row.gitBranch),
    line,
  };
}

/** Older versions show a message typed in mid-turn only in the queue: one that is dequeued becomes a prompt instead. */
function midTurn(line: string, queue: Utterance[]): Utterance[] {
  const row = asObject(parseJson(line));
  const { type, prompt, origin, commandMode = 'prompt' } = asObject(row.attachment);
  const text = outputText(prompt ?? row.content);
  const step: Utterance = { ...rowOf(row, line), kind: 'typed', text };
  if (row.operation === 'enqueue') queue.push(step);
  if (row.operation === 'popAll') queue.length = 0;
  const taken = row.operation === 'dequeue' || row.operation === 'remove' ? queue.shift() : undefined;
  if (taken) return row.operation === 'remove' && isFromUser(taken.text) ? [taken] : [];
  if (type !== 'queued_command') return [];
  if (isTaskNotice(text)) return [{ ...step, kind: 'notice' }];
  const isHuman = origin === undefined ? commandMode === 'prompt' : asObject(origin).kind === 'human';
  return isHuman && !row.isSidechain && isFromUser(text) ? [step] : [];
}

/** Whether a call that failed was run, and not refused. */
export function hasRun({ call, output }: ToolResult): boolean {
  return toolKind(call.tool) === 'bash' && /^(?:Error: )?Exit code \d/.test(outputText(output()));
}

/** False for a row that holds only results of calls that are not awaited. */
function mayConcern(line: Buffer, open: Map<string, ToolCall>): boolean {
  if (!line.includes(RESULT_MARKER)) return true;
  for (const id of open.keys()) if (line.includes(id)) return true;
  return false;
}

function* stepsOf(row: JsonObject, at: TranscriptRow, open: Map<string, ToolCall>): Generator<Step> {
  const { time, cwd, branch, line } = at;
  const { content } = asObject(row.message);
  const blocks: JsonObject[] =
    typeof content === 'string' ? [{ type: 'text', text: content }] : asArray(content).map(asObject);
  const text = blocks.flatMap((block) => (block.type === 'text' ? (asString(block.text) ?? []) : [])).join('\n');
  if (text && row.type === 'assistant') yield { time, cwd, branch, line, kind: 'reply', text };
  else if (isTaskNotice(text)) yield { time, cwd, branch, line, kind: 'notice', text };
  else if (text && !row.isSidechain && isFromUser(text) && !blocks.some(({ type }) => type === 'tool_result')) {
    yield { time, cwd, branch, line, kind: 'prompt', text: asTyped(text) };
  }
  for (const block of blocks) {
    if (block.type === 'tool_use') {
      const [id, tool] = [String(block.id), String(block.name)];
      const call: ToolCall = { time, cwd, branch, line, kind: 'call', id, tool, input: asObject(block.input) };
      open.set(call.id, call);
      yield call;
    }
    const call = block.type === 'tool_result' ? open.get(String(block.tool_use_id)) : undefined;
    if (!call) continue;
    open.delete(call.id);
    const output = (): unknown => row.toolUseResult ?? block.content;
    yield { time, cwd, branch, line, kind: 'result', call, failed: block.is_error === true, output };
  }
  const isBesideResult =
    text && row.type === 'user' && !row.isSidechain && blocks.some(({ type }) => type === 'tool_result');
  if (isBesideResult && isFromUser(text)) yield { time, cwd, branch, line, kind: 'typed', text };
}

/** The conversation's own lines, joined into pieces of a few megabytes: no system prompt, tool definitions or hook feedback. */
export function* conversationText(transcript: string): Generator<string> {
  let piece = '';
  for (const file of withSubagents(transcript)) {
    for (const line of readLines(file)) {
      if (!roleOf(line)) continue;
      const text = line.toString();
      if (/"isMeta": ?true/.test(text) || (/"is_error": ?true/.test(text) && HOOK_REFUSAL.test(text))) continue;
      piece += `${text}\n`;
      if (piece.length < 4_000_000) continue;
      yield piece;
      piece = '';
    }
  }
  yield piece;
}

/** Tells conversation rows from the rest by their first keys, as parsing a row costs far more than skipping it. */
function roleOf(line: Buffer, head = line.toString('latin1', 0, 400)): 'user' | 'assistant' | undefined {
  const [, type, key] = ROW_START.exec(head) ?? [];
  const role = key === 'message' ? /"role": ?"(\w+)"/.exec(head)?.[1] : (type ?? key);
  const known = role ?? asObject(parseJson(line.toString())).type;
  return known === 'user' || known === 'assistant' ? known : undefined;
}

function isFromUser(text: string): boolean {
  return !isTaskNotice(text) && !WRITTEN_BY_HOST.test(text);
}

/** A slash command is stored as markup. */
function asTyped(text: string): string {
  const name = text.startsWith('<command-') ? /<command-name>(.*?)<\/command-name>/.exec(text)?.[1] : undefined;
  return name ? `${name} ${/<command-args>(.*?)<\/command-args>/s.exec(text)?.[1] ?? ''}`.trim() : text;
}
