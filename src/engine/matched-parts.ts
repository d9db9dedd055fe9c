// The parts of a call that made a rule match. The judge must see them, however much of the rest is cut.

import { changedMatches } from './changes/changed-matches.ts';
import { changeOf } from './changes/file-views.ts';
import { mainText } from './event.ts';
import type { Hit } from './find-hits.ts';
import { findTargets } from './find-targets.ts';
import { contextFor } from './match-context.ts';
import { nameOn } from './read-field.ts';
import { matchesOf } from './regex.ts';
import { type Regex, wantedConditions } from './rule.ts';
import { findInText } from './test-condition.ts';

/** How much is kept on each side of a match. */
const MARGIN = 200;

export function matchedParts({ rule, files, context: { event: whole, facts } }: Hit): string[] {
  const parts = (files ?? [whole]).flatMap((event) => {
    const { before = '', after = '' } = changeOf(event, facts)?.texts() ?? {};
    const targets = event.shell && (rule.command || rule.paths) ? findTargets(contextFor(rule, event, facts)) : [];
    const code = (rule.addsCode ?? rule.removesCode) && changedMatches(contextFor(rule, event, facts));
    const conditions = wantedConditions(rule).filter(({ negated }) => !negated);
    return [
      ...targets.map(({ text }) => text),
      ...(event.field('new_text') ?? [mainText(event)]).flatMap((text) => aroundMatches(rule.pattern, text)),
      ...(code ?? []).map(({ text }) => text),
      ...aroundMatches(rule.adds, after).filter((part) => !before.includes(part)),
      ...aroundMatches(rule.removes, before).filter((part) => !after.includes(part)),
      ...conditions.flatMap((condition) =>
        (event.field(nameOn(event, condition)) ?? []).flatMap((value) => {
          if (condition.operator === 'regex_match') return aroundMatches(condition.regexes, value);
          const found =
            condition.operator === 'glob_match'
              ? undefined
              : findInText(value, condition, contextFor(rule, event, facts));
          return found ? around(value, found, value.indexOf(found)) : [];
        }),
      ),
    ];
  });
  return [...new Set(parts)];
}

function aroundMatches(regexes: Regex[] | undefined, text: string): string[] {
  let end = -1;
  return (regexes ?? [])
    .flatMap((regex) => matchesOf(regex, text))
    .sort((a, b) => a.index - b.index)
    .flatMap((match) => {
      if (match.index + match.text.length <= end) return [];
      end = match.index + match.text.length + MARGIN / 2;
      return around(text, match.text, match.index);
    });
}

/** A word that the margin would cut is dropped, so that half a secret cannot get past the scrubber. */
function around(text: string, match: string, index: number): string {
  if (index < 0) return match;
  const [start, end] = [Math.max(index - MARGIN, 0), index + match.length];
  const [lead, trail] = [text.slice(start, index), text.slice(end, end + MARGIN)];
  return (
    (start > 0 ? lead.replace(/^\S*(?=\s)/, '') : lead) +
    match +
    (end + MARGIN < text.length ? trail.replace(/(?<=\s)\S*$/, '') : trail)
  );
}
