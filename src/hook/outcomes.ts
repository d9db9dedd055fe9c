// Logs each firing, and works out from what follows what came of it. A firing with no evidence gets no outcome.

import { type Rule, refuses } from '../engine/rule.ts';
import { decisionOf, type Firing, sendsBack, type Verdict } from '../engine/verdict.ts';
import { fateOf } from '../hosts/claude/fate-of.ts';
import { callKey, transcriptOf, transcriptSize } from '../overrides/refusals.ts';
import { appendLog, appendOutcome, type Outcome } from '../store/log.ts';
import { fileText } from '../util/file-text.ts';
import { fingerprint } from '../util/fingerprint.ts';
import type { JsonObject } from '../util/json.ts';
import { countIn } from '../util/text.ts';
import { callId, type HookRun, logPlace } from '../world/live-world.ts';
import { stampAt } from '../world/make-watch.ts';

/** A firing whose outcome is not known yet. `id` is that of its line in the log. */
type OpenFiring = { id: string; rule: string } & (
  | { kind: 'refusal' | 'warning'; call: string; isRepeat: boolean }
  | { kind: 'ask'; call: string; transcript: string; offset: number }
  | { kind: 'text'; path: string; text: string; before: number; stamp?: string }
  | { kind: 'stop' }
);

/** `null` closes a firing without an outcome, and undefined leaves it open. */
type Settled = Outcome | null | undefined;

export function logFirings(run: HookRun, verdict: Verdict): void {
  const { event, notes, bundledRules } = run;
  const { firings } = verdict;
  const isAtRest = event.subjects.stop ?? event.subjects.prompt ?? event.subjects['session-end'];
  if (firings.length === 0 && !isAtRest && !event.ending && !event.result) return;
  const kind = `fired${bundledRules ? fingerprint(bundledRules) : ''}`;
  const open = notes.all(kind) as OpenFiring[];
  for (const firing of open) {
    const outcome = settle(firing, run, verdict);
    if (outcome !== undefined) notes.remove(kind, firing.id);
    if (outcome) appendOutcome(firing.id, outcome);
  }

  const ids = firings.map((_, i) => fingerprint(`${process.pid} ${Date.now()} ${Math.random()} ${i}`));
  appendLog(
    firings.map(({ rule, action, subject }, i) => ({
      ...logPlace(run),
      rule: rule.name,
      action,
      text: subject,
      id: ids[i],
    })),
  );
  for (const [i, firing] of firings.entries()) {
    const awaited = firing.rule.isBuiltIn ? undefined : toAwait(firing, { run, verdict, open });
    if (awaited) notes.put(kind, { ...awaited, id: ids[i], rule: firing.rule.name });
  }
}

/** What must be remembered of a firing, if anything that follows could show its outcome. */
function toAwait(
  { rule, action, about }: Firing,
  { run, verdict, open }: { run: HookRun; verdict: Verdict; open: OpenFiring[] },
): JsonObject | undefined {
  const { event } = run;
  if (event.ending) return action === 'block' ? { kind: 'stop' } : undefined;
  const isAhead = event.stage === 'before';
  // What another rule refuses is neither written nor asked about.
  if (isAhead && refuses(decisionOf(verdict)) && action !== 'block') return undefined;
  if (about) return { kind: 'text', ...about, stamp: isAhead ? (stampAt(about.path) ?? 'none') : undefined };
  if (!isAhead) return undefined;
  if (action === 'ask')
    return { kind: 'ask', call: callId(event), transcript: transcriptOf(run), offset: transcriptSize(run) };
  if (action !== 'block' && !(action === 'warn' && event.shell)) return undefined;
  const { call } = callKey(event);
  const isRepeat = open.some((each) => each.rule === rule.name && 'call' in each && each.call === call);
  return { kind: action === 'block' ? 'refusal' : 'warning', call, isRepeat };
}

function settle(firing: OpenFiring, run: HookRun, verdict: Verdict): Settled {
  const { event } = run;
  const hasStopped = event.subjects.stop !== undefined && !sendsBack(verdict);
  // A turn that the user interrupts has no stop.
  const isOver = hasStopped || (event.subjects.prompt ?? event.subjects['session-end']) !== undefined;
  const isOwn = ({ name }: Rule): boolean => name === firing.rule;
  const firesAgain = verdict.firings.some(({ rule }) => isOwn(rule));
  const otherwise = isOver ? null : undefined;
  switch (firing.kind) {
    case 'ask':
      if (event.result && callId(event) === firing.call) return 'approved';
      return isOver ? answerTo(firing, run) : undefined;
    case 'text':
      return hasStopped ? fateOfText(firing) : otherwise;
    case 'stop':
      if (!event.ending) return otherwise;
      if (verdict.unmet?.some(isOwn)) return 'ignored';
      if (firesAgain) return null;
      return [...verdict.misses].some(([rule, { code }]) => isOwn(rule) && code !== 'out-of-time')
        ? 'heeded'
        : otherwise;
    default: {
      const isMadeAgain = firesAgain && event.stage === 'before' && callKey(event).call === firing.call;
      if (isMadeAgain) return firing.kind === 'warning' && !refuses(decisionOf(verdict)) ? 'ignored' : null;
      return hasStopped && firing.kind === 'refusal' && !firing.isRepeat ? 'heeded' : otherwise;
    }
  }
}

function answerTo({ call, transcript, offset }: Extract<OpenFiring, { kind: 'ask' }>, { agent }: HookRun): Settled {
  const fate = agent.recordsAnswers ? fateOf(call, transcript, offset) : undefined;
  if (fate === 'ran') return 'approved';
  return fate === 'declined' ? fate : null;
}

/** A file that is as it was when Claude was warned has never had the text. */
function fateOfText({ path, text, before, stamp }: Extract<OpenFiring, { kind: 'text' }>): Settled {
  if (stamp === (stampAt(path) ?? 'none')) return null;
  return countIn(fileText(path) ?? '', text) > before ? 'ignored' : 'heeded';
}
