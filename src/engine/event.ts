import type { Change, ChangeSet, FileOperation, FileRead, ReportedChange } from './changes/change.ts';
import type { Action, Stage } from './rule.ts';
import type { Dialect } from './shell/shell-line.ts';

/** The field that holds each text that `withOutput` can change. */
export const OUTPUT_PARTS = 'output.parts';

export interface CallResult {
  /** The stage does not say: a host may report a command that exited with an error as a success. */
  succeeded: boolean;
  durationMs?: number;
  /** Whether the field `output` lacks the end of what was printed. */
  isOutputCut(): boolean;
}

/** Something that is happening in a session, in the words that rules use. */
export interface Event {
  /** The host's name for it. */
  name: string;
  /** Each `event:` value that it answers to, with the field that is the main text under that name. */
  subjects: Record<string, string>;
  /** The actions that have an effect on it. */
  can: readonly Action[];
  cwd: string;
  /** The id of the subagent that it happens in, or ''. */
  agent: string;
  tool?: string;
  /** Other spellings of its name, where the agent's own differs from Claude Code's. */
  toolAliases: string[];
  stage?: Stage;
  shell?: Dialect;
  /** Set once a tool has run. */
  result?: CallResult;
  /** Set at the end of a turn or subagent. `resumed`: a hook has already sent Claude back. */
  ending?: { resumed: boolean };
  /** For a permission prompt, the call that it is about. */
  asksAbout?(): Event;
  /** What an editing tool does, and what the host says afterwards that a call did. */
  operations(): FileOperation[];
  reported(): ReportedChange[];
  /** Set where this stands for one file of a call: the file, and what the call does to it unless it only reads. */
  view?: FileRead;
  /** The shell line that such a file is of. */
  whole?: Event;
  change?: Change;
  /** The commit or the diff that the change is part of. */
  set?: ChangeSet;
  /** A field's values, or undefined if the event does not have it. */
  field(name: string): string[] | undefined;
  /** The strings inside a field whose one value is an object in JSON, with their line breaks and quotes as they are. */
  decoded(name: string): string[];
  /** The tool's input and output, opaque to the engine. */
  input: unknown;
  output: unknown;
  withMainText(change: (text: string) => string): Event;
  withOutput(change: (text: string) => string): Event;
}

/** The main text of an event, whichever name a rule knows it by. */
export function mainText(event: Event): string {
  const [field = ''] = Object.values(event.subjects);
  return event.field(field)?.[0] ?? '';
}

/** The file that an editing tool changes. */
export function editedFile(event: Event): string | undefined {
  return event.subjects.file ? event.field('file_path')?.[0] : undefined;
}

/** A command, skill or subagent without its namespace. */
export function shortName(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1).replace(/^\//, '');
}

/** The tool that edits several files in one call. */
export const PATCH = 'Patch';

/** Whether the rules on files judge each of its files as an event of its own. */
export function hasManyFiles({ shell, tool, view }: Event): boolean {
  return shell !== undefined || (tool === PATCH && !view);
}

/** A tool's name, and those that stand for it in a rule. */
export function toolNames({ tool = '', toolAliases }: Event): string[] {
  if (tool === PATCH) return [tool, 'Edit', 'Write'];
  return tool === 'Agent' ? [tool, 'Task'] : [tool, ...toolAliases];
}

export function lineOf(event: Event): string {
  return event.field('command')?.[0] ?? '';
}
