// The engine's outside world, in a live session.
import type { Event } from '../engine/event.ts';
import { HISTORY_FIELDS, INVOKED_FIELDS } from '../engine/fields.ts';
import { allConditions, type Rule } from '../engine/rule.ts';
import type { World } from '../engine/world.ts';
import { deedOf } from '../host/deeds.ts';
import { milestoneOf, sessionOf } from '../host/payload.ts';
import { lazy } from '../lazy.ts';
import type { Rulebook } from '../rules/load.ts';
import type { Journal } from '../store/journal.ts';
import { asObject, type JsonObject } from '../util/json.ts';
import { openBudget, untimed } from './budget.ts';
import { machineFacts } from './facts.ts';

/** One run of the hook. */
export interface Call {
  payload: JsonObject;
  event: Event;
  book: Rulebook;
  journal: Journal;
}

/** `runtime` tells this copy of hookify from one that a shared plugin carries. */
export function liveWorld({ payload, event, book, journal }: Call, runtime: string): World {
  const { transcript } = sessionOf(payload);
  const reader = untimed(lazy.history);
  const history = untimed(() => reader().readHistory(transcript, book.places.project, journal));
  const occurrence = (): string => `${event.name} ${event.field('tool_use_id')?.[0] ?? JSON.stringify(payload)}`;
  let checker: World['runCheck'] | undefined;
  return {
    facts: {
      ...machineFacts(),
      past: (span, kind) => reader().pastCalls(history(), span, kind),
      invoked: journal.invocations,
      transcript: () => reader().conversation(transcript, journal),
    },
    within: openBudget(),
    count: journal.count,
    claim: (key) => journal.claim(`${occurrence()} ${key}`, runtime),
    runCheck(rule, current) {
      checker ??= lazy.checks().openChecker(payload, book.config.env);
      return checker(rule, current);
    },
  };
}

/** Notes what later events may need to know. Nothing is written that no rule could ask for. */
export function remember({ payload, event, book: { rules }, journal }: Call): void {
  if (rules.length === 0) return;
  const { subjects, stage, tool = '', cwd } = event;
  if (subjects.prompt) journal.startTurn();
  if (milestoneOf(payload) === 'compacted') journal.markCompacted();

  const [skill] = (subjects.skill && stage !== 'before' && stage !== 'failure' && event.field(subjects.skill)) || [];
  if (skill && rules.some((rule) => rule.cue?.endsWith('-end') || reads(rule, INVOKED_FIELDS))) {
    journal.addInvocation({ name: skill, typed: stage === undefined });
  }
  const deed = stage === 'after' ? deedOf(tool, asObject(event.input), event.output, cwd) : undefined;
  if (deed && rules.some((rule) => reads(rule, [...HISTORY_FIELDS, 'transcript']))) {
    journal.addDeed({ ...deed, id: event.field('tool_use_id')?.[0] ?? String(Date.now()), time: Date.now() });
  }
}

export function reads(rule: Rule, fields: readonly string[]): boolean {
  return (
    allConditions(rule).some(({ field }) => fields.includes(field)) ||
    fields.some((field) => rule.message.includes(`{{${field}}}`))
  );
}
