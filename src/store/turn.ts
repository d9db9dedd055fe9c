// What is kept of a turn for the rules that judge it at its stop: where HEAD was, and the files as they were.

import { asString, type JsonObject } from '../util/json.ts';
import { compareText } from '../util/text.ts';
import { openNotes } from './notes.ts';

/** A file as it was before the turn's first change to it. `id` is its path. */
export type EarlierFile = {
  id: string;
  existed: boolean;
  /** Absent if the change had no text. The text itself is kept only if a rule needs it. */
  digest?: string;
  before?: string;
  /** The change may be someone else's. */
  isUnsure?: boolean;
};

export interface Turn {
  /** The commit that a checkout was at when the turn began. */
  baseOf(top: string): string | undefined;
  keepBase(top: string, commit: string): void;
  files(): EarlierFile[];
  fileAt(path: string): EarlierFile | undefined;
  keepFile(file: EarlierFile): void;
  forget(kind: 'base' | 'file'): void;
}

export function openTurn(session: string): Turn {
  const notes = openNotes(`turn ${session}`);
  return {
    baseOf: (top) => asString(notes.get('base', top)?.commit),
    keepBase: (top, commit) => notes.put('base', { id: top, commit }),
    files: () =>
      notes
        .all('file')
        .filter(isEarlierFile)
        .sort((a, b) => compareText(a.id, b.id)),
    fileAt: (path) => [notes.get('file', path) ?? {}].find(isEarlierFile),
    keepFile: (file) => notes.put('file', file),
    forget: (kind) => notes.clear(kind),
  };
}

function isEarlierFile(note: JsonObject): note is EarlierFile {
  return typeof note.id === 'string' && typeof note.existed === 'boolean' && typeof (note.before ?? '') === 'string';
}
