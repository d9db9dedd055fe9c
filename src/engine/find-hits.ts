import { matchFiles } from './changes/match-files.ts';
import { type Event, mainText } from './event.ts';
import { type MatchResult, matchRule, type RuleHit } from './match-rule.ts';
import { prefilter } from './prefilter.ts';
import { identity } from './repeat-limits.ts';
import { refuses } from './rule.ts';
import type { SelectedRule } from './select-rules.ts';
import type { Miss, Verdict } from './verdict.ts';
import type { Facts, World } from './world.ts';

/** One event being decided: what is judged, where, and what has come of it so far. */
export interface Evaluation {
  event: Event;
  world: World;
  verdict: Verdict;
}

/** A rule that matched. `detail` follows its message. */
export type Hit = SelectedRule & RuleHit & { detail?: string };

export const OUT_OF_TIME: Miss = { code: 'out-of-time', why: 'matching took too long' };

/** The rules whose matching keys hold. Why the others do not is noted in the verdict. */
export function findHits(selected: SelectedRule[], evaluation: Evaluation): Hit[] {
  const { event, world, verdict } = evaluation;
  const candidates = selected.filter((each) => passesPrefilter(each, evaluation));
  const results = world.within(candidates, (each) => matchCall(each, event, world.facts));
  const hits: Hit[] = [];
  for (const [i, each] of candidates.entries()) {
    const result = results[i] ?? { kind: 'unsure', ...OUT_OF_TIME };
    if (result.kind === 'miss') verdict.misses.set(each.rule, result);
    else if (result.kind !== 'hit') giveUp(each, result, evaluation);
    else if (world.claim(identity(each.rule))) hits.push({ ...each, ...result });
  }
  return hits;
}

export function matchCall(selected: SelectedRule, event: Event, facts: Facts): MatchResult {
  if (selected.views && !selected.main) return matchFiles(selected, event, facts);
  const result = matchRule(selected, event, facts);
  const onFiles = selected.views && result.kind === 'miss' ? matchFiles(selected, event, facts) : undefined;
  return onFiles?.kind === 'hit' ? onFiles : result;
}

export function passesPrefilter(selected: SelectedRule, { event, verdict }: Evaluation): boolean {
  const miss = prefilter(selected, event);
  if (miss) verdict.misses.set(selected.rule, miss);
  return !miss;
}

/** When a rule that refuses or asks cannot be decided, the user is asked. */
export function giveUp({ rule, action }: SelectedRule, miss: Miss, { event, world, verdict }: Evaluation): void {
  const text = `[${rule.name}] hookify cannot tell whether this rule applies: ${miss.why}.`;
  if ((refuses(action) || action === 'ask') && event.can.includes('ask')) {
    verdict.firings.push({ rule, action: 'ask', text: `${text}\n${rule.message}`, subject: mainText(event) });
    return;
  }
  verdict.misses.set(rule, miss);
  if (miss.code === 'out-of-time')
    verdict.notices.push(`${text} It was skipped. Check it with: ${world.howTo('doctor')}`);
  else if (rule.judge) verdict.notices.push(`${text} It was skipped.`);
}
