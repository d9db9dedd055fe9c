// The keys of a rule's frontmatter. The reader, lint, trust and the table in docs/rules.md all go by these rows.

import type { Check, Glob, Regex, RuleBody, Test } from '../../engine/rule.ts';
import { DEFAULT_CHECK_MS } from '../../util/duration.ts';
import type { Keys } from './keys.ts';
import { readCode } from './read-code.ts';
import { normalizeSpaces, readConditions } from './read-conditions.ts';
import * as values from './read-values.ts';

/**
 * How a value is read. `pattern`: a regex or a literal. `code`: the same, or a map in strict YAML. `raw`: a shell command
 * or a replacement. Only a `plain` value can carry a comment.
 */
export type Mode = 'pattern' | 'code' | 'raw' | 'plain';

/** All that frontmatter says. The other properties of a rule come from its body or from the name of its file. */
export type Written = Omit<RuleBody, 'message' | 'matchesByAccident' | 'contextSlot' | 'gate'> & {
  timeoutMs?: number;
  examples?: never;
};

export interface Key<T = unknown> {
  /** As it is written, if that is not the property's name. */
  name?: string;
  about: string;
  default?: string;
  /**
   * `labels`: it changes nothing that the rule does, so an edit keeps the rule's trust. `matches`: it gives the rule
   * something to look for. `narrows`: it limits where that counts. `acts`: it says what then happens.
   */
  role: 'labels' | 'matches' | 'narrows' | 'acts';
  needsTrust: boolean;
  /** `earlier` holds the file's defaults, and the keys of the rows above. */
  read(keys: Keys, name: string, earlier: Partial<Written>): T | undefined;
  mode?: Mode;
  /** Its value as the test of a condition, so that lint treats the two alike. */
  asTest?(value: T): Test;
  /** What it matches may come from a file, and not from the call, so only a trusted rule may show that. */
  isPrivate?: true;
  /** The field that the event must have. */
  needs?: string;
  /** Other spellings that work. */
  formerly?: string;
  /** A fork's true-or-false key that stands for one of its values. */
  shorthand?: string;
  /** Words that do not work, and that people write for it. */
  guesses?: string;
}

const label = { role: 'labels', needsTrust: false } as const;
const match = { role: 'matches', needsTrust: false } as const;
const narrow = { role: 'narrows', needsTrust: false } as const;
const act = { role: 'acts', needsTrust: false } as const;

const text = (keys: Keys, name: string): string | undefined => keys.text(name);
const count = (keys: Keys, name: string): number | undefined => keys.count(name);
const regexes: Pick<Key<Regex[]>, 'read' | 'mode' | 'asTest'> = {
  read: (keys, name) => keys.regexes(name),
  mode: 'pattern',
  asTest: (list) => ({ operator: 'regex_match', regexes: list }),
};
const globs: Pick<Key<Glob[]>, 'read' | 'asTest'> = {
  read: (keys, name) => keys.globs(name),
  asTest: (list) => ({ operator: 'glob_match', globs: list }),
};
const code = { ...match, read: readCode, mode: 'code', needs: 'file.text' } as const;
const script: Pick<Key<Check>, 'read' | 'mode' | 'needsTrust'> = {
  read(keys, name, { timeoutMs = DEFAULT_CHECK_MS }) {
    const command = keys.text(name);
    return command === undefined ? undefined : { command, timeoutMs };
  },
  mode: 'raw',
  needsTrust: true,
};

/** One row for each property, in the order in which they are read. */
const KEYS: { [P in keyof Written]-?: Key<NonNullable<Written[P]>> } = {
  name: { ...label, about: 'The name that messages and commands use', default: "From the file's name", read: text },
  description: {
    ...label,
    about: 'A note for people',
    read: (keys, name) => (keys.nodes.get(name)?.kind === 'text' ? keys.text(name) : undefined),
  },
  source: {
    ...act,
    about: 'The [instruction file](instructions.md) that the rule comes from. It means nothing without `quote`',
    read: (keys, name) => (keys.nodes.get(name)?.kind === 'text' ? keys.text(name) : undefined),
  },
  quotes: {
    ...label,
    name: 'quote',
    about: "The rule's sentence in that file, or a list of sentences",
    read: (keys, name) => keys.scalars(name)?.map((each) => each.text),
  },
  enabled: {
    ...label,
    about: 'true/false, yes/no, on/off or 1/0',
    default: 'true',
    read: (keys, name) => keys.flag(name) ?? true,
  },
  action: {
    ...act,
    about: '[What happens](#actions) when the rule fires',
    default: '`warn`',
    read: (keys, _, { action }) => values.readAction(keys, action),
    shorthand: 'silent',
  },
  events: {
    ...narrow,
    name: 'event',
    about: 'One [event](events.md), or a list',
    default: '`all`',
    read: (keys, _, { events }) => events ?? values.readEvents(keys) ?? ['all'],
  },
  when: {
    ...narrow,
    about:
      'For tools: `before`, `after` (a success) or `failure`. For files also [`stop` or `commit`](work.md). It may be a list',
    default: '`before`; `after` if a condition reads `output` or `tool_response`, or the rule redacts',
    read: values.readMoments,
  },
  tools: {
    ...match,
    name: 'tool_matcher',
    about: "Tool names joined by `|`, with `*` wildcards; or a regex, as in Claude Code's matchers",
    read: (keys, _, { action }) => values.readTools(keys, action),
    needs: 'tool_name',
    guesses: 'tools tool_name matcher',
  },
  command: {
    ...match,
    about: 'A [command pattern](#command-patterns), or a list of which one must match',
    read: (keys, name) => keys.scalars(name)?.map((each) => normalizeSpaces(each.text)),
    asTest: (texts) => ({ operator: 'runs', texts }),
    needs: 'command',
    guesses: 'cmd',
  },
  pattern: {
    ...match,
    ...regexes,
    about: "A regex, or a block list of them, on the event's main text, such as a whole shell line or a tool's input",
    formerly: 'value',
    guesses: 'regex match matches',
  },
  paths: {
    ...match,
    ...globs,
    about: '[Globs](#paths) of the files that the rule is about',
    needs: 'file_path',
    guesses: 'file files file_path file_paths file_pattern file_patterns glob globs dir directory',
  },
  adds: {
    ...match,
    ...regexes,
    about: 'A regex, or a list, for text that a [change](changes.md#text-and-size) adds to a file',
    needs: 'file.text',
  },
  removes: {
    ...match,
    ...regexes,
    about: 'A regex, or a list, for text that a change removes from a file',
    needs: 'file.text',
    isPrivate: true,
  },
  addsCode: {
    ...code,
    name: 'adds_code',
    about: 'An [ast-grep pattern](code.md), a list of them or an ast-grep rule, for code that a change adds',
    guesses: 'code ast ast_grep syntax',
  },
  removesCode: {
    ...code,
    name: 'removes_code',
    about: 'Like `adds_code`, for code that a change removes',
    isPrivate: true,
  },
  regions: {
    ...narrow,
    name: 'in',
    about: '[Where](code.md#comments-strings-and-prose) `pattern`, `adds` and `removes` may match, or a list',
    read: values.readRegions,
    needs: 'file.text',
  },
  conditions: {
    ...match,
    about: '[Conditions](#conditions) that must all hold',
    read: readConditions,
    guesses: 'if all',
  },
  any: { ...match, about: 'Conditions of which one must hold', read: readConditions },
  unless: {
    ...match,
    about: 'Conditions of which none may hold',
    read: readConditions,
    guesses: 'except exceptions exclude excludes not ignore',
  },
  runners: {
    ...narrow,
    about: 'Command patterns also see [behind runners](#command-patterns)',
    default: 'false',
    read: (keys, name) => keys.flag(name),
  },
  sinceEditOf: {
    ...narrow,
    ...globs,
    name: 'since_edit_of',
    about: 'Globs of the files whose edits restart the [`since_edit`](history.md) span',
    default: 'All edits',
  },
  ignoreCase: {
    ...narrow,
    name: 'case_sensitive',
    about: 'Whether letter case counts. A condition can have this key too',
    default: 'Regexes ignore case; all else is exact',
    read: (keys) => keys.sensitive === false || undefined,
  },
  threshold: {
    ...narrow,
    about:
      'The rule fires from the Nth match in a session, and `every` counts from there. Each matching command of a line counts',
    default: '1',
    read: count,
  },
  timeoutMs: {
    ...act,
    name: 'timeout',
    about: 'How long `run`, `judge` and `show` may each take',
    default: '60s',
    read: values.readTimeoutMs,
  },
  check: { ...match, ...script, name: 'run', about: 'A [check](checks.md). The rule fires only if it fails' },
  judge: {
    ...match,
    about: 'A question for [a model](checks.md#the-judge). The rule fires only on yes',
    read(keys, name, { timeoutMs = DEFAULT_CHECK_MS }) {
      const question = keys.text(name);
      return question === undefined ? undefined : { question, timeoutMs };
    },
    mode: 'raw',
    needsTrust: true,
  },
  replace: {
    ...act,
    about: 'What `action: rewrite` puts in the place of the match',
    read: values.readReplacement,
    mode: 'raw',
  },
  include: { ...act, about: 'A `.md` file inside the repository, whose text is appended to the message', read: text },
  show: { ...act, ...script, about: 'A command whose output is appended to the message, whatever its exit code' },
  once: {
    ...act,
    about: '`session` or `turn`: the message is given [only once](#repeats) in that time',
    read: values.readOnce,
    shorthand: 'warn_once',
  },
  every: {
    ...act,
    about: 'The message is given at every Nth match, from the first',
    read: (keys, name) => (keys.text(name) === '0' ? undefined : keys.count(name)),
    formerly: 'warn_interval',
  },
  maxBlocks: {
    ...act,
    name: 'max_blocks',
    about: 'How often a stop rule may send Claude back in a turn. Then the turn ends, and you are told what is unmet',
    default: '3, or 1 for a rule that always fires',
    read: count,
  },
  ci: {
    ...narrow,
    about: 'Whether [`hookify check`](team.md#which-rules-count) applies the rule',
    default: 'True for rules on text, code and whole changes',
    read: (keys, name) => keys.flag(name),
  },
  // Hooks have no use for examples, so they are read only when they are run.
  examples: { ...label, about: '[`fires` and `passes`](#examples)', read: () => undefined },
};

export const KEY_ROWS = Object.entries(KEYS).map(([property, key]) => ({
  property: property as keyof Written & keyof RuleBody,
  name: property,
  ...(key as Key),
}));

/** The row of a key, under any of its spellings. */
export function findKey(written: string): (typeof KEY_ROWS)[number] | undefined {
  return KEY_ROWS.find(({ name, formerly, shorthand }) => [name, formerly, shorthand].includes(written.toLowerCase()));
}

export function modeOf(key: string): Mode {
  return findKey(key)?.mode ?? 'plain';
}
