import { targetStats } from '../../util/files.ts';
import { asObject, parseJson } from '../../util/json.ts';
import { readLines } from '../../util/lines.ts';

const TAIL_BYTES = [1 << 18, 1 << 23];
const INPUTS = ['input_tokens', 'cache_read_input_tokens', 'cache_creation_input_tokens'];

/** What the model was given for its last reply. Undefined if there is none, or the conversation was compacted since. */
export function contextTokens(transcript: string): number | undefined {
  const size = targetStats(transcript)?.size ?? 0;
  for (const bytes of TAIL_BYTES) {
    let tokens: number | undefined;
    for (const line of readLines(transcript, Math.max(size - bytes, 0))) {
      if (!line.includes('"usage"') && !line.includes('"compact_boundary"')) continue;
      const row = asObject(parseJson(line.toString()));
      const usage = asObject(asObject(row.message).usage);
      const sum = INPUTS.reduce((total, key) => total + (Number(usage[key]) || 0), 0);
      // Claude Code's own error messages are stored as replies that used nothing.
      if (row.subtype === 'compact_boundary' || (sum > 0 && !row.isSidechain)) tokens = sum;
    }
    if (tokens !== undefined || size <= bytes) return tokens || undefined;
  }
  return undefined;
}
