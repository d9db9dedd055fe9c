import type { Event } from './event.ts';
import { type Action, type Rule, refuses } from './rule.ts';
import { possibleAction } from './select-rules.ts';
import type { World } from './world.ts';

interface Candidate {
  rule: Rule;
  action: Action | undefined;
  /** What follows the message. */
  detail?: string;
}

/** Runs the checks of the rules that matched, in order, and returns the rules that still fire. */
export async function runChecks<T extends Candidate>(matched: T[], event: Event, world: World): Promise<T[]> {
  const firing: T[] = [];
  const ran = new Set<T>();
  const refusedSequences = new Set<string | undefined>();

  const run = async (candidate: T): Promise<void> => {
    const { gate } = candidate.rule;
    if (ran.has(candidate) || (gate && refusedSequences.has(gate.sequence))) return;
    ran.add(candidate);
    const { passed, output } = await world.runCheck(candidate.rule, event);
    if (!gate) {
      if (!passed) firing.push({ ...candidate, detail: output });
      return;
    }
    const { action, next } = passed ? gate.onPass : gate.onFail;
    const detail = `The gate ${passed ? 'passed' : 'failed'}.\n${output}`.trimEnd();
    if (action) firing.push({ ...candidate, action: possibleAction(action, event), detail });
    if (refuses(action)) refusedSequences.add(gate.sequence);
    const follower = matched.find(({ rule }) => rule.name === next && rule.gate?.sequence === gate.sequence);
    if (follower) await run(follower);
  };

  for (const candidate of matched) {
    if (!candidate.rule.check) firing.push(candidate);
    else if (!candidate.rule.gate?.chained) await run(candidate);
  }
  return firing;
}
