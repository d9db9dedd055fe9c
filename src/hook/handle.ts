import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import { foldersOf } from '../engine/folders-of.ts';
import { emptyVerdict, type Verdict } from '../engine/verdict.ts';
import { agentOf } from '../hosts/agent-of.ts';
import { projectDirOf, toEvent } from '../hosts/claude/payload.ts';
import { bringIn } from '../rules/bring-in.ts';
import { errorText } from '../util/errors.ts';
import { asObject, type JsonObject, parseJson } from '../util/json.ts';
import { type HookRun, liveWorld } from '../world/live-world.ts';
import { afterRules } from './after-rules.ts';
import { beforeRules } from './before-rules.ts';
import { guardRules } from './guard-rules.ts';
import { compile, openRun } from './open-run.ts';
import { strictMessagesAfter } from './strict.ts';
import { type RulesInForce, withoutLifted } from './way-out.ts';

/** From the hook's command line. `--rules` is the folder of rules, when this runs inside a shared plugin. */
export type HookOptions = Partial<Record<'--rules' | '--agent', string>>;

/** Answers one run of the hook. */
export async function handle(text: string, options: HookOptions = {}): Promise<JsonObject | undefined> {
  const received = asObject(parseJson(text));
  const agent = agentOf(received, options['--agent']);
  const payload = agent.toPayload(received) ?? {};
  const event = toEvent(payload, projectDirOf(payload) ?? '.');
  if (!event) return undefined;
  try {
    const run = openRun({ agent, payload, event, bundledRules: options['--rules'] });
    const said = await beforeRules(run);

    const inForce = rulesInForce(run);
    const verdict = await decide(inForce.rules, event, liveWorld(run));

    verdict.ownMessages.push(...said.ownMessages);
    verdict.notices.push(...said.notices);
    await afterRules(run, inForce, verdict);
    return agent.toAnswer(verdict, event);
  } catch (error) {
    return agent.toAnswer(verdictOnFault(error, event), event);
  }
}

/** The answer to a payload that is too large to read. */
export function refuseOversized(eventName: string, options: HookOptions): JsonObject | undefined {
  const event = toEvent({ hook_event_name: eventName }, '.');
  if (!event) return undefined;
  const verdict = emptyVerdict();
  const text = 'hookify: this is larger than 64 MB, so no rule was tried on it.';
  if (event.can.includes('ask')) verdict.ownMessages.push({ action: 'ask', text });
  else verdict.notices.push(text);
  return agentOf({}, options['--agent']).toAnswer(verdict, event);
}

function rulesInForce(run: HookRun): RulesInForce {
  const { event, book, facts, bundledRules } = run;
  if (bundledRules) return withoutLifted(book.rules, run);
  bringIn(book, foldersOf(event, facts), compile);
  return withoutLifted([...guardRules(event.asksAbout?.() ?? event, run), ...book.rules], run);
}

function verdictOnFault(error: unknown, event: Event): Verdict {
  const fault = `hookify met an internal error (${errorText(error)}), so no rule was applied to this ${event.name}.`;
  const ownMessages = strictMessagesAfter(fault, event);
  return { ...emptyVerdict(), ownMessages, notices: [`${fault} See: /hookify:doctor`] };
}
