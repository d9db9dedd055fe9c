import type { Event } from '../engine/event.ts';
import type { World } from '../engine/world.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import type { Journal } from '../store/journal.ts';
import type { JsonObject } from '../util/json.ts';
import { openBudget, untimed } from './budget.ts';
import { machineFacts } from './machine-facts.ts';
import { onceAnEvent } from './once-an-event.ts';

/** One run of the hook. */
export interface HookRun {
  payload: JsonObject;
  event: Event;
  book: Rulebook;
  journal: Journal;
  /** The folder of rules, when this copy of hookify is inside a shared plugin. */
  bundledRules: string | undefined;
}

const loadHistory = untimed((): typeof import('./history.ts') => require('./history.ts'));
const loadChecker = (): typeof import('../run/open-checker.ts') => require('../run/open-checker.ts');

/** The engine's outside world, in a live session. */
export function liveWorld({ payload, event, book, journal, bundledRules }: HookRun): World {
  const { transcript } = sessionOf(payload);
  const history = untimed(() => loadHistory().readHistory(transcript, book.places.project, journal));
  const occurrence = (): string => `${event.name} ${event.field('tool_use_id')?.[0] ?? JSON.stringify(payload)}`;
  let checker: World['runCheck'] | undefined;
  return {
    facts: {
      ...machineFacts(),
      past: (span, kind) => loadHistory().pastCalls(history(), { span, kind }),
      invoked: journal.invocations,
      transcript: () => loadHistory().conversation(transcript, journal),
    },
    within: openBudget(),
    count: onceAnEvent(journal.count),
    claim: (key) => journal.claim(`${occurrence()} ${key}`, bundledRules ?? 'hookify'),
    runCheck(rule, current) {
      checker ??= loadChecker().openChecker(payload, book.config.env);
      return checker(rule, current);
    },
  };
}
