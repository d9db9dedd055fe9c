// `adds`, `removes` and `in`.

import { commonEnds } from '../../util/common-ends.ts';
import type { MatchContext } from '../match-context.ts';
import { matchesOf, search, type TextMatch } from '../regex.ts';
import type { Regex } from '../rule.ts';
import { tally } from './changed-lines.ts';
import { changeOf } from './file-views.ts';
import { onlyIn } from './languages.ts';

/** The text that the rule's `adds` or `removes` finds, '' if it has neither, or undefined if one does not hold. */
export function matchDifference(context: MatchContext): string | undefined {
  const { rule, event, facts } = context;
  if (!rule.adds && !rule.removes) return '';
  const change = changeOf(event, facts);
  const texts = change?.texts();
  if (!change || !texts) return undefined;
  const [before = '', after = ''] = [texts.before, texts.after].map((text) => onlyIn(rule.region, text, change.path));
  const added = rule.adds ? surplus(rule.adds, after, before)[0]?.text : '';
  const removed = rule.removes ? surplus(rule.removes, before, after)[0]?.text : '';
  if (added === undefined || removed === undefined) return undefined;
  return shownMatch(added || removed, context);
}

/** The matches in a text, of those matched texts that it has more often than the other. */
export function surplus(regexes: readonly Regex[], text: string, other: string): TextMatch[] {
  return regexes.flatMap((regex) => {
    const found = matchesOf(regex, text);
    if (found.length === 0) return [];
    const keyOf = (match: TextMatch): string => match.text.replaceAll('\r', '').trim();
    const [here, there] = [tally(found.map(keyOf)), tally(matchesOf(regex, other).map(keyOf))];
    return found.filter((match) => (here.get(keyOf(match)) ?? 0) > (there.get(keyOf(match)) ?? 0));
  });
}

/** What `pattern` finds in the code or the comments of the new text. The rest of the file says which that is. */
export function matchInRegion({ rule, event, facts }: MatchContext): string | undefined {
  const change = changeOf(event, facts);
  const { before = '', after = '' } = change?.texts() ?? {};
  const path = change?.path ?? '';
  const whole = onlyIn(rule.region, after, path);
  const { head } = commonEnds(before, after);
  for (const text of event.field('new_text') ?? []) {
    const at = after.indexOf(text, Math.max(head - text.length, 0));
    const found = search(
      rule.pattern ?? [],
      at < 0 ? onlyIn(rule.region, text, path) : whole.slice(at, at + text.length),
    );
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Without trust, a rule may show only what the call itself holds, and nothing that was read from a file. */
export function mayShow(text: string, { rule, event }: MatchContext): boolean {
  const isHidden = rule.hidesPrivateFields ?? rule.untrusted;
  return !isHidden || JSON.stringify(event.input ?? '').includes(JSON.stringify(text).slice(1, -1));
}

/** What `{{match}}` becomes, for a text that may come from a file. */
export function shownMatch(text: string, context: MatchContext): string {
  return mayShow(text, context) ? text : '{{match}}';
}
