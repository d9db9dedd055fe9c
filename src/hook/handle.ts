import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import { foldersOf } from '../engine/folders-of.ts';
import type { Rule } from '../engine/rule.ts';
import { emptyVerdict } from '../engine/verdict.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { toAnswer } from '../hosts/claude/to-answer.ts';
import { bringIn } from '../rules/bring-in.ts';
import { errorText } from '../util/errors.ts';
import type { JsonObject } from '../util/json.ts';
import { asObject, parseJson } from '../util/json.ts';
import type { HookRun } from '../world/live-world.ts';
import { liveWorld } from '../world/live-world.ts';
import { afterRules } from './after-rules.ts';
import { beforeRules } from './before-rules.ts';
import { guardRules } from './guard-rules.ts';
import { compile, openRun } from './open-run.ts';
import { strictMessagesAfter } from './strict.ts';
import { withoutLifted } from './way-out.ts';

/** Answers one run of the hook. `bundledRules` is the folder of rules, when this runs inside a shared plugin. */
export async function handle(text: string, bundledRules: string | undefined): Promise<JsonObject | undefined> {
  const payload = asObject(parseJson(text));
  const event = toEvent(payload, process.env.CLAUDE_PROJECT_DIR ?? '.');
  if (!event) return undefined;
  try {
    const run = openRun(payload, event, bundledRules);
    const said = await beforeRules(run);

    const rules = rulesInForce(run);
    const verdict = await decide(rules, event, liveWorld(run));

    verdict.ownMessages.push(...said.ownMessages);
    verdict.notices.push(...said.notices);
    await afterRules(run, rules, verdict);
    return toAnswer(verdict, event);
  } catch (error) {
    return answerFault(error, event);
  }
}

/** The answer to a payload that is too large to read. */
export function refuseOversized(eventName: string): JsonObject | undefined {
  const event = toEvent({ hook_event_name: eventName }, '.');
  if (!event) return undefined;
  const verdict = emptyVerdict();
  const text = 'hookify: this is larger than 64 MB, so no rule was tried on it.';
  if (event.can.includes('ask')) verdict.ownMessages.push({ action: 'ask', text });
  else verdict.notices.push(text);
  return toAnswer(verdict, event);
}

function rulesInForce(run: HookRun): Rule[] {
  const { event, book, facts, bundledRules } = run;
  if (bundledRules) return withoutLifted(book.rules, run);
  bringIn(book, foldersOf(event, facts), compile);
  return withoutLifted([...guardRules(event.asksAbout?.() ?? event, run), ...book.rules], run);
}

function answerFault(error: unknown, event: Event): JsonObject | undefined {
  const fault = `hookify met an internal error (${errorText(error)}), so no rule was applied to this ${event.name}.`;
  const ownMessages = strictMessagesAfter(fault, event);
  return toAnswer({ ...emptyVerdict(), ownMessages, notices: [`${fault} See: /hookify:doctor`] }, event);
}
