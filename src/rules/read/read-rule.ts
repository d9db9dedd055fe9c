import { allConditions, patternsOf, type Regex, type RuleBody, type Test } from '../../engine/rule.ts';
import { each } from '../../util/json.ts';
import type { MarkdownFile } from './frontmatter.ts';
import { Keys, type Vocabulary } from './keys.ts';
import { hasStrayBar } from './leading-lookahead.ts';
import type { Mapping } from './nodes.ts';
import { KEY_ROWS, type Written } from './rule-keys.ts';

const VOCABULARY: Vocabulary = {
  known: KEY_ROWS.flatMap(({ name, shorthand }) => (shorthand ? [name, shorthand] : name)),
  aliases: Object.assign({}, ...KEY_ROWS.map(({ name, formerly }) => formerly && each(formerly, name))),
  guesses: Object.assign({}, ...KEY_ROWS.map(({ name, guesses }) => guesses && each(guesses, name))),
};
const OUTPUT_FIELD = /^(?:output$|tool_response\b)/;
const MATCHES_ANYTHING = /^(?:\(\?\w+\))?\^?(?:\.[*+]?|\[\\s\\S\][*+])\$?$/;

export interface ReadRule {
  rule: RuleBody;
  keys: Keys;
}

/** What stands in for the keys that the frontmatter lacks. */
export type RuleDefaults = Pick<RuleBody, 'name'> & Partial<RuleBody>;

export function readRule({ front, strays = [], body: message }: MarkdownFile, defaults: RuleDefaults): ReadRule {
  const keys = new Keys(unnest(front ?? { kind: 'map', line: 1, pairs: [] }), VOCABULARY);
  for (const { number: line } of strays)
    keys.lost.push({ line, meant: 'conditions', cause: 'this line is not a key.' });
  const written: Partial<Written> = { ...defaults };
  for (const { property, name, read } of KEY_ROWS) {
    Object.assign(written, { [property]: read(keys, name, written) ?? written[property] });
  }
  const { timeoutMs: _, ...body } = written;
  const rule = { ...body, message } as RuleBody;
  if (rule.contextSlot) rule.name = defaults.name;
  rule.when ??= [readsOutput(rule) ? 'after' : 'before'];
  rule.maxBlocks ??= alwaysFires(rule) ? 1 : undefined;
  if (strayBars(rule).length > 0) rule.matchesByAccident = true;
  return { rule, keys };
}

/** The rows of the keys that have a value in this rule. */
export function keysOf(rule: RuleBody): typeof KEY_ROWS {
  return KEY_ROWS.filter(({ property }) => rule[property]);
}

/** Every regex, glob and command pattern of a rule, whether under a key or in a condition. */
export function testsOf({ rule, keys }: ReadRule): (Test & { field?: string; slots?: string[]; line: number })[] {
  return [
    ...keysOf(rule).flatMap(({ asTest, property, name }) =>
      asTest ? { ...asTest(rule[property]), line: keys.line(name) } : [],
    ),
    ...allConditions(rule).map((condition) => ({ line: 1, ...condition })),
  ];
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

function readsOutput(rule: RuleBody): boolean {
  return rule.action === 'redact' || allConditions(rule).some(({ field }) => OUTPUT_FIELD.test(field));
}

/** A checklist: nothing that Claude does can satisfy it. */
function alwaysFires(rule: RuleBody): boolean {
  const { pattern = [], conditions = [] } = rule;
  const isAnything = (text: string): boolean => MATCHES_ANYTHING.test(text);
  const isVacuous = conditions.every(
    (condition) => condition.operator === 'regex_match' && !condition.negated && patternsOf(condition).some(isAnything),
  );
  const hasOtherKeys = keysOf(rule).some(
    ({ role, name }) => role === 'matches' && !['pattern', 'conditions', 'tool_matcher'].includes(name),
  );
  return !hasOtherKeys && isVacuous && pattern.every(({ text }) => isAnything(text));
}
