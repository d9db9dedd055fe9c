import type { Event } from '../engine/event.ts';
import type { Facts, World } from '../engine/world.ts';
import type { Agent } from '../hosts/agent.ts';
import { contextTokens } from '../hosts/claude/context-tokens.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import type { Journal } from '../store/journal.ts';
import type { LogEntry } from '../store/log.ts';
import type { Notes } from '../store/notes.ts';
import type { Turn } from '../store/turn.ts';
import type { Watches } from '../store/watches.ts';
import { untimed } from '../util/cpu-limit.ts';
import { asObject, type JsonObject } from '../util/json.ts';
import { rememberingFor } from '../util/once.ts';
import { openBudget } from './budget.ts';
import { carriedField } from './carry-over.ts';
import { onceAnEvent } from './dry-world.ts';
import { effectsOf } from './effects-of.ts';
import { conversation, openHistory } from './history.ts';
import { machineFacts } from './machine-facts.ts';
import type { Watch } from './make-watch.ts';
import { openWork } from './open-work.ts';

/** One run of the hook. */
export interface HookRun {
  agent: Agent;
  payload: JsonObject;
  event: Event;
  book: Rulebook;
  journal: Journal;
  watches: Watches;
  notes: Notes;
  turn: Turn;
  facts: Facts;
  /** The folder of rules, when this copy of hookify is inside a shared plugin. */
  bundledRules: string | undefined;
}

const loadJudge = (): typeof import('../run/ask-judge.ts') => require('../run/ask-judge.ts');
const loadChecker = (): typeof import('../run/open-checker.ts') => require('../run/open-checker.ts');

/** The facts of a live session. After a call, this ends the watch that was kept on it. */
export function liveFacts({ payload, event, book, journal, watches, turn }: Omit<HookRun, 'facts'>): Facts {
  const { id: session, transcript } = sessionOf(payload);
  const kept = event.result ? watches.take(callId(event)) : undefined;
  const watched = [1, 2].includes(Number(asObject(kept?.content).version))
    ? { watch: kept?.content as Watch, overlaps: kept?.overlaps ?? [] }
    : undefined;
  const facts: Facts = machineFacts(book.places.project, {
    effects: rememberingFor((each) => effectsOf(each, facts, each === event ? watched : undefined)),
    work: openWork(() => facts, turn),
    contextTokens: untimed(() => (transcript ? contextTokens(transcript) : undefined)),
    isNoted: journal.isNoted,
    past: openHistory(
      () => transcript,
      () => ({ facts, journal }),
    ),
    carried: (field) => carriedField(field, { repository: book.places.main, session, event, facts, journal }),
    testCommands: book.config.tests,
    invoked: journal.invocations,
    transcript: () => conversation(transcript, journal),
  });
  return facts;
}

/** The engine's outside world, in a live session. */
export function liveWorld(run: HookRun): World {
  const { agent, payload, event, book, journal, facts, bundledRules } = run;
  const occurrence = (): string => `${event.name} ${callId(event) || JSON.stringify(payload)}`;
  let checker: World['runCheck'] | undefined;
  return {
    facts,
    howTo: agent.howTo,
    within: openBudget(),
    count: onceAnEvent(journal.count),
    isCounted: journal.isCounted,
    claim: (key) => journal.claim(`${occurrence()} ${key}`, bundledRules ?? 'hookify'),
    runCheck(rule, current) {
      checker ??= loadChecker().openChecker(payload, book.config.env, facts);
      return checker(rule, current);
    },
    judge(rule, subject) {
      const { materialFor }: typeof import('../run/judge-material.ts') = require('../run/judge-material.ts');
      const material = materialFor(subject, facts, sessionOf(payload).transcript);
      // `claude -p` obeys a folder's settings without asking, so it runs only where the user has started Claude Code.
      const projectDir = agent.hasClaudeSessions ? process.env.CLAUDE_PROJECT_DIR : undefined;
      return loadJudge().askJudge(rule, material, { model: book.config.judgeModel, projectDir, log: logPlace(run) });
    },
  };
}

export function callId(event: Event): string {
  return event.field('tool_use_id')?.[0] ?? '';
}

/** What each line of the log says of where it happened. */
export function logPlace({ payload, book, event }: HookRun): Pick<LogEntry, 'session' | 'project' | 'event'> {
  return { session: sessionOf(payload).id, project: book.places.main, event: event.name };
}
