import { relative, resolve } from 'node:path';
import picomatch from 'picomatch';
import { normalizePath } from '../engine/paths.ts';
import { parseShell } from '../engine/shell/parse-shell.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import { toolKind } from '../hosts/claude/tools.ts';
import { asObject, asString, type JsonObject } from '../util/json.ts';
import { covers, splitPermission } from './permissions.ts';

/** Whether a hook's `if`, which is spelled like a permission, takes a call. Undefined where that cannot be told. */
export function ifHolds(condition: string, payload: JsonObject, project: string): boolean | undefined {
  const { tool, specifier } = splitPermission(condition) ?? {};
  const [name, input] = [asString(payload.tool_name), asObject(payload.tool_input)];
  if (tool === undefined || name === undefined) return false;
  const isEdit = tool === 'Edit' && toolKind(name) === 'file';
  if (!isEdit && !covers(tool, name)) return false;
  if (specifier === undefined) return true;
  if (name === 'Bash') {
    const { commands, parsed } = parseShell(asString(input.command) ?? '');
    return parsed ? commands.some(({ text }) => covers(condition, `Bash(${text})`)) : undefined;
  }
  const file = asString(input.file_path);
  if (file === undefined) return undefined;
  const glob = specifier.replace(/^~(?=\/)/, () => `/${homeDir()}`);
  if (glob.startsWith('//')) return picomatch.isMatch(file, glob.slice(1), { dot: true });
  const way = normalizePath(relative(project, resolve(project, file)));
  return picomatch.isMatch(way, glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`, { dot: true });
}

/** The fields of a call that an `if` takes. */
export function callFor(condition: string, project: string): JsonObject {
  const { tool, specifier } = splitPermission(condition) ?? {};
  if (!tool || tool.includes('*')) return {};
  const sample = specifier?.replace(/:\*$/, '').replace(/\*+/g, 'x');
  if (sample === undefined) return { tool_name: tool };
  const file_path = resolve(
    project,
    sample.replace(/^~/, homeDir).replace(specifier?.startsWith('/') ? /^\// : /^$/, ''),
  );
  return { tool_name: tool, ...(tool === 'Bash' ? { command: sample } : { file_path }) };
}
