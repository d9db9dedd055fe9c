// One rule may be tried on several languages. A kind or a pattern that one of them lacks just never matches there.

import type { Language } from '../../engine/syntax.ts';
import { errorText } from '../../util/errors.ts';
import { asObject, isObject, type JsonObject } from '../../util/json.ts';
import { readPattern } from './read-pattern.ts';
import { grammarOf, held, inOneUnit, parseText } from './trees.ts';

/** `word` is what the author wrote. For `rule`, it is ast-grep's own complaint. */
export interface Misfit {
  what: 'kind' | 'field' | 'pattern' | 'rule';
  word: string;
}

export interface Fitted {
  /** Absent if ast-grep refuses the rule. */
  config?: JsonObject;
  misfits: Misfit[];
}

const NEVER = { kind: 'ERROR', regex: '[^\\s\\S]' };
const known = new Map<string, Fitted>();

export function fitToLanguage(config: JsonObject, language: Language): Fitted {
  const key = language + JSON.stringify(config);
  if (!known.has(key)) known.set(key, fit(JSON.parse(inOneUnit(JSON.stringify(config))), language));
  return known.get(key) as Fitted;
}

function fit({ rule, constraints, utils }: JsonObject, language: Language): Fitted {
  const grammar = grammarOf(language);
  const misfits: Misfit[] = [];
  const lacks = (what: Misfit['what'], word: string): JsonObject => {
    misfits.push({ what, word });
    return NEVER;
  };
  const fitEach = (rules: unknown): JsonObject =>
    Object.fromEntries(Object.entries(asObject(rules)).map(([name, inner]) => [name, fitRule(inner)]));

  const fitRule = (given: unknown): unknown => {
    if (Array.isArray(given)) return given.map(fitRule);
    if (!isObject(given)) return given;
    const { pattern, kind, field, ...others } = given;
    const parts = [
      typeof pattern === 'string'
        ? (readPattern(pattern.trim(), language) ?? lacks('pattern', pattern))
        : pattern && { pattern },
      typeof kind === 'string' && /^\w+$/.test(kind) && !grammar.idForNodeType(kind, true)
        ? lacks('kind', kind)
        : kind && { kind },
      typeof field === 'string' && !grammar.fieldIdForName(field) && lacks('field', field),
    ].filter(Boolean);
    const { all = [], ...fitted } = fitEach(others);
    const every = [...parts, ...[all].flat()];
    return {
      ...fitted,
      ...(every.length > 0 && { all: every }),
      ...(field !== undefined && !parts.includes(NEVER) && { field }),
    };
  };

  const config = { rule: fitRule(rule), constraints: fitEach(constraints), utils: fitEach(utils) };
  try {
    parseText(language, '').root.findAll(config).map(held);
    return { config, misfits };
  } catch (error) {
    return { misfits: [{ what: 'rule', word: errorText(error) }] };
  }
}

/** The kinds of node, or the fields, that a rule can name. */
export function wordsOf(language: Language, what: 'kind' | 'field'): string[] {
  const grammar = grammarOf(language);
  const isNamed = (_: string, id: number): boolean => grammar.nodeTypeIsNamed(id) && grammar.nodeTypeIsVisible(id);
  return (what === 'kind' ? grammar.types.filter(isNamed) : grammar.fields).flatMap((word) => word ?? []);
}
