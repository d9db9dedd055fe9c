import { mainText } from '../engine/event.ts';
import { readsHistory } from '../engine/fields.ts';
import type { HistoryEntry } from '../engine/history.ts';
import { refuses } from '../engine/rule.ts';
import type { Verdict } from '../engine/verdict.ts';
import { decisionOf } from '../engine/verdict.ts';
import type { HookRun } from '../world/live-world.ts';
import { callId } from '../world/live-world.ts';

export function addToHistory({ event, journal }: HookRun, recorded: Partial<HistoryEntry> | undefined): void {
  const time = Date.now();
  if (recorded) journal.addEntry({ id: callId(event) || `${event.name} ${time}`, time, cwd: event.cwd, ...recorded });
}

/** A prompt, a typed command or a subagent's end is history only if no rule has refused it. */
export function recordIfAccepted(run: HookRun, verdict: Verdict): void {
  const { event, book } = run;
  const { subjects } = event;
  if (event.tool !== undefined || refuses(decisionOf(verdict)) || !book.rules.some(readsHistory)) return;
  if (subjects.prompt) addToHistory(run, { prompt: mainText(event) });
  else if (subjects.skill) addToHistory(run, { skill: mainText(event) });
  else if (subjects['subagent-stop']) addToHistory(run, { agent: event.field('agent_type')?.[0] });
}
