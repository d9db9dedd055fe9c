import type { Printed, SimpleCommand } from '../shell/shell-line.ts';

/** What a call does to one file, whichever tool or program does it. */
export interface Change {
  path: string;
  kind: ChangeKind;
  text: TextKnowledge;
  /** It may read the file. Undefined where there is no text. */
  texts(): Texts | undefined;
  /** The file whose text `before` is, where that is another: this one is its copy. */
  origin?: string;
  /** All that the line writes, where that takes the place of what the file held. */
  written?: string;
  /** The file only takes a program's output. */
  isOutput?: boolean;
  /** It was saved again as it was, as by a `sed -i` that found nothing. No rule judges that, but it is an edit in the history. */
  isIdle?: boolean;
  /** The last command of the line that touches it. */
  command?: SimpleCommand;
  /** After the call: what was known of it before, and whether undoing it could undo somebody else's work. */
  foretold?: TextKnowledge | 'unseen';
  isShared?(): boolean;
}

export type ChangeKind = 'create' | 'modify' | 'delete';

/** `rough`: the line spells it but for some expansions. `later`: it is known once the line has run. `none`: it is moved, copied or logged. */
export type TextKnowledge = 'exact' | 'rough' | 'later' | 'none';

export interface Texts {
  before: string;
  after: string;
  /** These are the parts that change, and not the whole file. */
  isPart?: boolean;
}

/** One step that a call takes on a file. Paths are absolute. */
export type FileOperation = { path: string; command?: SimpleCommand } & (
  | { kind: 'write'; printed?: Printed; append?: boolean }
  | { kind: 'replace'; edits: Replacement[] }
  | { kind: 'copy' | 'move'; from: string; keepsExisting?: boolean }
  | { kind: 'edit' | 'touch' | 'remove' }
);

export interface Replacement {
  from: string;
  to: string;
  all?: boolean;
}

/** What a call does to files, as far as that is known when it is asked. */
export interface FileEffects {
  changes: Change[];
  /** Every file and folder that it writes or removes, be that a Change or not. */
  touched: string[];
  open?: OpenWrite;
  /** After the call: the rules that fired before it. */
  fired?: string[];
}

/** A line writes where nobody can tell beforehand. */
export interface OpenWrite {
  /** The folders that it does so from, and the paths that it names. */
  places: string[];
  /** It may write text, and not only move, copy or remove. */
  hasText: boolean;
  /** The parts of the line that write. Unless they are alone in it, only the files that they name are their doing. */
  words: string;
  isAlone: boolean;
}

/** What the host says that a finished call did to a file. */
export interface ReportedChange {
  path: string;
  kind: ChangeKind;
  /** The whole file as it was. */
  original?: string;
  /** The lines that changed, with those around them. */
  parts?: Texts;
}

export interface FileRead {
  path: string;
  command?: SimpleCommand;
}

export const NO_EFFECTS: FileEffects = { changes: [], touched: [] };

/** The files as they are now, or as an example or a transcript says that they were. */
export interface Disk {
  kind(path: string): 'file' | 'folder' | undefined;
  /** Undefined if it is missing, binary or over 5 MB. */
  text(path: string): string | undefined;
  list(dir: string): string[];
  /** The files that git tracks at or under a path. */
  tracked(path: string): string[];
  isCommitted(path: string): boolean;
}
