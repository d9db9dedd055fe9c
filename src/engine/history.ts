// The history fields: a grid of spans and kinds, over what has happened in a session.

import { shortName } from './event.ts';

/** A prompt, or a tool call that has run. Each key but the first three gives the values of one kind. */
export interface HistoryEntry {
  id: string;
  time: number;
  cwd: string;
  prompt?: string;
  tool?: string;
  skill?: string;
  agent?: string;
  /** A shell line that succeeded, one that failed, or one that was cut off or runs on in the background. */
  command?: string;
  failed?: string;
  started?: string;
  /** Files of the project, but for `reads`. */
  edits?: string[];
  created?: string[];
  reads?: string[];
  /** The place in the line of the last command that changed a file. */
  editsAt?: number;
  tests?: TestRun;
}

/** How the tests of a line came out, and the place of the last command that ran some. */
export interface TestRun {
  passed: boolean;
  at: number;
}

const KINDS = {
  edits: (entry) => entry.edits,
  created: (entry) => entry.created,
  reads: (entry) => entry.reads,
  commands: (entry) => entry.command ?? (entry.tests?.passed ? entry.failed : undefined),
  failed_commands: (entry) => entry.failed ?? (entry.tests?.passed === false ? entry.command : undefined),
  attempts: (entry) => entry.command ?? entry.failed ?? entry.started,
  tools: (entry) => entry.tool,
  skills: (entry) => entry.skill,
  agents: (entry) => entry.agent && [entry.agent, shortName(entry.agent)],
  prompts: (entry) => entry.prompt,
} satisfies Record<string, (entry: HistoryEntry) => string | string[] | undefined>;

export const SPANS = ['session', 'turn', 'since_edit'] as const;

export type Span = (typeof SPANS)[number];
export type HistoryKind = keyof typeof KINDS;

export function partsOfField(field: string): [Span, HistoryKind] {
  return field.split('.') as [Span, HistoryKind];
}

export function valuesIn(entry: HistoryEntry, kind: HistoryKind): string[] {
  return [KINDS[kind](entry) ?? []].flat();
}

/** The entry that holds one value of a kind, for an example. */
export function entryWith(kind: HistoryKind, text: string, cwd: string): HistoryEntry {
  const key =
    { commands: 'command', failed_commands: 'failed', attempts: 'started' }[kind as string] ?? kind.replace(/s$/, '');
  return {
    id: '',
    time: 0,
    cwd,
    ...(['edits', 'created', 'reads'].includes(kind) ? { [kind]: [text] } : { [key]: text }),
  };
}
