import type { CodePattern, Region } from './syntax.ts';

export const ACTIONS = ['warn', 'context', 'ask', 'block', 'halt', 'allow', 'rewrite', 'redact'] as const;
export type Action = (typeof ACTIONS)[number];
export type Stage = 'before' | 'after' | 'failure';
export type Moment = Stage | 'stop' | 'commit';
export type Scope = 'local' | 'project' | 'user' | 'pack';

/** What a rule file, context file or gate says. Plain JSON, because the cache stores it. */
export interface RuleBody {
  name: string;
  description?: string;
  /** The instruction file that it comes from, and its sentences there. */
  source?: string;
  quotes?: string[];
  enabled: boolean;
  events: string[];
  when: Moment[];
  tools?: ToolMatcher[];
  pattern?: Regex[];
  command?: string[];
  paths?: Glob[];
  adds?: Regex[];
  removes?: Regex[];
  addsCode?: CodePattern[];
  removesCode?: CodePattern[];
  /** Where `pattern`, `adds` and `removes` may match. */
  regions?: Region[];
  /** Set by `case_sensitive: false`, for `command` and `tools`. Regexes and globs carry their own flags. */
  ignoreCase?: boolean;
  /** Its command patterns also see behind `npx`, `docker exec` and their like. */
  runners?: boolean;
  /** The edits that start `since_edit` over. */
  sinceEditOf?: Glob[];
  conditions?: Condition[];
  any?: Condition[];
  unless?: Condition[];
  action: Action;
  message: string;
  replace?: string;
  check?: Check;
  judge?: { question: string; timeoutMs: number };
  /** A document that follows the message. */
  include?: string;
  /** A command whose output follows the message. */
  show?: Check;
  threshold?: number;
  once?: 'session' | 'turn';
  every?: number;
  maxBlocks?: number;
  /** Whether `hookify check` takes it in, if that is not left to hookify. */
  ci?: boolean;
  /** A stray `|` makes one of its regexes match everything, so the rule is skipped for shell writes. */
  matchesByAccident?: boolean;
  /** A context file's moment, such as `edit-pre`. */
  contextSlot?: string;
  gate?: Gate;
}

export interface Rule extends RuleBody {
  scope: Scope;
  file: string;
  /** The folder that its paths are relative to and its check runs in. */
  root: string;
  /** For a rule that a file or a command has brought in: the folder that holds all that it may judge. */
  within?: string;
  /** The repository that it comes from. The user's own rules and packs have none. */
  repository?: string;
  /** The rule is in force, within the limits for files that the user has not trusted. */
  untrusted?: boolean;
  /** The rule is one of hookify's own guards, which no pause or grant lifts. */
  isBuiltIn?: boolean;
  /** Its message may not show variables, or what was read from a file. */
  hidesPrivateFields?: boolean;
}

/** A name with `*` wildcards, or a regex. */
export type ToolMatcher = string | Regex;

export interface Regex {
  /** As the author wrote it. */
  text: string;
  source: string;
  flags: string;
  /** Texts in lower case, of which every match holds at least one. */
  literals?: string[];
  /** The source of the negative lookahead that it starts with. */
  lookahead?: string;
}

export interface Glob extends Regex {
  anchor: 'name' | 'root' | 'home' | 'absolute';
  excludes?: boolean;
  /** If it begins with `/` or `~`: the path before its first wildcard. */
  start?: string;
  /** If it has `{{file.dir}}`: how it reads where that is the root. */
  atRoot?: Glob;
}

export type Comparison = 'contains' | 'equals' | 'starts_with' | 'ends_with' | 'greater_than' | 'less_than';

export type Test =
  | { operator: 'regex_match'; regexes: Regex[] }
  | { operator: 'glob_match'; globs: Glob[] }
  | { operator: Comparison | 'runs'; texts: string[] };

export type Condition = Test & {
  field: string;
  /** The field's name as the author wrote it, if that is an old one. */
  written?: string;
  /** The files whose field it tests, in place of the event's. */
  of?: Glob[];
  /** The parts of its patterns that are filled in, such as `{{match}}`. */
  slots?: string[];
  negated?: boolean;
  ignoreCase?: boolean;
  /** Where it stands in the rule's file. */
  line?: number;
};

export interface Check {
  command: string;
  timeoutMs: number;
  /** The folder of the plugin that the check comes from, and runs in. */
  plugin?: string;
}

export interface Gate {
  /** The gates of one sequence run in order, until one refuses. */
  sequence: string;
  /** The gate runs only when another gate names it. */
  chained: boolean;
  onPass: GateStep;
  onFail: GateStep;
}

export type GateStep = { action?: Action; next?: string };

const NONE: Condition[] = [];

/** This runs many times for every rule, so it copies nothing in the usual case. */
export function allConditions({ conditions = NONE, any, unless }: RuleBody): Condition[] {
  return any || unless ? conditions.concat(any ?? NONE, unless ?? NONE) : conditions;
}

/** The conditions that can make a rule fire, which leaves out its exceptions. */
export function wantedConditions({ conditions = NONE, any = NONE }: RuleBody): Condition[] {
  return conditions.concat(any);
}

export function patternsOf(test: Test): string[] {
  if (test.operator === 'regex_match') return test.regexes.map(({ text }) => text);
  return test.operator === 'glob_match' ? test.globs.map(({ text }) => text) : test.texts;
}

export function refuses(action: string | undefined): boolean {
  return action === 'block' || action === 'halt';
}
