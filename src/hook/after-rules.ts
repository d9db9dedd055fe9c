import type { Event } from '../engine/event.ts';
import { editedFile } from '../engine/event.ts';
import type { Message, Verdict } from '../engine/verdict.ts';
import { EVENTS } from '../hosts/claude/events.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import { mayBeSource } from '../rules/discover.ts';
import { appendLog } from '../store/log.ts';
import type { HookRun } from '../world/live-world.ts';
import { newNotices } from './notices.ts';
import { strictMessages } from './strict.ts';

const loadLint = (): typeof import('../lint/lint-on-save.ts') => require('../lint/lint-on-save.ts');

/** Logs what fired, and adds to the verdict what hookify itself has to say. */
export async function afterRules(run: HookRun, verdict: Verdict): Promise<void> {
  const { payload, event, book, journal } = run;
  const where = { session: sessionOf(payload).id, project: book.places.main, event: event.name };
  appendLog(verdict.firings.map(({ rule, action, subject }) => ({ ...where, rule: rule.name, action, text: subject })));

  if (!run.bundledRules) verdict.ownMessages.push(...(await lintIfSaved(event)));
  verdict.ownMessages.push(...strictMessages(book, event, journal));
  if (EVENTS[event.name]?.showsNotices) verdict.notices.push(...newNotices(book, journal));
}

async function lintIfSaved(event: Event): Promise<Message[]> {
  const file = event.stage === 'after' ? editedFile(event) : undefined;
  if (!file || !mayBeSource(file)) return [];
  const problems = await loadLint().lintOnSave(file, event.cwd);
  return problems ? [{ action: 'context', text: `[hookify] ${problems}` }] : [];
}
