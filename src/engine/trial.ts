import type { Event } from './event.ts';
import type { Where } from './paths.ts';
import type { Rule } from './rule.ts';
import type { SimpleCommand } from './shell/line.ts';

/** One rule being tried on one event. */
export interface Trial extends Where {
  rule: Rule;
  event: Event;
  /** The command in the shell line that the rule's `command` or `paths` picked. */
  command?: SimpleCommand;
}
