import type { Action, Rule } from './rule.ts';

export type Decision = 'halt' | 'block' | 'ask' | 'allow' | 'none';

export interface Verdict {
  decision: Decision;
  firings: Firing[];
  /** What the user alone should know. */
  notices: string[];
  /** The tool's new input or output, if a rule changed it. */
  input?: unknown;
  output?: unknown;
  /** Why each rule that listened did not fire. */
  misses: Map<Rule, string>;
}

export interface Firing {
  rule: Pick<Rule, 'name' | 'file' | 'cue'>;
  action: Action;
  /** The message, headed by the rule's name; '' if `once` or `every` keeps it back. */
  text: string;
  /** What it fired on, for the log. */
  subject: string;
}

export function strongest(firings: readonly Firing[]): Decision {
  const decisions = ['halt', 'block', 'ask', 'allow'] as const;
  return decisions.find((decision) => firings.some(({ action }) => action === decision)) ?? 'none';
}
