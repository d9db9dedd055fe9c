import { ACTIONS, type Action, allConditions, patternsOf, type RuleBody, type Stage } from '../../engine/rule.ts';
import { EVENTS, ruleName } from '../../host/events.ts';
import { EVENT_KINDS } from '../../host/kinds.ts';
import { DEFAULT_CHECK_MS, readTimeout } from '../../util/duration.ts';
import { suggest } from '../../util/nearest.ts';
import { error, type Remark, warning } from '../finding.ts';
import { type ConditionLines, readConditions, tidyCommand } from './conditions.ts';
import { Keys } from './keys.ts';
import type { Mapping } from './scalars.ts';

const RULE_KEYS = [
  ...['name', 'description', 'enabled', 'event', 'when', 'tool_matcher', 'pattern', 'command', 'paths', 'conditions'],
  ...[
    'any',
    'unless',
    'case_sensitive',
    'action',
    'replace',
    'run',
    'timeout',
    'once',
    'every',
    'max_blocks',
    'examples',
  ],
];
const FORK_KEYS = ['silent', 'warn_once'];
const KEY_ALIASES = { value: 'pattern', warn_interval: 'every' };
const STAGES: Stage[] = ['before', 'after', 'failure'];

export interface ReadRule {
  rule: RuleBody;
  keys: Keys;
  lines: ConditionLines;
}

/** `defaults` stand in for the keys that the frontmatter lacks. */
export function readRule(
  front: Mapping,
  message: string,
  defaults: Pick<RuleBody, 'name'> & Partial<RuleBody>,
  remarks: Remark[],
): ReadRule {
  const keys = new Keys(unnest(front), [...RULE_KEYS, ...FORK_KEYS], KEY_ALIASES, remarks);
  const sensitive = keys.flag('case_sensitive');
  const lines: ConditionLines = new Map();
  const rule: RuleBody = {
    ...defaults,
    name: (defaults.cue ? undefined : keys.text('name')) ?? defaults.name,
    description: keys.nodes.get('description')?.kind === 'text' ? keys.text('description') : undefined,
    enabled: keys.flag('enabled') ?? true,
    events: defaults.events ?? readEvents(keys),
    when: [],
    tools: keys.names('tool_matcher')?.map((name) => name.replaceAll('.*', '*')),
    pattern: keys.regexes('pattern', !sensitive),
    command: keys.scalars('command')?.map(({ text }) => tidyCommand(text)),
    paths: keys.globs('paths', sensitive === false),
    ignoreCase: sensitive === false || undefined,
    conditions: readConditions(keys, 'conditions', sensitive, lines),
    any: readConditions(keys, 'any', sensitive, lines),
    unless: readConditions(keys, 'unless', sensitive, lines),
    action: readAction(keys, defaults.action ?? 'warn'),
    message,
    replace: keys
      .text('replace')
      ?.replace(/\\g<([a-z_]\w*)>/gi, '$<$1>')
      .replace(/\\(?:g<(\d+)>|([1-9]))/g, '$$$1$2'),
    check: readCheck(keys),
    once: readOnce(keys),
    every: keys.text('every') === '0' ? undefined : keys.count('every'),
  };
  rule.when = readStages(keys) ?? defaults.when ?? [readsOutput(rule) ? 'after' : 'before'];
  rule.maxBlocks = keys.count('max_blocks') ?? (alwaysFires(rule) ? 1 : undefined);
  return { rule, keys, lines };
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
    const name = EVENT_KINDS.find((kind) => bare(kind) === bare(written)) ?? (hostName && ruleName(hostName));
    if (spec?.unregistered) {
      keys.remarks.push(
        error(
          keys.line('event'),
          'unknown-event',
          `hookify has no hook on ${hostName}: ${spec.unregistered}.`,
          'Choose another event.',
        ),
      );
    } else if (!name) {
      const hint = /^(?:write|edit|multiedit)$/i.test(written)
        ? ' Did you mean "file"?'
        : suggest(written, [...EVENT_KINDS, ...Object.keys(EVENTS)]);
      keys.remarks.push(
        error(
          keys.line('event'),
          'unknown-event',
          `unknown event "${written}".${hint}`,
          `Use one of ${EVENT_KINDS.join(', ')}, or a Claude Code event name.`,
        ),
      );
    }
    return name ?? written;
  });
}

function readAction(keys: Keys, fallback: Action): Action {
  const written = keys.text('action') ?? fallback;
  const action = ACTIONS.find((known) => known === written.toLowerCase().replace(/^confirm$/, 'ask'));
  if (!action) {
    keys.remarks.push(
      warning(
        keys.line('action'),
        'unknown-action',
        `unknown action "${written}".${suggest(written, ACTIONS)}`,
        'Until it is corrected, the rule only warns.',
      ),
    );
  }
  return (action ?? 'warn') === 'warn' && keys.flag('silent') ? 'context' : (action ?? 'warn');
}

function readStages(keys: Keys): Stage[] | undefined {
  const written = keys.names('when')?.map((name) => name.toLowerCase());
  if (!written) return undefined;
  const stages = STAGES.filter((stage) => written.includes(stage));
  return stages.length === new Set(written).size ? stages : keys.reject('when', 'before, after or failure');
}

function readOnce(keys: Keys): RuleBody['once'] {
  const written = keys.text('once')?.toLowerCase() ?? (keys.flag('warn_once') ? 'session' : 'false');
  if (written === 'session' || written === 'true') return 'session';
  if (written === 'turn') return written;
  return written === 'false' ? undefined : keys.reject('once', 'session or turn');
}

function readCheck(keys: Keys): RuleBody['check'] {
  const command = keys.text('run');
  const written = keys.text('timeout');
  const timeout = written === undefined ? { ms: DEFAULT_CHECK_MS } : readTimeout(written);
  if (command === undefined) return undefined;
  if ('ms' in timeout) return { command, timeoutMs: timeout.ms };
  keys.remarks.push(
    error(keys.line('timeout'), 'bad-value', timeout.fault, 'Correct it, or remove it for the default of 60s.'),
  );
  return { command, timeoutMs: DEFAULT_CHECK_MS };
}

function readsOutput(rule: RuleBody): boolean {
  return (
    rule.action === 'redact' || allConditions(rule).some(({ field }) => /^(?:output$|tool_response\b)/.test(field))
  );
}

/** A checklist: nothing that Claude does can satisfy it. */
function alwaysFires(rule: RuleBody): boolean {
  const { pattern = [], conditions = [], any, unless, check, command, paths } = rule;
  const isAnything = (text: string): boolean => /^(?:\(\?\w+\))?\^?(?:\.[*+]?|\[\\s\\S\][*+])\$?$/.test(text);
  const isVacuous = conditions.every(
    (condition) => condition.operator === 'regex_match' && !condition.negated && patternsOf(condition).some(isAnything),
  );
  return !any && !unless && !check && !command && !paths && isVacuous && pattern.every(({ text }) => isAnything(text));
}
