import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import { emptyVerdict, type Verdict } from '../engine/verdict.ts';
import type { Agent } from '../hosts/agent.ts';
import { projectDirOf, toEvent } from '../hosts/claude/payload.ts';
import { CLAUDE } from '../hosts/claude/to-answer.ts';
import { CODEX } from '../hosts/codex/codex.ts';
import { COPILOT } from '../hosts/copilot/copilot.ts';
import { overridesOf } from '../overrides/overrides.ts';
import { rulesInForce } from '../overrides/rules-in-force.ts';
import { errorText } from '../util/errors.ts';
import { asObject, type JsonObject, parseJson } from '../util/json.ts';
import { liveWorld } from '../world/live-world.ts';
import { AFTER_RULES } from './after-rules.ts';
import { BEFORE_RULES } from './before-rules.ts';
import { openRun } from './open-run.ts';
import { strictMessagesAfter } from './strict.ts';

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
    const said = emptyVerdict();
    for (const step of BEFORE_RULES) await step(run, said);

    const inForce = rulesInForce(run, overridesOf(run));
    const verdict = await decide(inForce.rules, event, liveWorld(run));

    verdict.ownMessages.push(...said.ownMessages);
    verdict.notices.push(...said.notices);
    for (const step of AFTER_RULES) await step(run, verdict, inForce);
    return agent.toAnswer(verdict, event);
  } catch (error) {
    return agent.toAnswer(verdictOnFault(error, event, agent), event);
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

/** `named` is from the hook's command line. Copilot's variables alone prove nothing, as an agent that it starts inherits them. */
function agentOf(received: JsonObject, named: string | undefined): Agent {
  if (named === 'codex') return CODEX;
  return received.timestamp !== undefined && process.env.COPILOT_PLUGIN_ROOT ? COPILOT : CLAUDE;
}

function verdictOnFault(error: unknown, event: Event, { howTo }: Agent): Verdict {
  const fault = `hookify met an internal error (${errorText(error)}), so no rule was applied to this ${event.name}.`;
  const ownMessages = strictMessagesAfter(fault, event);
  return { ...emptyVerdict(), ownMessages, notices: [`${fault} See: ${howTo('doctor')}`] };
}
