import type { Check, Regex, Region, ToolMatcher } from '../../engine/rule.ts';
import { ACTIONS, type Action, allConditions, patternsOf, type RuleBody, type Stage } from '../../engine/rule.ts';
import { EVENT_KINDS } from '../../hosts/claude/event-variants.ts';
import { EVENTS, ruleEventName } from '../../hosts/claude/events.ts';
import { DEFAULT_CHECK_MS, readTimeout } from '../../util/duration.ts';
import { own } from '../../util/json.ts';
import { suggest } from '../../util/nearest.ts';
import { excerpt } from '../../util/text.ts';
import { error, type Remark, urgent, warning } from '../finding.ts';
import type { MarkdownFile } from './frontmatter.ts';
import { Keys, splitNames } from './keys.ts';
import { hasStrayBar } from './leading-lookahead.ts';
import { type ConditionLines, normalizeSpaces, readConditions } from './read-conditions.ts';
import type { Mapping } from './scalars.ts';
import { translateRegex } from './translate-regex.ts';

/** The keys that say which events a rule fires on. */
export const MATCHING_KEYS = [
  'event',
  'when',
  'tool_matcher',
  'pattern',
  'command',
  'paths',
  'adds',
  'removes',
  'in',
  'conditions',
  'any',
  'unless',
  'case_sensitive',
  'runners',
  'since_edit_of',
  'judge',
  'threshold',
];
const EFFECT_KEYS = ['action', 'replace', 'run', 'include', 'show', 'timeout', 'once', 'every', 'max_blocks'];
const OTHER_KEYS = ['name', 'description', 'enabled', 'examples'];
const FORK_KEYS = ['silent', 'warn_once'];
const guessesFor = (key: string, words: string): Record<string, string> =>
  Object.fromEntries(words.split(' ').map((word) => [word, key]));
const KEYS = {
  guesses: {
    ...guessesFor('tool_matcher', 'tools tool_name matcher'),
    ...guessesFor('paths', 'file files file_path file_paths file_pattern file_patterns glob globs dir directory'),
    ...guessesFor('pattern', 'regex match matches'),
    ...guessesFor('command', 'cmd'),
    ...guessesFor('conditions', 'if all'),
    ...guessesFor('unless', 'except exceptions exclude excludes not ignore'),
  },
  known: [...OTHER_KEYS, ...MATCHING_KEYS, ...EFFECT_KEYS, ...FORK_KEYS],
  aliases: { value: 'pattern', warn_interval: 'every' },
};
const PYTHON_NAMED_GROUP = /\\g<([a-z_]\w*)>/gi;
const PYTHON_NUMBERED_GROUP = /\\(?:g<(\d+)>|([1-9]))/g;
const ACTION_ALIASES: Record<string, Action> = { confirm: 'ask', deny: 'block' };
/** More than names joined by bars, and `*` or `.*` for any run. */
const REGEX_SYNTAX = /[()[\]{}^$+?\\]/;
const OUTPUT_FIELD = /^(?:output$|tool_response\b)/;
const MATCHES_ANYTHING = /^(?:\(\?\w+\))?\^?(?:\.[*+]?|\[\\s\\S\][*+])\$?$/;
const STAGES: Stage[] = ['before', 'after', 'failure'];

export interface ReadRule {
  rule: RuleBody;
  keys: Keys;
  lines: ConditionLines;
}

/** What stands in for the keys that the frontmatter lacks. */
export type RuleDefaults = Pick<RuleBody, 'name'> & Partial<RuleBody>;

export function readRule(
  { front, strays = [], body: message }: MarkdownFile,
  defaults: RuleDefaults,
  remarks: Remark[],
): ReadRule {
  const keys = new Keys(unnest(front ?? { kind: 'map', line: 1, pairs: [] }), KEYS, remarks);
  for (const { number: line } of strays) keys.lost.push({ line, meant: 'conditions', cause: 'this line is no key.' });
  const sensitive = keys.flag('case_sensitive');
  const lines: ConditionLines = new Map();
  const action = readAction(keys, defaults.action ?? 'warn');
  const rule: RuleBody = {
    ...defaults,
    name: (defaults.contextSlot ? undefined : keys.text('name')) ?? defaults.name,
    description: keys.nodes.get('description')?.kind === 'text' ? keys.text('description') : undefined,
    enabled: keys.flag('enabled') ?? true,
    events: defaults.events ?? readEvents(keys),
    when: [],
    tools: readTools(keys, { whole: action === 'allow', ignoreCase: sensitive === false }),
    pattern: keys.regexes('pattern', !sensitive),
    command: keys.scalars('command')?.map(({ text }) => normalizeSpaces(text)),
    paths: keys.globs('paths', sensitive === false),
    adds: keys.regexes('adds', !sensitive),
    removes: keys.regexes('removes', !sensitive),
    region: readRegion(keys),
    ignoreCase: sensitive === false || undefined,
    conditions: readConditions(keys, 'conditions', { sensitive, lines }),
    any: readConditions(keys, 'any', { sensitive, lines }),
    unless: readConditions(keys, 'unless', { sensitive, lines }),
    action,
    message,
    replace: keys.text('replace')?.replace(PYTHON_NAMED_GROUP, '$<$1>').replace(PYTHON_NUMBERED_GROUP, '$$$1$2'),
    ...readRuns(keys),
    runners: keys.flag('runners'),
    sinceEditOf: keys.globs('since_edit_of', sensitive === false),
    include: keys.text('include'),
    threshold: keys.count('threshold'),
    once: readOnce(keys),
    every: keys.text('every') === '0' ? undefined : keys.count('every'),
  };
  rule.when = readStages(keys) ?? defaults.when ?? [readsOutput(rule) ? 'after' : 'before'];
  rule.maxBlocks = keys.count('max_blocks') ?? (alwaysFires(rule) ? 1 : undefined);
  if (strayBars(rule).length > 0) rule.matchesByAccident = true;
  return { rule, keys, lines };
}

export function strayBars(rule: RuleBody): Regex[] {
  const tested = allConditions(rule).flatMap((each) => (each.operator === 'regex_match' ? each.regexes : []));
  return [...(rule.pattern ?? []), ...tested].filter(({ source }) => hasStrayBar(source));
}

/** Some forks keep the keys under `hookify:`. */
function unnest(front: Mapping): Mapping {
  const pairs = front.pairs.flatMap((pair) =>
    /^hookify$/i.test(pair.key) && pair.value.kind === 'map' ? pair.value.pairs : [pair],
  );
  return { ...front, pairs };
}

function readEvents(keys: Keys): string[] {
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');
  return (keys.names('event') ?? ['all']).map((written) => {
    const [hostName, spec] = Object.entries(EVENTS).find(([name]) => bare(name) === bare(written)) ?? [];
    const name = EVENT_KINDS.find((kind) => bare(kind) === bare(written)) ?? (hostName && ruleEventName(hostName));
    if (spec?.unregistered) {
      keys.remarks.push(
        error('unknown-event', {
          line: keys.line('event'),
          message: `hookify has no hook on ${hostName}: ${spec.unregistered}.`,
          fix: 'Choose another event.',
        }),
      );
    } else if (!name) {
      const hint = /^(?:write|edit|multiedit)$/i.test(written)
        ? ' Did you mean "file"?'
        : suggest(written, [...EVENT_KINDS, ...Object.keys(EVENTS)]);
      keys.remarks.push(
        error('unknown-event', {
          line: keys.line('event'),
          message: `unknown event "${written}".${hint}`,
          fix: `Use one of ${EVENT_KINDS.join(', ')}, or a Claude Code event name.`,
        }),
      );
    }
    return name ?? written;
  });
}

/** As in Claude Code's matchers, a regex may match any part of the name. One that approves must match it `whole`. */
function readTools(
  keys: Keys,
  { whole, ignoreCase }: { whole: boolean; ignoreCase: boolean },
): ToolMatcher[] | undefined {
  return keys.scalars('tool_matcher')?.flatMap(({ text, line }): ToolMatcher[] => {
    if (!REGEX_SYNTAX.test(text)) return splitNames(text).map((name) => name.replaceAll('.*', '*'));
    const regex = translateRegex(text, ignoreCase);
    if (!('fault' in regex)) return [whole ? { ...regex, source: `^(?:${regex.source})$` } : regex];
    const message = `invalid regex "${excerpt(text, 80)}": ${regex.fault}.`;
    keys.remarks.push(
      error('invalid-regex', { line, message, fix: 'Use names joined by "|", such as Edit|Write, or a regex.' }),
    );
    return [];
  });
}

function readAction(keys: Keys, fallback: Action): Action {
  const written = keys.text('action') ?? fallback;
  const action = ACTIONS.find((known) => known === written.toLowerCase()) ?? own(ACTION_ALIASES, written.toLowerCase());
  if (!action) {
    const message = `unknown action "${written}".${suggest(written, ACTIONS)}`;
    const fix = 'Until it is corrected, the rule only warns.';
    keys.remarks.push(urgent(warning('unknown-action', { line: keys.line('action'), message, fix })));
  }
  return (action ?? 'warn') === 'warn' && keys.flag('silent') ? 'context' : (action ?? 'warn');
}

function readStages(keys: Keys): Stage[] | undefined {
  const written = keys.names('when')?.map((name) => name.toLowerCase());
  if (!written) return undefined;
  const stages = STAGES.filter((stage) => written.includes(stage));
  return stages.length === new Set(written).size ? stages : keys.reject('when', 'before, after or failure');
}

function readRegion(keys: Keys): Region | undefined {
  const written = keys
    .text('in')
    ?.toLowerCase()
    .replace(/^comment$/, 'comments');
  return written === undefined || written === 'code' || written === 'comments'
    ? written
    : keys.reject('in', 'code or comments');
}

function readOnce(keys: Keys): RuleBody['once'] {
  const written = keys.text('once')?.toLowerCase() ?? (keys.flag('warn_once') ? 'session' : 'false');
  if (written === 'session' || written === 'true') return 'session';
  if (written === 'turn') return written;
  return written === 'false' ? undefined : keys.reject('once', 'session or turn');
}

/** What the rule starts, all under its one `timeout`. */
function readRuns(keys: Keys): Pick<RuleBody, 'check' | 'show' | 'judge'> {
  const [run, show, question, written] = ['run', 'show', 'judge', 'timeout'].map((key) => keys.text(key));
  const timeout = written === undefined ? { ms: DEFAULT_CHECK_MS } : readTimeout(written);
  if ((run ?? show ?? question) === undefined) return {};
  if ('fault' in timeout) {
    const fix = 'Correct it, or remove it for the default of 60s.';
    keys.remarks.push(error('bad-value', { line: keys.line('timeout'), message: timeout.fault, fix }));
  }
  const timeoutMs = 'ms' in timeout ? timeout.ms : DEFAULT_CHECK_MS;
  const check = (command: string | undefined): Check | undefined =>
    command === undefined ? undefined : { command, timeoutMs };
  return { check: check(run), show: check(show), judge: question === undefined ? undefined : { question, timeoutMs } };
}

function readsOutput(rule: RuleBody): boolean {
  return rule.action === 'redact' || allConditions(rule).some(({ field }) => OUTPUT_FIELD.test(field));
}

/** A checklist: nothing that Claude does can satisfy it. */
function alwaysFires(rule: RuleBody): boolean {
  const { pattern = [], conditions = [], any, unless, check, command, paths } = rule;
  const isAnything = (text: string): boolean => MATCHES_ANYTHING.test(text);
  const isVacuous = conditions.every(
    (condition) => condition.operator === 'regex_match' && !condition.negated && patternsOf(condition).some(isAnything),
  );
  return (
    !any &&
    !unless &&
    !check &&
    !rule.judge &&
    !command &&
    !paths &&
    isVacuous &&
    pattern.every(({ text }) => isAnything(text))
  );
}
