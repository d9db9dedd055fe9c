import type { ChangeSet } from '../changes/change.ts';
import { type Event, lineOf } from '../event.ts';
import { parsedLine } from '../line-fields.ts';
import type { RuleBody } from '../rule.ts';
import { mayRun } from '../shell/prefilter.ts';
import { hasOption, isGit } from '../shell/read-arguments.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import type { Facts, Work } from '../world.ts';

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
