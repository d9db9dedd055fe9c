import type { Event } from './event.ts';
import type { Rule } from './rule.ts';
import type { Dialect, ShellLine } from './shell/shell-line.ts';

/** What matching may ask about the outside. It asks only after a rule's cheap conditions hold. */
export interface Facts {
  home: string;
  env(name: string): string | undefined;
  /** The path with links resolved, whether or not it exists. */
  realPath(path: string): string;
  isFolder(path: string): boolean;
  git(dir: string): { branch: string; isDefault: boolean } | undefined;
  /** The files edited, or the shell lines that succeeded, in a span of the session. */
  past(span: Span, kind: 'edits' | 'commands'): PastCall[];
  /** The skills and commands used in this turn. */
  invoked(): Invocation[];
  /** The conversation's lines, in pieces that fit in memory. */
  transcript(): Iterable<string>;
  /** Within an event, the same line gives the same object, so that its commands can be compared. */
  parseShell(line: string, dialect?: Dialect): ShellLine;
}

export type Span = 'session' | 'turn' | 'since_edit';

export interface PastCall {
  text: string;
  cwd: string;
}

export interface Invocation {
  name: string;
  typed: boolean;
}

/** All that the engine needs for a verdict. The hook passes the real thing; `explain`, `test` and `replay` a dry one. */
export interface World {
  facts: Facts;
  /** Maps the items under the time budget of their rules' repository. An item that runs out of time maps to undefined. */
  within<T extends { rule: Rule }, R>(items: readonly T[], work: (item: T) => R): (R | undefined)[];
  /** Adds one to a counter, once an event, and returns it; or undefined if nothing can be remembered. */
  count(key: string, period: Period): number | undefined;
  /** False if another copy of hookify is handling the same thing for this event. */
  claim(key: string): boolean;
  runCheck(rule: Rule, event: Event): Promise<CheckResult>;
}

/** `context` lasts until the conversation is compacted. */
export type Period = 'session' | 'context' | 'turn';

export interface CheckResult {
  /** `broken`: it could not start, was cut off, or says that something it needs is missing. */
  outcome: 'passed' | 'failed' | 'broken';
  output: string;
}
