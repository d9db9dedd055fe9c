// What Claude Code's editing tools do to a file, and what it reports of a call afterwards.

import type { FileOperation, ReportedChange } from '../../engine/changes/change.ts';
import { PATCH } from '../../engine/event.ts';
import { resolve } from '../../engine/paths.ts';
import { asArray, asObject, asString, type JsonObject } from '../../util/json.ts';
import { patchOperations } from '../read-patch.ts';
import { homeDir } from './dirs.ts';
import { filePaths, newTexts, oldTexts, type ToolUse, toolKind } from './tools.ts';

export function operationsOf({ tool, input, cwd }: ToolUse): FileOperation[] {
  if (tool === PATCH) return patchOperations(asString(input.patch) ?? '', (file) => resolve(cwd, file, homeDir()));
  const [file] = toolKind(tool) === 'file' ? (filePaths(tool, input, cwd) ?? []) : [];
  if (file === undefined) return [];
  const path = resolve(cwd, file, homeDir());
  const [added, removed] = [newTexts(input), oldTexts(input)];
  if (tool === 'Write' && input.old_string === undefined)
    return [{ kind: 'write', path, printed: { text: added.join(''), isExact: true } }];
  const flags = Array.isArray(input.edits) ? input.edits.map(asObject) : [input];
  const edits = added.map((to, i) => ({ from: removed[i] ?? '', to, all: flags[i]?.replace_all === true }));
  return [{ kind: 'replace', path, edits }];
}

export function reportedOf(use: ToolUse, output: unknown): ReportedChange[] {
  const { bashEditDiff, originalFile, type } = asObject(output);
  const [operation] = operationsOf(use);
  if (!operation || use.tool === PATCH) return fromDiff(asObject(bashEditDiff), use.cwd);
  if (type === 'create') return [{ path: operation.path, kind: 'create', original: '' }];
  return originalFile === undefined ? [] : [{ path: operation.path, kind: 'modify', original: asString(originalFile) }];
}

/** Only the first few files come with their hunks. */
function fromDiff({ files, changedFiles, createdFiles, deletedFiles }: JsonObject, cwd: string): ReportedChange[] {
  const detailed = new Map(asArray(files).map((file) => [asObject(file).filePath, asObject(file)]));
  const named = [changedFiles, createdFiles, deletedFiles].flatMap(asArray);
  return [...new Set([...detailed.keys(), ...named])].flatMap((file): ReportedChange[] => {
    if (typeof file !== 'string') return [];
    const { hunks, created, deleted } = detailed.get(file) ?? {};
    const lines = asArray(hunks).flatMap((hunk) => asArray(asObject(hunk).lines).map(String));
    const side = (mark: string): string =>
      lines.flatMap((line) => (line.startsWith(mark) || line.startsWith(' ') ? `${line.slice(1)}\n` : [])).join('');
    const isNew = created === true || asArray(createdFiles).includes(file);
    const parts = lines.length > 0 ? { before: side('-'), after: side('+'), isPart: !isNew } : undefined;
    const kind = isNew ? 'create' : 'modify';
    return [
      {
        path: resolve(cwd, file, homeDir()),
        kind: deleted || asArray(deletedFiles).includes(file) ? 'delete' : kind,
        parts,
      },
    ];
  });
}

/** The payload that a check gets for one file of a shell line: that of the file's own Write, or Read. */
export function asFilePayload(payload: JsonObject, path: string, content: string | undefined): JsonObject {
  const call =
    content === undefined
      ? { tool_name: 'Read', tool_input: { file_path: path } }
      : { tool_name: 'Write', tool_input: { file_path: path, content } };
  return { ...payload, ...call, ...(payload.tool_response !== undefined && { tool_response: { filePath: path } }) };
}
