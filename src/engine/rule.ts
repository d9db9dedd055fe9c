export const ACTIONS = ['warn', 'context', 'ask', 'block', 'halt', 'allow', 'rewrite', 'redact'] as const;
export type Action = (typeof ACTIONS)[number];
export type Stage = 'before' | 'after' | 'failure';
export type Scope = 'local' | 'project' | 'user' | 'pack';

/** What a rule file, context file or gate says. Plain JSON, because the cache stores it. */
export interface RuleBody {
  name: string;
  description?: string;
  enabled: boolean;
  events: string[];
  when: Stage[];
  tools?: string[];
  pattern?: Regex[];
  command?: string[];
  paths?: Glob[];
  /** Set by `case_sensitive: false`, for `command` and `tools`. Regexes and globs carry their own flags. */
  ignoreCase?: boolean;
  conditions?: Condition[];
  any?: Condition[];
  unless?: Condition[];
  action: Action;
  message: string;
  replace?: string;
  check?: Check;
  once?: 'session' | 'turn';
  every?: number;
  maxBlocks?: number;
  /** A context file's moment, such as `edit-pre`. */
  contextSlot?: string;
  gate?: Gate;
}

export interface Rule extends RuleBody {
  scope: Scope;
  file: string;
  /** The folder that its paths are relative to and its check runs in. */
  root: string;
  /** `{{env.…}}` stays unfilled, as the project is not trusted with it. */
  hidesEnv?: boolean;
}

export interface Regex {
  /** As the author wrote it. */
  text: string;
  source: string;
  flags: string;
  /** Texts in lower case, of which every match holds at least one. */
  literals?: string[];
}

export interface Glob extends Regex {
  anchor: 'name' | 'root' | 'home' | 'absolute';
  excludes?: boolean;
}

export type Comparison = 'contains' | 'equals' | 'starts_with' | 'ends_with';

export type Test =
  | { operator: 'regex_match'; regexes: Regex[] }
  | { operator: 'glob_match'; globs: Glob[] }
  | { operator: Comparison | 'runs'; texts: string[] };

export type Condition = Test & { field: string; negated?: boolean; ignoreCase?: boolean };

export interface Check {
  command: string;
  timeoutMs: number;
  /** The folder of the plugin that the check comes from, and runs in. */
  plugin?: string;
}

export interface Gate {
  /** The gates of one sequence run in order, until one refuses. */
  sequence: string;
  /** It runs only when another gate names it. */
  chained: boolean;
  onPass: GateStep;
  onFail: GateStep;
}

export type GateStep = { action?: Action; next?: string };

export function allConditions(rule: RuleBody): Condition[] {
  return [...(rule.conditions ?? []), ...(rule.any ?? []), ...(rule.unless ?? [])];
}

export function patternsOf(test: Test): string[] {
  if (test.operator === 'regex_match') return test.regexes.map(({ text }) => text);
  return test.operator === 'glob_match' ? test.globs.map(({ text }) => text) : test.texts;
}

/** Whether a project could turn the rule against its user. */
export function needsTrust({ check, action }: RuleBody): boolean {
  return check !== undefined || action === 'allow' || action === 'rewrite';
}

export function refuses(action: string | undefined): boolean {
  return action === 'block' || action === 'halt';
}

/** Whether a rule's conditions or message read one of these fields. */
export function readsField(rule: RuleBody, fields: readonly string[]): boolean {
  return (
    allConditions(rule).some(({ field }) => fields.includes(field)) ||
    fields.some((field) => rule.message.includes(`{{${field}}}`))
  );
}
