// Claude Code's tools: which kind each is, and where its input and output keep their texts.
import { asArray, asObject, asString, isObject, type JsonObject } from '../../util/json.ts';

export type ToolKind = 'bash' | 'file' | 'read';

export interface ToolUse {
  tool: string;
  input: JsonObject;
  cwd: string;
}

export const TOOLS: Record<ToolKind, readonly string[]> = {
  bash: ['Bash', 'PowerShell', 'Monitor'],
  file: ['Write', 'Edit', 'MultiEdit', 'NotebookEdit'],
  read: ['Read', 'Glob', 'Grep', 'LS'],
};

export const MAIN_FIELD: Record<ToolKind, string> = { bash: 'command', file: 'new_text', read: 'file_path' };

export function toolKind(tool: string): ToolKind | undefined {
  return (['bash', 'file', 'read'] as const).find((kind) => TOOLS[kind].includes(tool));
}

const NEW_TEXT_KEYS = ['content', 'new_string', 'new_source'];

export function newTexts(input: JsonObject): string[] {
  return editsOf(input).map((edit) => NEW_TEXT_KEYS.map((key) => asString(edit[key])).find(Boolean) ?? '');
}

export function oldTexts(input: JsonObject): string[] {
  return editsOf(input).map((edit) => asString(edit.old_string) ?? '');
}

function editsOf(input: JsonObject): JsonObject[] {
  return Array.isArray(input.edits) ? input.edits.map(asObject) : [input];
}

/** The file that a tool works on. For a search: its folder, and the files that it is narrowed to. */
export function filePaths(tool: string, input: JsonObject, cwd: string): string[] | undefined {
  const file = asString(input.file_path) ?? asString(input.notebook_path);
  if (file !== undefined) return [file];
  if (toolKind(tool) !== 'read') {
    const named = [input.path, input.paths].flat().filter((path) => typeof path === 'string');
    return named.length > 0 ? named : undefined;
  }
  if (Array.isArray(input.path))
    return input.path.flatMap((path) => filePaths(tool, { ...input, path: String(path) }, cwd) ?? []);
  const dir = asString(input.path) ?? cwd;
  const glob = asString(tool === 'Glob' ? input.pattern : input.glob);
  if (!glob || glob.startsWith('!')) return [dir];
  return [dir, /^[/~]/.test(glob) ? glob : `${dir}/${glob}`];
}

/** A copy of the input with its main text changed; for a tool that has none, with every text changed. */
export function changeMainText(tool: string, input: JsonObject, change: (text: string) => string): unknown {
  const keys = { bash: ['command'], file: NEW_TEXT_KEYS, read: ['file_path', 'path'], other: undefined }[
    toolKind(tool) ?? 'other'
  ];
  return mapTexts(input, (text, key) => (!keys || keys.includes(key) ? change(text) : text));
}

/** Keys whose values give an output its shape, or are binary. Changing them would make Claude Code drop the change. */
const STRUCTURAL_KEYS = ['type', 'mode', 'status', 'base64', 'mimeType', 'media_type'];

export function changeOutput(output: unknown, change: (text: string) => string): unknown {
  return mapTexts(output, (text, key) => (STRUCTURAL_KEYS.includes(key) ? text : change(text)));
}

export function outputParts(output: unknown): string[] {
  const parts: string[] = [];
  changeOutput(output, (text) => {
    if (text) parts.push(text);
    return text;
  });
  return parts;
}

export function outputText(output: unknown): string {
  const { file, content, stdout, stderr } = asObject(output);
  const shown = typeof stdout === 'string' ? [stdout, stderr] : (asObject(file).content ?? content ?? output);
  return outputParts(shown).join('\n');
}

function mapTexts(value: unknown, change: (text: string, key: string) => string, key = ''): unknown {
  if (typeof value === 'string') return change(value, key);
  if (Array.isArray(value)) return asArray(value).map((item) => mapTexts(item, change, key));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, mapTexts(item, change, name)]));
}
