import { readsHistory, ruleNeeds } from '../engine/read-field.ts';
import { emptyVerdict, type Verdict } from '../engine/verdict.ts';
import { milestoneOf, sessionOf } from '../hosts/claude/payload.ts';
import { expireLog } from '../store/log.ts';
import { expireState, recordHeartbeat } from '../store/state.ts';
import { attempt } from '../util/errors.ts';
import { isServer } from '../util/without-effects.ts';
import type { HookRun } from '../world/live-world.ts';
import { loadHistory } from '../world/open-history.ts';
import { addToHistory } from './add-to-history.ts';
import { settleAsks } from './refusals.ts';
import { SETUP_FAILED } from './strict.ts';
import { updateWatches } from './watch-call.ts';
import { actOnPrompt, endPauses } from './way-out.ts';

const loadLifecycle = (): typeof import('../run/lifecycle.ts') => require('../run/lifecycle.ts');

const WELCOME = 'hookify is installed. Tell it a rule once, as in: /hookify never force-push';

/** The housekeeping that comes before any rule is tried. Returns what hookify has to say of it. */
export async function beforeRules(run: HookRun): Promise<Verdict> {
  const { event, book, bundledRules } = run;
  const said = emptyVerdict();
  const isFirstRun =
    !bundledRules &&
    !isServer() &&
    recordHeartbeat(run.agent.name, sessionOf(run.payload).id) &&
    run.agent.name === 'claude';
  if (isFirstRun && event.subjects['session-start'] && book.sources.length === 0) said.notices.push(WELCOME);
  updateWatches(run);
  remember(run);
  if (!bundledRules) said.ownMessages.push(...settleAsks(run));
  endPauses(run);
  actOnPrompt(run, said);
  const faults = await runLifecycle(run);
  if (faults.length > 0) run.journal.note([SETUP_FAILED]);
  for (const fault of faults) said.ownMessages.push({ action: 'warn', text: `[setup] ${fault}` });
  return said;
}

/** Notes what later events may need to know. Nothing is written that no rule could ask for. */
function remember(run: HookRun): void {
  const {
    payload,
    event,
    book: { rules },
    journal,
    facts,
  } = run;
  if (rules.length === 0) return;
  const { subjects, stage } = event;
  if (subjects.prompt) journal.startTurn();
  if (milestoneOf(payload) === 'compacted') journal.markCompacted();

  const hasLoadedSkill = subjects.skill && stage !== 'before' && stage !== 'failure';
  const name = hasLoadedSkill ? event.field('skill_name')?.[0] : undefined;
  if (name && rules.some((rule) => rule.contextSlot?.endsWith('-end') || ruleNeeds(rule, 'invoked'))) {
    journal.addInvocation({ name, typed: stage === undefined });
  }
  const hasEnded = stage === 'after' || stage === 'failure';
  if (hasEnded && rules.some(readsHistory)) addToHistory(run, loadHistory().recordCall(event, facts));
}

/** Expiry, variables, setup and teardown. */
async function runLifecycle({ payload, event, book }: HookRun): Promise<string[]> {
  const milestone = milestoneOf(payload);
  if (milestone === 'started') attempt(() => [expireState(), expireLog()]);
  const { env, scripts } = book.config;
  if (!milestone || scripts.length + Object.keys(env).length === 0) return [];
  if (milestone === 'ended') loadLifecycle().endSession(book, sessionOf(payload).id);
  return event.subjects['session-start'] ? loadLifecycle().startSession(book, milestone) : [];
}
