import { asArray, asObject, parseJson } from '../../util/json.ts';
import { readLines } from '../../util/lines.ts';
import { outputText } from './tools.ts';
import type { ToolResult } from './transcript.ts';

const DECLINED =
  /^(?:Error: )?(?:The user doesn't want to proceed|User rejected tool use|Permission for this tool use was denied)/;

/** What became of a call, by the transcript from an offset on. `declined` is by the user. Undefined until it says. */
export function fateOf(id: string, transcript: string, offset: number): 'ran' | 'declined' | 'refused' | undefined {
  for (const line of readLines(transcript, offset)) {
    const content = line.includes(id) ? asObject(asObject(parseJson(line.toString())).message).content : undefined;
    const result = asArray(content)
      .map(asObject)
      .find((block) => block.tool_use_id === id);
    if (!result) continue;
    const text = outputText(result.content);
    if (result.is_error !== true || text.startsWith('Exit code')) return 'ran';
    return DECLINED.test(text) ? 'declined' : 'refused';
  }
  return undefined;
}

/** The words with which the user refused a call. */
export function refusalWords(result: ToolResult): string | undefined {
  const { content } = result.failed ? asObject(asObject(parseJson(result.line)).message) : {};
  const text = outputText(
    asArray(content)
      .map(asObject)
      .find((block) => block.tool_use_id === result.call.id)?.content,
  );
  return DECLINED.test(text) ? /the user said:\s*([\s\S]+?)(?:\n\nNote: [\s\S]*)?$/.exec(text)?.[1] : undefined;
}
