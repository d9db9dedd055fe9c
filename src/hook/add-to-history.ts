import { mainText } from '../engine/event.ts';
import type { HistoryEntry } from '../engine/history.ts';
import { fieldsRead, readsHistory, ruleNeeds } from '../engine/read-field.ts';
import { refuses } from '../engine/rule.ts';
import { decisionOf, type Verdict } from '../engine/verdict.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import { leaveSummary, noteCarried } from '../world/carry-over.ts';
import { callId, type HookRun } from '../world/live-world.ts';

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

/** Keeps this session's summary up to date, if any rule carries one over. */
export function carryOver({ agent, payload, event, book, facts, journal }: HookRun, verdict: Verdict): void {
  const { subjects } = event;
  const isAtRest = subjects.stop ?? subjects['session-end'];
  if (!(isAtRest ?? subjects.prompt) || !book.rules.some((rule) => ruleNeeds(rule, 'summary'))) return;
  const carrying = { repository: book.places.main, session: sessionOf(payload).id, event, facts, journal };
  const wasCarried = verdict.firings.some(({ rule }) => fieldsRead(rule).includes('linked_session'));
  if (isAtRest && agent.hasClaudeSessions) leaveSummary(carrying, book.places.project);
  else if (wasCarried && !refuses(decisionOf(verdict))) noteCarried(carrying);
}
