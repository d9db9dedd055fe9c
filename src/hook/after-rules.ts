import { resolve } from 'node:path';
import { MOST_FILES } from '../engine/changes/match-files.ts';
import { decisionOf, type Verdict } from '../engine/verdict.ts';
import { mayTouchOwnFiles, noteNewRules } from '../guard/guard-files.ts';
import { noteRefusal } from '../overrides/refusals.ts';
import type { RulesInForce } from '../overrides/rules-in-force.ts';
import { mayBeSource } from '../rules/discover.ts';
import { leaveToHook } from '../util/in-server.ts';
import type { HookRun } from '../world/live-world.ts';
import { carryOver, recordIfAccepted } from './add-to-history.ts';
import { addNotices } from './notices.ts';
import { logFirings } from './outcomes.ts';
import { askIfStrict } from './strict.ts';
import { endTurn } from './track-turn.ts';
import { watchCall } from './watch-call.ts';

const loadLint = (): typeof import('../lint/lint-on-save.ts') => require('../lint/lint-on-save.ts');

const HALTED = 'halted';

/** What happens once the rules have spoken, in order. A step adds to the verdict what hookify itself has to say. */
export const AFTER_RULES: ((run: HookRun, verdict: Verdict, inForce: RulesInForce) => void | Promise<void>)[] = [
  logFirings,
  lintIfSaved,
  askIfStrict,
  keepHalted,
  watchCall,
  endTurn,
  recordIfAccepted,
  carryOver,
  noteNewRules,
  noteRefusal,
  addNotices,
];

async function lintIfSaved({ event, facts, bundledRules }: HookRun, verdict: Verdict): Promise<void> {
  if (bundledRules || event.stage !== 'after' || !mayTouchOwnFiles(event)) return;
  for (const file of facts.effects(event).touched.filter(mayBeSource).slice(0, MOST_FILES)) {
    leaveToHook();
    const problems = await loadLint().lintOnSave(resolve(file), event.cwd);
    if (problems) verdict.ownMessages.push({ action: 'context', text: `[hookify] ${problems}` });
  }
}

/** Where a turn cannot be ended, a halt refuses every later call of the turn, and no rule sends the agent back. */
function keepHalted({ agent, event, journal }: HookRun, verdict: Verdict): void {
  if (agent.canEndTurn || event.subjects.prompt) return;
  if (decisionOf(verdict) === 'halt') journal.count(HALTED, 'turn');
  else if ((event.stage === 'before' || event.ending) && journal.isNoted(HALTED))
    verdict.ownMessages.push({ action: 'halt', text: '[hookify] A rule has ended this turn.' });
}
