import { existsSync } from 'node:fs';
import { readsHistory, ruleNeeds } from '../engine/read-field.ts';
import type { Verdict } from '../engine/verdict.ts';
import { milestoneOf, sessionOf } from '../hosts/claude/payload.ts';
import { actOnPrompt, endPauses } from '../overrides/overrides.ts';
import { settleAsks } from '../overrides/refusals.ts';
import { expireLog } from '../store/log.ts';
import { expireState, recordHeartbeat } from '../store/state.ts';
import { attempt } from '../util/errors.ts';
import { isServer } from '../util/in-server.ts';
import type { HookRun } from '../world/live-world.ts';
import { recordCall } from '../world/record-call.ts';
import { addToHistory } from './add-to-history.ts';
import { SETUP_FAILED } from './strict.ts';
import { trackTurn } from './track-turn.ts';
import { updateWatches } from './watch-call.ts';

const loadLifecycle = (): typeof import('../run/lifecycle.ts') => require('../run/lifecycle.ts');

const WELCOME =
  'hookify is installed. Tell it a rule once, as in: /hookify never force-push\nWith no wish, /hookify suggests rules from your past sessions.';
const IMPORT_HINT = " /hookify:import turns this repository's instructions into rules.";
const INSTRUCTION_FILES = ['CLAUDE.md', 'AGENTS.md', '.claude/CLAUDE.md', '.claude/rules'];

/** What happens before any rule is tried, in order. A step adds to `said` what hookify has to say of it. */
export const BEFORE_RULES: ((run: HookRun, said: Verdict) => void | Promise<void>)[] = [
  welcome,
  updateWatches,
  remember,
  trackTurn,
  settleAsks,
  endPauses,
  actOnPrompt,
  runLifecycle,
];

function welcome({ agent, payload, event, book, bundledRules }: HookRun, said: Verdict): void {
  const isFirstRun = !bundledRules && !isServer() && recordHeartbeat(agent, sessionOf(payload).id);
  if (isFirstRun && agent.hasSlashCommands && event.subjects['session-start'] && book.sources.length === 0)
    said.notices.push(
      WELCOME + (INSTRUCTION_FILES.some((name) => existsSync(`${book.places.project}/${name}`)) ? IMPORT_HINT : ''),
    );
}

/** Notes what later events may need to know. Nothing is written that no rule could ask for. */
function remember(run: HookRun): void {
  const { payload, event, journal, facts } = run;
  const { rules } = run.book;
  if (rules.length === 0) return;
  const { subjects, stage } = event;
  if (subjects.prompt) journal.startTurn();
  if (milestoneOf(payload) === 'compacted') journal.markCompacted();

  const hasLoadedSkill = subjects.skill && stage !== 'before' && stage !== 'failure';
  const name = hasLoadedSkill ? event.field('skill_name')?.[0] : undefined;
  if (name && rules.some((rule) => rule.contextSlot?.endsWith('-end') || ruleNeeds(rule, 'invoked'))) {
    journal.addInvocation({ name, typed: stage === undefined });
  }
  if (event.result && rules.some(readsHistory)) addToHistory(run, recordCall(event, facts));
}

/** Expiry, variables, setup and teardown. */
async function runLifecycle({ agent, payload, event, book, journal }: HookRun, said: Verdict): Promise<void> {
  const milestone = milestoneOf(payload);
  if (milestone === 'started') attempt(() => [expireState(), expireLog()]);
  const { env, scripts } = book.config;
  if (!milestone || scripts.length + Object.keys(env).length === 0) return;
  if (milestone === 'ended') loadLifecycle().endSession(book, sessionOf(payload).id);
  const faults = event.subjects['session-start']
    ? await loadLifecycle().startSession(book, milestone, agent.howTo)
    : [];
  if (faults.length > 0) journal.note([SETUP_FAILED]);
  for (const fault of faults) said.ownMessages.push({ action: 'warn', text: `[setup] ${fault}` });
}
