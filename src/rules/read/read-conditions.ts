import { withCurrentName } from '../../engine/read-field.ts';
import { type Condition, patternsOf, type Test } from '../../engine/rule.ts';
import { slotsIn } from '../../engine/slots.ts';
import { own } from '../../util/json.ts';
import { suggest } from '../../util/nearest.ts';
import { excerpt } from '../../util/text.ts';
import { at } from '../finding.ts';
import { Keys } from './keys.ts';
import { type Node, withoutComment } from './nodes.ts';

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
const CONDITION_KEYS = {
  known: ['field', 'operator', 'pattern', 'of', 'case_sensitive'],
  aliases: { value: 'pattern' },
  guesses: { not: 'operator', negate: 'operator' },
};
/** A bar with nothing on one side is a pipe, and separates no alternatives. */
const LOOSE_BAR = /(?:^|[\s|])\||\|(?:\s|$)/;
const ALTERNATIVE_WORDS = /^\w[^|]*\w\|\w{3}/;
const REGEX_SYNTAX = /\\[sdwb.(]|\.[*+]|\(\?[:i!=]|^\^|\w\$$|\[[^\]]*\w-\w[^\]]*\]/;

export function readConditions(rule: Keys, key: string): Condition[] | undefined {
  const node = rule.nodes.get(key);
  const items = node?.kind === 'list' ? node.items : node && [node];
  return items?.length ? items.flatMap((item) => readCondition(item, rule) ?? []) : undefined;
}

function readCondition(node: Node, rule: Keys): Condition | undefined {
  const { line } = node;
  const keys = new Keys(node.kind === 'map' ? node : { kind: 'map', line, pairs: [] }, CONDITION_KEYS, rule);
  // An empty pattern is a value like any other.
  const lost = keys.lost.filter(({ meant }) => meant !== 'pattern' || keys.nodes.has(meant));
  rule.lost.push(...lost.map((key) => ({ ...key, meant: 'conditions' })));

  const field = keys.text('field');
  const isBlank = node.kind === 'map' && node.pairs.some(({ key }) => /^(?:pattern|value)$/i.test(key));
  if (!field || !(keys.nodes.has('pattern') || isBlank)) {
    const fix = 'Write it as "- field: command", with "operator" and "pattern" on the lines below.';
    keys.diagnostics.push(at(line).error('bad-value', `a condition has no "${field ? 'pattern' : 'field'}".`, fix));
    return undefined;
  }
  const written = keys.text('operator') ?? 'regex_match';
  const spelled = written.toLowerCase().replace(/[\s-]/g, '_');
  const name = own(OPERATOR_ALIASES, spelled) ?? spelled;
  const operator = OPERATORS.find((known) => name === known || name === `not_${known}`);
  if (!operator) {
    const message = `unknown operator "${written}".${suggest(spelled, ALL_OPERATORS)}`;
    const fix = 'Correct it, or remove it for regex_match.';
    keys.diagnostics.push(keys.at('operator').error('unknown-operator', message, fix));
    return undefined;
  }
  const negated = name !== operator;
  const [test, of] = [readTest(keys, operator, negated), keys.globs('of', true)];
  if (of && !fieldName(field).startsWith('file.')) {
    const message = `"of" works only with a field that starts with "file.", and not with ${excerpt(field, 60)}.`;
    keys.diagnostics.push(keys.at('of').error('bad-value', message, 'Use a field such as file.text or file.name.'));
  }
  const slots = [...new Set([...patternsOf(test), ...(of ?? []).map(({ text }) => text)].flatMap(slotsIn))];
  return {
    ...test,
    ...(of && { of }),
    ...(slots.length > 0 && { slots }),
    ...withCurrentName(fieldName(field)),
    ...(negated && { negated }),
    ...(keys.sensitive === false && { ignoreCase: true }),
    line,
  };
}

/** Letter case counts only where the name is somebody else's: a variable, or a key in camelCase. */
function fieldName(written: string): string {
  if (/^env\./i.test(written)) return `env.${written.slice(4)}`;
  return /[a-z][A-Z]|^-/.test(written) ? written : written.toLowerCase();
}

function readTest(keys: Keys, operator: Test['operator'], negated: boolean): Test {
  if (operator === 'regex_match')
    return { operator, regexes: keys.regexes('pattern', true) ?? [{ text: '', source: '', flags: '' }] };
  if (operator === 'glob_match') return { operator, globs: keys.globs('pattern', true) ?? [] };
  const written = keys.scalars('pattern')?.map(({ text }) => text) ?? [''];
  if (operator === 'runs') return { operator, texts: written.map(normalizeSpaces) };
  if (operator === 'greater_than' || operator === 'less_than') {
    const texts = written.map(withoutComment);
    if (!texts.every((text) => /^[-+]?\d+(?:\.\d+)?$/.test(text) || slotsIn(text)[0] === text))
      keys.reject('pattern', `a number, for ${operator}`);
    return { operator, texts };
  }
  const splits = (text: string): boolean => operator === 'contains' && negated && !LOOSE_BAR.test(text);
  const texts = written.flatMap((text) => (splits(text) ? text.split('|') : [text]));
  const suspect = texts.find((text) => REGEX_SYNTAX.test(text) || ALTERNATIVE_WORDS.test(text));
  if (suspect) {
    const fix = `If it is meant as one, use the operator ${negated ? 'not_' : ''}regex_match.`;
    const message = `"${suspect}" looks like a regex, but ${operator} takes it literally.`;
    keys.diagnostics.push(keys.at('pattern').warning('regex-under-literal', message, fix));
  }
  return { operator, texts };
}

export function normalizeSpaces(pattern: string): string {
  return pattern.trim().replace(/\s+/g, ' ');
}
