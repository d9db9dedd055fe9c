import { decisionOf, type Message, type Verdict } from '../engine/verdict.ts';
import type { HookRun } from '../world/live-world.ts';

const HALTED = 'halted';
const STILL_HALTED: Message = { action: 'halt', text: '[hookify] A rule has ended this turn.' };

/** Other agents cannot be made to end a turn. There a halt refuses every later call of the turn, and no rule sends the agent back. */
export function keepHalted({ agent, event, journal }: HookRun, verdict: Verdict): void {
  if (agent.name === 'claude' || event.subjects.prompt) return;
  if (decisionOf(verdict) === 'halt') journal.count(HALTED, 'turn');
  else if ((event.stage === 'before' || event.ending) && journal.isNoted(HALTED))
    verdict.ownMessages.push(STILL_HALTED);
}
