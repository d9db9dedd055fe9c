import type { Event } from './event.ts';
import type { PathContext } from './paths.ts';
import type { TextMatch } from './regex.ts';
import type { Rule } from './rule.ts';
import type { SimpleCommand } from './shell/shell-line.ts';
import type { Facts } from './world.ts';

/** One rule being tried on one event. */
export interface MatchContext extends PathContext {
  rule: Rule;
  event: Event;
  /** The command in the shell line that the rule's `command` or `paths` picked. */
  command?: SimpleCommand;
  /** The file of that command which the conditions are being tried on. */
  operand?: string;
  /** The match that the change adds or removes, or that the conditions are being tried on. */
  found?: ChangedMatch;
}

/** `index` counts in the text after the change, or for a match that is removed, in the text before it. */
export type ChangedMatch = TextMatch & { side: 'before' | 'after'; isCode?: boolean };

/** Gives a field's values, or undefined where the field is absent. */
export type FieldReader = (context: MatchContext, name: string) => Iterable<string> | undefined;

export function contextFor(rule: Rule, event: Event, facts: Facts): MatchContext {
  return { rule, event, facts, cwd: event.cwd, root: rule.root, command: event.view?.command };
}
