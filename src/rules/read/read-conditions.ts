import type { Condition, Test } from '../../engine/rule.ts';
import { own } from '../../util/json.ts';
import { suggest } from '../../util/nearest.ts';
import { error, warning } from '../finding.ts';
import { Keys } from './keys.ts';
import type { Node } from './scalars.ts';
import { withoutComment } from './scalars.ts';

const OPERATORS = [
  'regex_match',
  'contains',
  'equals',
  'starts_with',
  'ends_with',
  'glob_match',
  'runs',
  'greater_than',
  'less_than',
] as const;
const ALL_OPERATORS = [...OPERATORS, ...OPERATORS.map((operator) => `not_${operator}`)];
const OPERATOR_ALIASES: Record<string, string> = {
  matches: 'regex_match',
  not_matches: 'not_regex_match',
  regex_not_match: 'not_regex_match',
};
const KEYS = {
  known: ['field', 'operator', 'pattern', 'case_sensitive'],
  aliases: { value: 'pattern' },
  guesses: { not: 'operator', negate: 'operator' },
};
/** A bar with nothing on one side is a pipe, and separates no alternatives. */
const LOOSE_BAR = /(?:^|[\s|])\||\|(?:\s|$)/;
const ALTERNATIVE_WORDS = /^\w[^|]*\w\|\w{3}/;
const REGEX_SYNTAX = /\\[sdwb.(]|\.[*+]|\(\?[:i!=]|^\^|\w\$$|\[[^\]]*\w-\w[^\]]*\]/;

/** The line that each condition came from, for lint. */
export type ConditionLines = Map<Condition, number>;

export function readConditions(
  rule: Keys,
  key: string,
  { sensitive, lines }: { sensitive: boolean | undefined; lines: ConditionLines },
): Condition[] | undefined {
  const node = rule.nodes.get(key);
  const items = node?.kind === 'list' ? node.items : node && [node];
  if (!items || items.length === 0) return undefined;
  return items.flatMap((item) => {
    const condition = readCondition(item, rule, sensitive);
    if (condition) lines.set(condition, item.line);
    return condition ?? [];
  });
}

function readCondition(
  node: Node,
  { remarks, lost }: Keys,
  ruleIsSensitive: boolean | undefined,
): Condition | undefined {
  const shape = 'Write it as "- field: command", with "operator" and "pattern" on the lines below.';
  const keys = new Keys(node.kind === 'map' ? node : { kind: 'map', line: node.line, pairs: [] }, KEYS, remarks);
  // An empty pattern is a value like any other.
  lost.push(
    ...keys.lost
      .filter(({ meant }) => meant !== 'pattern' || keys.nodes.has(meant))
      .map((key) => ({ ...key, meant: 'conditions' })),
  );
  const field = keys.text('field');
  const isBlank = node.kind === 'map' && node.pairs.some(({ key }) => /^(?:pattern|value)$/i.test(key));
  if (!field || !(keys.nodes.has('pattern') || isBlank)) {
    remarks.push(
      error('bad-value', {
        line: node.line,
        message: `a condition has no "${field ? 'pattern' : 'field'}".`,
        fix: shape,
      }),
    );
    return undefined;
  }
  const written = keys.text('operator') ?? 'regex_match';
  const spelled = written.toLowerCase().replace(/[\s-]/g, '_');
  const name = own(OPERATOR_ALIASES, spelled) ?? spelled;
  const operator = OPERATORS.find((known) => name === known || name === `not_${known}`);
  if (!operator) {
    remarks.push(
      error('unknown-operator', {
        line: keys.line('operator'),
        message: `unknown operator "${written}".${suggest(spelled, ALL_OPERATORS)}`,
        fix: 'Correct it, or remove it for regex_match.',
      }),
    );
    return undefined;
  }
  const sensitive = keys.flag('case_sensitive') ?? ruleIsSensitive;
  const negated = name !== operator;
  const test = readTest(keys, operator, { negated, sensitive });
  return {
    ...test,
    field: fieldName(field),
    ...(negated && { negated }),
    ...(sensitive === false && { ignoreCase: true }),
  };
}

/** Letter case counts only where the name is somebody else's: a variable, or a key in camelCase. */
function fieldName(written: string): string {
  if (/^env\./i.test(written)) return `env.${written.slice(4)}`;
  return /[a-z][A-Z]|^-/.test(written) ? written : written.toLowerCase();
}

function readTest(
  keys: Keys,
  operator: Test['operator'],
  { negated, sensitive }: { negated: boolean; sensitive: boolean | undefined },
): Test {
  if (operator === 'regex_match')
    return { operator, regexes: keys.regexes('pattern', !sensitive) ?? [{ text: '', source: '', flags: '' }] };
  if (operator === 'glob_match') return { operator, globs: keys.globs('pattern', sensitive === false) ?? [] };
  const written = keys.scalars('pattern')?.map(({ text }) => text) ?? [''];
  if (operator === 'runs') return { operator, texts: written.map(normalizeSpaces) };
  if (operator === 'greater_than' || operator === 'less_than') {
    const texts = written.map(withoutComment);
    if (!texts.every((text) => /^[-+]?\d+(?:\.\d+)?$/.test(text))) keys.reject('pattern', `a number, for ${operator}`);
    return { operator, texts };
  }
  const splits = (text: string): boolean => operator === 'contains' && negated && !LOOSE_BAR.test(text);
  const texts = written.flatMap((text) => (splits(text) ? text.split('|') : [text]));
  const suspect = texts.find((text) => REGEX_SYNTAX.test(text) || ALTERNATIVE_WORDS.test(text));
  if (suspect) {
    const fix = `If it is meant as one, use the operator ${negated ? 'not_' : ''}regex_match.`;
    keys.remarks.push(
      warning('regex-under-literal', {
        line: keys.line('pattern'),
        message: `"${suspect}" looks like a regex, but ${operator} takes it letter for letter.`,
        fix,
      }),
    );
  }
  return { operator, texts };
}

export function normalizeSpaces(pattern: string): string {
  return pattern.trim().replace(/\s+/g, ' ');
}
