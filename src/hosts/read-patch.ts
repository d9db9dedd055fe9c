import type { FileOperation, Replacement } from '../engine/changes/change.ts';
import type { JsonObject } from '../util/json.ts';

// The patch format that GPT models write, in Codex and in Copilot alike.

/** What a patch says of one file. Paths are as written. */
interface FilePatch {
  does: string;
  path: string;
  movesTo?: string;
  hunks: Replacement[];
}

const HEADER = /^\s*\*\*\* (Add File|Delete File|Update File|Move to): (.+)/;

/** The input of the tool `Patch`, which stands for any agent's. */
export function patchInput(patch: string): JsonObject {
  const paths = readPatch(patch).flatMap(({ path, movesTo }) => (movesTo ? [path, movesTo] : path));
  const marked = (mark: string): string =>
    linesIn(patch)
      .flatMap((line) => (line.startsWith(mark) ? line.slice(1) : []))
      .join('\n');
  return { patch, paths, new_text: marked('+'), old_text: marked('-') };
}

export function patchOperations(patch: string, absolute: (path: string) => string): FileOperation[] {
  return readPatch(patch).flatMap(({ does, hunks, ...named }): FileOperation[] => {
    const [from, path] = [absolute(named.path), absolute(named.movesTo ?? named.path)];
    const write = (text: string, append: boolean): FileOperation => ({
      kind: 'write',
      path,
      printed: { text, isExact: true },
      append,
    });
    if (does === 'Delete File') return [{ kind: 'remove', path }];
    if (does === 'Add File') return [write(hunks.map(({ to }) => to).join(''), false)];
    // A hunk with no line of the file in it goes to the file's end.
    const steps = hunks
      .filter((hunk) => hunk.from !== hunk.to)
      .map((hunk): FileOperation => (hunk.from ? { kind: 'replace', path, edits: [hunk] } : write(hunk.to, true)));
    if (from !== path) return [{ kind: 'move', from, path }, ...steps];
    return steps.length > 0 ? steps : [{ kind: 'touch', path }];
  });
}

function readPatch(patch: string): FilePatch[] {
  const files: FilePatch[] = [];
  for (const line of linesIn(patch)) {
    const [, does, path = ''] = HEADER.exec(line) ?? [];
    const file = files.at(-1);
    const hunk = file?.hunks.at(-1);
    if (does === 'Move to' && file) file.movesTo = path.trim();
    else if (does) files.push({ does, path: path.trim(), hunks: [{ from: '', to: '' }] });
    else if (line.startsWith('@@')) file?.hunks.push({ from: '', to: '' });
    else if (hunk && /^(?:[ +-]|$)/.test(line)) {
      if (!line.startsWith('+')) hunk.from += `${line.slice(1)}\n`;
      if (!line.startsWith('-')) hunk.to += `${line.slice(1)}\n`;
    }
  }
  return files;
}

function linesIn(patch: string): string[] {
  return patch.trim().split(/\r?\n/);
}
