import type { Change } from '../changes/change.ts';
import { type Event, lineOf } from '../event.ts';
import { parsedLine } from '../line-fields.ts';
import type { RuleBody } from '../rule.ts';
import { mayRun } from '../shell/prefilter.ts';
import { hasOption, isGit } from '../shell/read-arguments.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import type { Facts } from '../world.ts';

/** The changes of a turn, a commit or a diff. */
export interface ChangeSet {
  changes: Change[];
  /** Every file of the repository that git does not ignore, as the changes leave it. */
  files(): string[];
  text(path: string): string | undefined;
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

export const NO_CHANGES: ChangeSet = { changes: [], files: () => [], text: () => undefined };

export const NO_WORK: Work = {
  edits: () => [],
  sinceTurn: () => NO_CHANGES,
  commit: () => NO_CHANGES,
  isDirty: () => false,
  isIgnored: () => false,
};

/** Whether the rule judges files at a stop or at a commit. */
export function judgesWork({ when }: RuleBody): boolean {
  return when.includes('stop') || when.includes('commit');
}

/** The commands of a line that make a commit. */
export function commitsIn(event: Event, facts: Facts): SimpleCommand[] {
  const commands = event.shell && mayRun('git commit', lineOf(event)) ? parsedLine({ event, facts }).commands : [];
  return commands.filter((command) => isGit(command, 'commit') && !hasOption(command, '--dry-run --help -h'));
}
