// What was refused last, for `/hookify:allow`, and the asks whose answer is not known yet.

import { join } from 'node:path';
import { type Event, editedFile, lineOf, mainText } from '../engine/event.ts';
import { type Rule, refuses } from '../engine/rule.ts';
import { decisionOf, type Verdict } from '../engine/verdict.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { fateOf } from '../hosts/claude/fate-of.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import { visible } from '../util/escape.ts';
import { realPath, targetStats } from '../util/files.ts';
import { asObject } from '../util/json.ts';
import { scrub } from '../util/scrub.ts';
import { sha256 } from '../util/sha256.ts';
import { compareText, excerpt } from '../util/text.ts';
import { callId, type HookRun } from '../world/live-world.ts';
import type { RulesInForce } from './rules-in-force.ts';

/** `call` and `scope` are absent if what was refused is no call. */
export type Refusal = Partial<CallKey> & {
  rules: string[];
  granted?: string[];
  files: string[];
  shown: string;
  where?: string;
  time: number;
};

/** Hashes of the command, or of the path and text; and of the rest of the input, the folder and the agent. */
export type CallKey = { call: string; scope: string };

type OpenAsk = Refusal & { id: string; agent: string; message: string; offset: number };

export const AT_STOP = 'stop';
const LONGEST_SHOWN = 1500;
const LONGEST_WAIT_MS = 24 * 3_600_000;

/** Claude words these anew each time, and they change nothing that the command does. */
const SHELL_REMARKS = ['description', 'timeout'];

export function callKey(event: Event): CallKey {
  const file = editedFile(event);
  const texts = [event.field('old_text'), event.field('new_text')];
  const identifying = (event.shell && lineOf(event)) || (file ? [file, texts] : [event.tool, event.input]);
  const input = Object.entries(asObject(event.input))
    .filter(([key, value]) => value !== false && !(event.shell && SHELL_REMARKS.includes(key)))
    .sort(([a], [b]) => compareText(a, b));
  return {
    call: sha256(JSON.stringify(identifying)),
    scope: sha256(JSON.stringify([event.tool, input, realPath(event.cwd), event.agent])),
  };
}

export function lastRefusal({ notes }: HookRun, id?: typeof AT_STOP): Refusal | undefined {
  const refusal = notes.get('refused', id);
  return Array.isArray(refusal?.rules) && Array.isArray(refusal.files) ? (refusal as Refusal) : undefined;
}

/**
 * Notes a refusal, and tells the user how to override it. `granted` are the rules that were lifted for this call.
 * They stay in the refusal, or two rules that refuse in turn could never both be lifted.
 */
export function noteRefusal(run: HookRun, verdict: Verdict, { granted }: RulesInForce): void {
  const { agent, event, notes, book, bundledRules } = run;
  const firings = verdict.firings.filter(
    ({ rule, action }) => !rule.isBuiltIn && (refuses(action) || action === 'ask'),
  );
  if (firings.length === 0) return;

  const isCall = event.stage === 'before';
  const placeOf = ({ scope, name, file }: Rule): string =>
    scope === 'pack' ? `${name}, in a pack` : displayPath(file, book.places.project);
  const files = [...new Set(firings.map(({ rule }) => placeOf(rule)))];
  const rules = firings.map(({ rule }) => rule.name);
  const refusal: Refusal = {
    rules,
    granted: granted.map(({ name }) => name),
    files,
    ...(isCall && callKey(event)),
    shown: describeCall(run),
    where: describePlace(run),
    time: Date.now(),
  };
  const isAsked = !refuses(decisionOf(verdict));
  if (isAsked && agent.recordsAnswers) {
    const offset = transcriptSize(run);
    const message = firings.map(({ text }) => text).join('\n\n');
    notes.put('asked', { ...refusal, id: callId(event), agent: event.agent, message, offset } satisfies OpenAsk);
    return;
  }
  // A stop rule often fires right after a call was refused, and must not take that call's place.
  notes.put('refused', { ...refusal, id: event.ending ? AT_STOP : undefined });
  const isOver = event.ending ?? event.result;
  if (isAsked || isOver || bundledRules || !agent.showsNotices) return;
  const way = isCall
    ? `To let it through once: ${agent.howTo('allow')}`
    : `To silence the rule for this session: ${agent.howTo('pause')}`;
  verdict.notices.push(visible(`hookify blocked this (${files.join('; ')}). ${way}`));
}

/** Claude Code shows the model nothing of an ask that the user declines. Once the transcript has that, Claude is told. */
export function settleAsks(run: HookRun, { ownMessages }: Verdict): void {
  const { event, notes, bundledRules } = run;
  if (bundledRules || !(event.result ?? event.subjects.prompt)) return;
  for (const ask of notes.all('asked') as OpenAsk[]) {
    const isOurs = ask.agent === event.agent;
    const fate = ask.id === callId(event) ? 'ran' : isOurs && fateOf(ask.id, transcriptOf(run), ask.offset);
    if (!fate && Date.now() - ask.time < LONGEST_WAIT_MS) continue;
    notes.remove('asked', ask.id);
    if (!fate || fate === 'ran') continue;
    if (ask.time > (lastRefusal(run)?.time ?? 0)) notes.put('refused', { ...ask, id: undefined });
    const text = `[hookify] The user declined this call: ${excerpt(ask.shown, 200)}\nThey were asked because of:\n${ask.message}`;
    if (fate === 'declined') ownMessages.push({ action: 'context', text });
  }
}

export function transcriptOf({ payload, event }: HookRun): string {
  const { transcript = '' } = sessionOf(payload);
  return event.agent ? join(transcript.replace(/\.jsonl$/, ''), 'subagents', `agent-${event.agent}.jsonl`) : transcript;
}

export function transcriptSize(run: HookRun): number {
  return targetStats(transcriptOf(run))?.size ?? 0;
}

function describePlace({ event, book }: HookRun): string {
  const folder = displayPath(realPath(event.cwd), book.places.project);
  return `${folder === '.' ? "the project's root" : folder}${event.agent && `, by the subagent ${event.agent}`}`;
}

function describeCall({ event, book }: HookRun): string {
  const file = editedFile(event);
  const text = scrub(mainText(event).slice(0, LONGEST_SHOWN * 2));
  const cut = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  if (event.shell) return cut;
  return file
    ? `${event.tool} of ${displayPath(file, book.places.project)}:\n${cut}`
    : `${event.tool ?? event.name}: ${cut}`;
}
