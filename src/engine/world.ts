import type { Change, ChangeSet, Disk, FileEffects, FileRead } from './changes/change.ts';
import type { Event } from './event.ts';
import type { HistoryEntry, HistoryKind, Span } from './history.ts';
import type { Rule } from './rule.ts';
import type { Dialect, ShellLine, SimpleCommand } from './shell/shell-line.ts';
import type { Syntax } from './syntax.ts';

/** What matching may ask about the outside. It asks only after a rule's cheap conditions hold. */
export interface Facts {
  home: string;
  env(name: string): string | undefined;
  /** The path with links resolved and `/` as its separator, whether or not it exists. */
  realPath(path: string): string;
  /** The same, but for links inside a repository, which a clone could point anywhere. */
  settledPath(path: string): string;
  disk: Disk;
  syntax: Syntax;
  /** The working tree that a path is in, and its repository's main one. */
  checkout(path: string): { top: string; main: string } | undefined;
  /** Whether a path leads into the project, or into another worktree of it. */
  inProject(path: string): boolean;
  git(path: string): GitState | undefined;
  /** What a call will do to files, or once it has run, what it did. */
  effects(event: Event): FileEffects;
  work: Work;
  /** The size of Claude's context at its last reply. */
  contextTokens?(): number | undefined;
  /** The files whose text a shell line reads. */
  reads(event: Event): FileRead[];
  /** In an example, the value that it gives for a field that would be worked out. */
  stated?(field: string): string[] | undefined;
  /** Whether the session has a note with this key. */
  isNoted(key: string): boolean;
  /** What has happened in the turn, or else in the session, oldest first. It holds at least the edits and this kind. */
  past(span: Span, kind: HistoryKind): HistoryEntry[];
  /** The summary of an earlier session, for `previous_session` or `linked_session`. */
  carried?(field: string): string | undefined;
  /** The config's own patterns for commands that run tests. */
  testCommands: string[];
  /** The skills and commands used in this turn. */
  invoked(): Invocation[];
  /** The conversation's lines, in pieces that fit in memory. */
  transcript(): Iterable<string>;
  /** Within an event, the same line gives the same object, so that its commands can be compared. */
  parseShell(line: string, dialect?: Dialect): ShellLine;
}

export interface GitState {
  /** `HEAD` if it is detached. */
  branch: string;
  isDefault(branch: string): boolean;
  isLinked: boolean;
  hasCommits(): boolean;
  hasBranch(name: string): boolean;
  previousBranch(): string | undefined;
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
  /** Adds to a counter, once an event, and returns it; or undefined if nothing can be remembered. */
  count(key: string, period: Period, times?: number): number | undefined;
  /** Whether a counter has been added to, without adding to it. */
  isCounted(key: string, period: Period): boolean;
  /** False if another copy of hookify is handling the same thing for this event. */
  claim(key: string): boolean;
  runCheck(rule: Rule, event: Event): Promise<CheckResult>;
  judge(rule: Rule, subject: JudgeSubject): Promise<Judgement>;
  howTo: HowTo;
}

/** How the user gives hookify a command in this agent. */
export type HowTo = (command: 'allow' | 'pause' | 'resume' | 'doctor' | 'lint' | 'trust --dry-run') => string;

export interface JudgeSubject {
  /** The event, or the files of it that the rule matched. */
  events: Event[];
  /** The texts that made the rule match. */
  matched: string[];
}

/** `context` lasts until the conversation is compacted. */
export type Period = 'session' | 'context' | 'turn';

/** With no `answer`, `reason` says why there is none. */
export interface Judgement {
  answer?: 'yes' | 'no';
  reason: string;
}

export interface CheckResult {
  /** `broken`: it could not start, was cut off, or says that something it needs is missing. */
  outcome: 'passed' | 'failed' | 'broken';
  output: string;
  /** The check's own program or script is missing. */
  isMissing?: boolean;
}

/** What matching may ask about a whole piece of work. A `dir` stands for the checkout that holds it. */
export interface Work {
  /** The files that Claude changed in this turn, each from its text before the turn's first change to its text now. */
  edits(): Change[];
  /** All that differs from the commit that HEAD was at when the turn began. Outside git, the turn's edits. */
  sinceTurn(dir: string): ChangeSet;
  /** What a `git commit` of a line will hold. */
  commit(event: Event, command: SimpleCommand): ChangeSet;
  /** Whether there are uncommitted changes when a command of a line starts. Undefined outside git. */
  isDirty(dir: string, event: Event, command?: SimpleCommand): boolean | undefined;
  isIgnored(path: string): boolean;
}
