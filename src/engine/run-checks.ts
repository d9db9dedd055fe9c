import { allowanceForMatch, isAlwaysHeard } from './allowance.ts';
import type { Event } from './event.ts';
import type { Evaluation, Hit } from './find-hits.ts';
import { refuses } from './rule.ts';
import { possibleAction } from './select-rules.ts';

/** Runs the checks of the rules that matched, in order, where they can matter. Returns the rules that still fire. */
export async function runChecks(matched: Hit[], evaluation: Evaluation): Promise<Hit[]> {
  if (!matched.some(({ rule }) => rule.check)) return matched;
  const { event, world, verdict } = evaluation;
  const unchecked = matched.filter(({ rule }) => !rule.check);
  const firing: Hit[] = [];
  const ran = new Set<Hit>();
  const refusedSequences = new Set<string | undefined>();

  const run = async (hit: Hit): Promise<void> => {
    const { gate } = hit.rule;
    if (ran.has(hit) || (gate && refusedSequences.has(gate.sequence))) return;
    ran.add(hit);
    if ([...unchecked, ...firing].some((other) => settles(other, hit, event))) {
      verdict.misses.set(hit.rule, 'its check is not run, as the call is refused already');
      return;
    }
    if (allowanceForMatch(hit, event, world) === 'skipped') return;
    const { outcome, output } = await world.runCheck(hit.rule, event);
    const passed = outcome === 'passed';
    if (!gate) {
      if (!passed) firing.push({ ...hit, detail: output });
      return;
    }
    const { action, next } = passed ? gate.onPass : gate.onFail;
    const detail = `The gate ${passed ? 'passed' : 'failed'}.\n${output}`.trimEnd();
    if (action) firing.push({ ...hit, action: possibleAction(action, event), detail });
    if (refuses(action)) refusedSequences.add(gate.sequence);
    const follower = matched.find(({ rule }) => rule.name === next && rule.gate?.sequence === gate.sequence);
    if (follower) await run(follower);
  };

  for (const hit of matched) {
    if (!hit.rule.check) firing.push(hit);
    else if (!hit.rule.gate?.chained) await run(hit);
  }
  return firing;
}

/** Whether a refusal keeps the call or prompt from happening at all, so that another rule's check could add nothing. */
function settles(refusal: Hit, { rule, action }: Hit, event: Event): boolean {
  const isAhead = !event.ending && (event.stage ?? 'before') === 'before';
  const isCertain = isAlwaysHeard(refusal, event) || !(refusal.rule.once || refusal.rule.every);
  const mayHalt =
    action === 'halt' || [rule.gate?.onPass, rule.gate?.onFail].some((step) => step?.action === 'halt' || step?.next);
  return isAhead && isCertain && (refusal.action === 'halt' || (refusal.action === 'block' && !mayHalt));
}
