import type { Change } from './changes/change.ts';
import type { Event } from './event.ts';
import type { Action, Rule } from './rule.ts';

export type Decision = 'halt' | 'block' | 'ask' | 'allow' | 'none';

export interface Verdict {
  firings: Firing[];
  /** What hookify itself has to say: about setup, strict mode, or a file that was just saved. */
  ownMessages: Message[];
  /** What the user alone should know. */
  notices: string[];
  /** The tool's new input or output, if a rule changed it. */
  input?: unknown;
  output?: unknown;
  /** The event with that input. */
  event?: Event;
  /** The stop rules that may send Claude back no more, and still fire. */
  unmet?: Rule[];
  /** Why each rule that listened did not fire. */
  misses: Map<Rule, Miss>;
}

export interface Miss {
  why: string;
  /** `unrelated`: the rule came nowhere near. `known-later`: it needs what only the call's result shows. */
  code?: 'unrelated' | 'known-later' | 'out-of-time';
}

export interface Message {
  action: Action;
  /** Headed by the name of who says it; '' if `once` or `every` keeps it back. */
  text: string;
}

export interface Firing extends Message {
  rule: Rule;
  /** The rule's own message, with its placeholders filled in. */
  message?: string;
  /** What it fired on, for the log. */
  subject: string;
  /** The changes that Claude is told to undo. */
  toUndo?: Change[];
  /** The text that it is about, in a file, and how often the file held that before the change. */
  about?: { path: string; text: string; before: number };
}

const STRONGEST_FIRST = ['halt', 'block', 'ask', 'allow'] as const;

export function emptyVerdict(): Verdict {
  return { firings: [], ownMessages: [], notices: [], misses: new Map() };
}

export function messagesOf({ firings, ownMessages }: Verdict): (Firing | Message)[] {
  return [...firings, ...ownMessages];
}

export function decisionOf(verdict: Verdict): Decision {
  const messages = messagesOf(verdict);
  return STRONGEST_FIRST.find((decision) => messages.some(({ action }) => action === decision)) ?? 'none';
}

/** Whether a rule sends Claude back, at a stop. */
export function sendsBack(verdict: Verdict): boolean {
  return (
    decisionOf(verdict) !== 'halt' && verdict.firings.some(({ action }) => action === 'block' || action === 'context')
  );
}
