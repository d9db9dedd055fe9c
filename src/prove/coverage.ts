// Which statements of the instructions a rule holds.

import { normalizePath, relative } from '../engine/paths.ts';
import { bareWords, sourceOf } from '../engine/quotes.ts';
import type { Action, Rule } from '../engine/rule.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { shippedRules } from '../rules/packs.ts';
import { realPath } from '../util/files.ts';
import { countBy } from '../util/group-by.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { staleQuotes } from './stale-quotes.ts';
import { type InstructionStatement, instructionFiles, readStatements } from './statements.ts';

export const STATEMENT_STATUSES = ['enforced', 'reminded', 'elsewhere', 'guidance', 'open'] as const;
export type StatementStatus = (typeof STATEMENT_STATUSES)[number];

export interface CoveredStatement extends InstructionStatement {
  status: StatementStatus;
  rules: string[];
}

export interface InstructionCoverage {
  statements: CoveredStatement[];
  stale: { rule: string; file: string; quote: string }[];
}

const ENFORCING: Action[] = ['block', 'ask', 'halt', 'rewrite'];

export function coverageOf(book: Rulebook, only: string[] = []): InstructionCoverage {
  const root = normalizePath(realPath(book.places.project));
  const facts = machineFacts(root);
  const inForce = book.entries.flatMap(({ rule, status }) => (status === 'on' ? rule : []));
  const quoting = inForce.flatMap((rule) => {
    const path = sourceOf(rule, facts);
    return path === undefined
      ? []
      : { rule, path, file: relative(root, path), quotes: (rule.quotes ?? []).map(bareWords) };
  });
  const ruleNames = new Set([...book.entries.map(({ rule }) => rule), ...shippedRules(root)].map(({ name }) => name));
  // What a rule held is open again once that rule is off.
  const guidance = book.config.guidance
    .filter(({ held_by = '' }) => !ruleNames.has(held_by) || inForce.some(({ name }) => name === held_by))
    .map((entry) => ({ ...entry, quote: bareWords(entry.quote) }));

  const files = only.length > 0 ? only : [...instructionFiles(root), ...quoting.map(({ path }) => path)];
  const statements = readStatements(files, root, facts).map((statement): CoveredStatement => {
    const words = bareWords(statement.text);
    // A quote may be a sentence of a statement, or run over several.
    const isQuoted = (quote: string): boolean =>
      quote !== '' && (words.includes(quote) || (quote.includes(words) && words.length > 15));
    const rules = quoting.flatMap(({ rule, file, quotes }) =>
      file === statement.file && quotes.some(isQuoted) ? rule : [],
    );
    const listed = guidance.filter(({ quote }) => isQuoted(quote));
    const holds: Record<StatementStatus, boolean> = {
      enforced: rules.some(({ action, check }) => ENFORCING.includes(action) || check),
      reminded: rules.length > 0,
      elsewhere: listed.some(({ held_by }) => held_by),
      guidance: listed.length > 0,
      open: true,
    };
    return {
      ...statement,
      status: STATEMENT_STATUSES.find((each) => holds[each]) ?? 'open',
      rules: rules.map(({ name }) => name),
    };
  });
  const isShown = (rule: Rule): boolean =>
    only.length === 0 || only.some((path) => normalizePath(realPath(path)) === sourceOf(rule, facts));
  const stale = staleQuotes(book).flatMap(({ rule, quote }) =>
    isShown(rule) ? { rule: rule.name, file: rule.source ?? '', quote } : [],
  );
  return { statements, stale };
}

export function countStatuses(statements: CoveredStatement[]): Record<StatementStatus, number> {
  return countBy(STATEMENT_STATUSES, statements, ({ status }) => status);
}
