// `pattern` with `in`, and what a message may show of a file.

import { commonEnds } from '../../util/common-ends.ts';
import type { MatchContext } from '../match-context.ts';
import { search } from '../regex.ts';
import { changeOf } from './file-views.ts';
import { regionOf } from './regions.ts';

/** What `pattern` finds in the rule's regions of the new text. The rest of the file says where those are. */
export function matchInRegion(context: MatchContext): string | undefined {
  const { rule, event, facts } = context;
  const change = changeOf(event, facts);
  const { before = '', after = '' } = change?.texts() ?? {};
  const path = change?.path ?? '';
  const whole = regionOf(after, path, context);
  const { head } = commonEnds(before, after);
  for (const text of event.field('new_text') ?? []) {
    const at = after.indexOf(text, Math.max(head - text.length, 0));
    const found = search(
      rule.pattern ?? [],
      at < 0 ? regionOf(text, path, context) : whole.slice(at, at + text.length),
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
