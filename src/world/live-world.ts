import type { Event } from '../engine/event.ts';
import type { Facts, World } from '../engine/world.ts';
import type { Agent } from '../hosts/agent.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import type { Journal } from '../store/journal.ts';
import type { Notes } from '../store/notes.ts';
import type { Watches } from '../store/watches.ts';
import { asObject, type JsonObject } from '../util/json.ts';
import { effect } from '../util/without-effects.ts';
import { openBudget } from './budget.ts';
import { forEachEvent, loadEffects, machineFacts } from './machine-facts.ts';
import type { Watch } from './make-watch.ts';
import { onceAnEvent } from './once-an-event.ts';
import { loadHistory, openHistory } from './open-history.ts';

/** One run of the hook. */
export interface HookRun {
  agent: Agent;
  payload: JsonObject;
  event: Event;
  book: Rulebook;
  journal: Journal;
  watches: Watches;
  notes: Notes;
  facts: Facts;
  /** The folder of rules, when this copy of hookify is inside a shared plugin. */
  bundledRules: string | undefined;
}

const loadJudge = (): typeof import('../run/ask-judge.ts') => require('../run/ask-judge.ts');
const loadChecker = (): typeof import('../run/open-checker.ts') => require('../run/open-checker.ts');

/** The facts of a live session. After a call, this ends the watch that was kept on it. */
export function liveFacts({ payload, event, book, journal, watches }: Omit<HookRun, 'facts'>): Facts {
  const { id: session, transcript } = sessionOf(payload);
  const kept = event.stage === 'after' || event.stage === 'failure' ? watches.take(callId(event)) : undefined;
  const watched = [1, 2].includes(Number(asObject(kept?.content).version))
    ? { watch: kept?.content as Watch, overlaps: kept?.overlaps ?? [] }
    : undefined;
  const facts: Facts = machineFacts(book.places.project, {
    effects: forEachEvent((each) => loadEffects().effectsOf(each, facts, each === event ? watched : undefined)),
    isNoted: journal.isNoted,
    past: openHistory(
      () => transcript,
      () => ({ facts, journal }),
    ),
    carried: (field) =>
      loadHistory().carriedField(field, { repository: book.places.main, session, event, facts, journal }),
    testCommands: book.config.tests,
    invoked: journal.invocations,
    transcript: () => loadHistory().conversation(transcript, journal),
  });
  return facts;
}

/** The engine's outside world, in a live session. */
export function liveWorld({ agent, payload, event, book, journal, facts, bundledRules }: HookRun): World {
  const occurrence = (): string => `${event.name} ${callId(event) || JSON.stringify(payload)}`;
  let checker: World['runCheck'] | undefined;
  return {
    facts,
    within: openBudget(),
    count: onceAnEvent(journal.count),
    isCounted: journal.isCounted,
    claim: (key) => journal.claim(`${occurrence()} ${key}`, bundledRules ?? 'hookify'),
    runCheck(rule, current) {
      effect();
      checker ??= loadChecker().openChecker(payload, book.config.env, facts);
      return checker(rule, current);
    },
    judge(rule, subject) {
      effect();
      const { id: session, transcript } = sessionOf(payload);
      const material = loadJudge().materialFor(subject, facts, transcript);
      const log = { session, project: book.places.main, event: event.name };
      // `claude -p` obeys a folder's settings without asking, so it runs only where the user has started Claude Code.
      const projectDir = agent.name === 'claude' ? process.env.CLAUDE_PROJECT_DIR : undefined;
      return loadJudge().askJudge(rule, material, { model: book.config.judgeModel, projectDir, log });
    },
  };
}

export function callId(event: Event): string {
  return event.field('tool_use_id')?.[0] ?? '';
}
