import { asObject, asString, type JsonObject, parseJson } from '../../util/json.ts';
import { readLines } from '../../util/lines.ts';
import { searchTail } from '../search-tail.ts';

// What only Codex's transcript, the rollout, says.

export function startingFolder(rollout: string): string | undefined {
  for (const line of readLines(rollout)) return asString(contentOf(line).cwd);
  return undefined;
}

export function exitCodeOf(rollout: string, callId: string): number | undefined {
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
