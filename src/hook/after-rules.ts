import { resolve } from 'node:path';
import { MOST_FILES } from '../engine/changes/match-files.ts';
import { refuses } from '../engine/rule.ts';
import { decisionOf, type Message, type Verdict } from '../engine/verdict.ts';
import { EVENTS } from '../hosts/claude/events.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import { mayBeSource } from '../rules/discover.ts';
import { appendLog } from '../store/log.ts';
import { effect } from '../util/without-effects.ts';
import type { HookRun } from '../world/live-world.ts';
import { carryOver, recordIfAccepted } from './add-to-history.ts';
import { mayTouchOwnFiles, noteNewRules } from './guard-files.ts';
import { keepHalted } from './keep-halted.ts';
import { newNotices } from './notices.ts';
import { noteRefusal } from './refusals.ts';
import { strictMessages } from './strict.ts';
import { watchCall } from './watch-call.ts';
import type { RulesInForce } from './way-out.ts';

const loadLint = (): typeof import('../lint/lint-on-save.ts') => require('../lint/lint-on-save.ts');

/** Logs what fired, and adds to the verdict what hookify itself has to say. */
export async function afterRules(run: HookRun, inForce: RulesInForce, verdict: Verdict): Promise<void> {
  const { payload, event, book, journal } = run;
  const where = { session: sessionOf(payload).id, project: book.places.main, event: event.name };
  appendLog(verdict.firings.map(({ rule, action, subject }) => ({ ...where, rule: rule.name, action, text: subject })));

  if (!run.bundledRules) verdict.ownMessages.push(...(await lintIfSaved(run)));
  verdict.ownMessages.push(...strictMessages(book, event, journal));
  keepHalted(run, verdict);
  watchCall(run, inForce, verdict);
  recordIfAccepted(run, verdict);
  carryOver(run, verdict);
  if (!run.bundledRules && !refuses(decisionOf(verdict))) noteNewRules(run);
  const wayOut = noteRefusal(run, verdict, inForce.granted);
  if (wayOut) verdict.notices.push(wayOut);
  if (EVENTS[event.name]?.showsNotices) verdict.notices.push(...newNotices(book, journal));
}

async function lintIfSaved({ event, facts }: HookRun): Promise<Message[]> {
  if (event.stage !== 'after' || !mayTouchOwnFiles(event)) return [];
  const messages: Message[] = [];
  for (const file of facts.effects(event).touched.filter(mayBeSource).slice(0, MOST_FILES)) {
    effect();
    const problems = await loadLint().lintOnSave(resolve(file), event.cwd);
    if (problems) messages.push({ action: 'context', text: `[hookify] ${problems}` });
  }
  return messages;
}
