import { quoteFinder, sourceOf } from '../engine/quotes.ts';
import type { Rule } from '../engine/rule.ts';
import { atFile, type Finding } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { readText } from '../util/files.ts';
import { remembering } from '../util/once.ts';
import { excerpt } from '../util/text.ts';
import { machineFacts } from '../world/machine-facts.ts';

export interface StaleQuote {
  rule: Rule;
  quote: string;
}

/** The quotes that are no longer in their files. A copied rule quotes the repository that it was copied from. */
export function staleQuotes({ entries, places }: Rulebook): StaleQuote[] {
  const sourced = entries.filter(
    ({ rule, source, status }) =>
      rule.quotes && rule.source && !source.copiedFrom && status !== 'off' && status !== 'replaced',
  );
  if (sourced.length === 0) return [];
  const facts = machineFacts(places.project);
  const finderFor = remembering((file) => quoteFinder(facts.disk.text(file) ?? ''));
  return sourced.flatMap(({ rule }) => {
    const file = sourceOf(rule, facts) ?? '';
    // Your own rules hold in every project, and most of those lack the file.
    if (rule.scope === 'user' && !facts.disk.kind(file)) return [];
    return (rule.quotes ?? []).flatMap((quote) => (finderFor(file)(quote) ? [] : { rule, quote }));
  });
}

export function lintStale(book: Rulebook): Finding[] {
  return staleQuotes(book).map(({ rule, quote }) => {
    const message = `${rule.source} no longer says "${excerpt(quote, 80)}", and ${rule.name} is still in force.`;
    const line = (readText(rule.file) ?? '').split('\n').findIndex((each) => /^quote\s*:/i.test(each)) + 1;
    return atFile(rule.file, line || 1).urgent(
      'stale-source',
      message,
      'Update its quote, or remove it. /hookify:import does that.',
    );
  });
}
