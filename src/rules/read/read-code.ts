// `adds_code` and `removes_code`. Their shape is checked here, and whether they fit a grammar in lint/lint-code.ts.

import { parseDocument } from 'yaml';
import type { CodePattern } from '../../engine/syntax.ts';
import { attempt } from '../../util/errors.ts';
import { asArray, asObject, isObject, type JsonObject } from '../../util/json.ts';
import { suggest } from '../../util/nearest.ts';
import { lineAt } from '../../util/text.ts';
import { at } from '../finding.ts';
import type { Keys } from './keys.ts';
import type { Scalar } from './nodes.ts';
import { translateRegex } from './translate-regex.ts';

const RELATIONS = ['inside', 'has', 'precedes', 'follows'];
const RULE_KEYS = ['pattern', 'kind', 'regex', 'nthChild', 'range', ...RELATIONS, 'all', 'any', 'not', 'matches'];
/** Those of ast-grep's own rule files. The ones that do not say what matches are passed over. */
const FILE_KEYS = ['rule', 'constraints', 'utils', 'id', 'language', 'message', 'note', 'severity', 'fix'];

type Complain = (word: string, message: string) => void;

export function readCode(keys: Keys, key: string): CodePattern[] | undefined {
  return keys.scalars(key)?.flatMap((scalar) => {
    const { text, line, isYaml } = scalar;
    if (!isYaml) return { text, config: { rule: { pattern: text } }, literals: literalsOf({ pattern: text }) };
    const document = parseDocument(text, { prettyErrors: false, logLevel: 'silent' });
    const [fault] = document.errors;
    const written = fault ? undefined : attempt(() => asObject(document.toJS()));
    if (!written) {
      const message = `"${key}" is not valid YAML: ${fault?.message ?? 'an alias is unknown'}.`;
      const fix = 'Put quotes around a pattern or regex that holds ": " or " #", or starts with a bracket or "@".';
      keys.diagnostics.push(at(line + lineAt(text, fault?.pos[0] ?? 0) - 1).error('bad-code', message, fix));
      return [];
    }
    const complain: Complain = (word, message) =>
      keys.diagnostics.push(at(lineOfWord(scalar, word)).error('bad-code', message, 'See: hookify docs code'));
    const { rule, constraints, utils } = 'rule' in written ? written : { rule: written, constraints: {}, utils: {} };
    if ('rule' in written) checkKeys(written, FILE_KEYS, complain);
    const others = [constraints, utils].flatMap((each) => Object.values(asObject(each)));
    for (const each of [rule, ...others]) checkRule(each, 'rule', complain);
    return { text, config: { rule, constraints, utils }, literals: literalsOf(rule) };
  });
}

export function lineOfWord({ text, line }: Scalar, word: string): number {
  return line + lineAt(text, Math.max(text.indexOf(word), 0)) - 1;
}

function checkRule(rule: unknown, under: string, complain: Complain): void {
  if (!isObject(rule)) {
    complain(`${under}:`, `"${under}" must hold a rule, such as "pattern: f($$$)" or "kind: comment".`);
    return;
  }
  checkKeys(rule, RELATIONS.includes(under) ? [...RULE_KEYS, 'stopBy', 'field'] : RULE_KEYS, complain);
  for (const [key, value] of Object.entries(rule)) {
    const isList = key === 'all' || key === 'any';
    if (isList && !Array.isArray(value)) complain(`${key}:`, `"${key}" must hold a list of rules.`);
    else if (isList) for (const each of asArray(value)) checkRule(each, key, complain);
    else if (key === 'stopBy' && typeof value === 'string') {
      if (value !== 'end' && value !== 'neighbor')
        complain(value, `unknown stopBy "${value}".${suggest(value, ['end', 'neighbor'])}`);
    } else if ([...RELATIONS, 'not', 'stopBy'].includes(key)) checkRule(value, key, complain);
  }
}

function checkKeys(map: JsonObject, known: string[], complain: Complain): void {
  for (const key of Object.keys(map).filter((each) => !known.includes(each)))
    complain(`${key}:`, `an ast-grep rule has no key "${key}" here.${suggest(key, known)}`);
}

/** See `CodePattern.literals`. */
function literalsOf(rule: unknown): string[][] {
  const { pattern, regex, all, any, has } = asObject(rule);
  const words = typeof pattern === 'string' ? pattern.replace(/\$+(?:[A-Z_][A-Z_\d]*)?/g, ' ').match(/\w+/g) : [];
  // Rust's regexes spell some classes in ways of their own.
  const translated =
    typeof regex === 'string' && !/\\[pPxu<>]|\[.*\[|\(\?\w/.test(regex) && translateRegex(regex, false);
  const ofRegex = translated && 'literals' in translated && translated.literals;
  const choices = asArray(any).map((each) => literalsOf(each).sort((a, b) => String(b).length - String(a).length)[0]);
  return [
    ...(words ?? []).map((word) => [word.toLowerCase()]),
    ...(ofRegex ? [ofRegex] : []),
    ...(choices.length > 0 && choices.every(Boolean) ? [choices.flatMap((each) => each ?? [])] : []),
    ...[...asArray(all), ...(has ? [has] : [])].flatMap(literalsOf),
  ];
}
