import type { Printed, SimpleCommand } from '../shell/shell-line.ts';

/** What a call does to one file, whichever tool or program does it. */
export interface Change {
  path: string;
  kind: ChangeKind;
  text: TextKnowledge;
  /** Calling this may read the file. It gives undefined for a change that has no text. */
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
  /** After the call: what was known of it before, and whose work it is. */
  predicted?: TextKnowledge | 'unseen';
  blame?(): Blame;
}

/** `own`: the call alone made it. `mixed`: the file may hold other work too. `unsure`: someone else may have made it. */
export type Blame = 'own' | 'mixed' | 'unsure';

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
  /** The line may write text, and not only move, copy or remove files. */
  hasText: boolean;
  /** The parts of the line that write. */
  words: string;
  /** The paths that those mention, which may hold wildcards, and the paths that they are seen to write. */
  mentions?: string[];
  writes?: string[];
  /** No other program runs in the line. Otherwise only the files that are mentioned count. */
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

/** Spread into a Change that has no text. */
export const NO_TEXT = { text: 'none', texts: () => undefined } as const;

export function kindOf(existed: boolean, exists: boolean): ChangeKind {
  if (!exists) return 'delete';
  return existed ? 'modify' : 'create';
}

export const NO_EFFECTS: FileEffects = { changes: [], touched: [] };

/** The files as they are now, or as an example or a transcript says that they were. */
export interface Disk {
  kind(path: string): 'file' | 'folder' | undefined;
  isLink(path: string): boolean;
  /** Undefined if it is missing, binary or over 5 MB. */
  text(path: string): string | undefined;
  list(dir: string): string[];
  /** The folders in a folder, without links to folders. */
  folders(dir: string): string[];
  /** The files that git tracks at or under a path. */
  tracked(path: string): string[];
  isCommitted(path: string): boolean;
}

const MOST_WALKED = 5000;

/** The file at a path, or the files under it, as far as they are the project's own. */
export function filesAt(path: string, disk: Disk): string[] {
  const files: string[] = [];
  const queue = [path];
  for (let next = queue.pop(); next !== undefined && files.length < MOST_WALKED; next = queue.pop()) {
    const isWalked =
      disk.kind(next) === 'folder' && next.length - path.length < 400 && !/\/(?:\.git|node_modules)$/.test(next);
    if (isWalked) queue.push(...disk.list(next).map((name) => `${next}/${name}`));
    else files.push(next);
  }
  return files;
}

/** The changes of a turn, a commit or a diff. */
export interface ChangeSet {
  changes: Change[];
  /** Every file of the repository that git does not ignore, as the changes leave it. */
  files(): string[];
  text(path: string): string | undefined;
}
