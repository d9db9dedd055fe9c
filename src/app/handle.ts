// payload -> Event -> the Rules that match -> Verdict -> answer
import { decide } from '../engine/decide.ts';
import { type Event, editedFile } from '../engine/event.ts';
import { type Firing, strongest, type Verdict } from '../engine/verdict.ts';
import { toAnswer } from '../host/answer.ts';
import { EVENTS } from '../host/events.ts';
import { milestoneOf, sessionOf, toEvent } from '../host/payload.ts';
import { lazy } from '../lazy.ts';
import { mayBeSource } from '../rules/discover.ts';
import { loadRulebook } from '../rules/load.ts';
import { openJournal } from '../store/journal.ts';
import { appendLog, expireLog } from '../store/log.ts';
import { expireState, recordHeartbeat } from '../store/state.ts';
import { attempt } from '../util/files.ts';
import { asObject, type JsonObject, parseJson } from '../util/json.ts';
import { errorText } from '../util/text.ts';
import { guardRules } from './guard.ts';
import { newNotices } from './notices.ts';
import { type Call, liveWorld, remember } from './session.ts';
import { SETUP_FAILED, strictFirings, strictFiringsAfter } from './strict.ts';

/** `carried` is the folder of rules, when this runs inside a shared plugin. */
export async function handle(text: string, carried: string | undefined): Promise<JsonObject | undefined> {
  const payload = asObject(parseJson(text));
  const event = toEvent(payload, process.env.CLAUDE_PROJECT_DIR ?? '.');
  if (!event) return undefined;
  try {
    const book = loadRulebook(event.cwd, { projectDir: process.env.CLAUDE_PROJECT_DIR, carried });
    return toAnswer(await judge({ payload, event, book, journal: openJournal(sessionOf(payload).id) }, carried), event);
  } catch (error) {
    const fault = `hookify met an internal error (${errorText(error)}), so no rule was applied to this ${event.name}.`;
    return answerOwn(event, strictFiringsAfter(fault, event), `${fault} See: hookify doctor`);
  }
}

/** The answer to a payload that is too large to read. */
export function refuseOversized(eventName: string): JsonObject | undefined {
  const event = toEvent({ hook_event_name: eventName }, '.');
  const text = 'hookify: this is larger than 64 MB, so no rule was tried on it.';
  if (!event?.can.includes('ask')) return event && answerOwn(event, [], text);
  return answerOwn(event, [{ rule: { name: 'hookify', file: '' }, action: 'ask', text, subject: '' }], '');
}

async function judge(call: Call, carried: string | undefined): Promise<Verdict> {
  const { payload, event, book, journal } = call;
  const { project } = book.places;
  if (!carried) recordHeartbeat();
  remember(call);
  const lifecycle = await keepHouse(call);

  const rules = carried ? book.rules : [...guardRules(event, project), ...book.rules];
  const verdict = await decide(rules, event, liveWorld(call, carried ?? 'hookify'));
  const session = sessionOf(payload).id;
  appendLog(
    verdict.firings.map(({ rule, action, subject }) => ({
      session,
      project: book.places.main,
      event: event.name,
      rule: rule.name,
      action,
      text: subject,
    })),
  );

  const review = carried ? [] : await reviewIfSaved(event);
  verdict.firings.push(...lifecycle, ...review, ...strictFirings(book, event, journal));
  if (EVENTS[event.name]?.showsNotices) verdict.notices.push(...newNotices(book, journal));
  return { ...verdict, decision: strongest(verdict.firings) };
}

/** Expiry, variables, setup and teardown. Returns what went wrong. */
async function keepHouse({ payload, event, book, journal }: Call): Promise<Firing[]> {
  const milestone = milestoneOf(payload);
  if (milestone === 'started') attempt(() => [expireState(), expireLog()]);
  const { env, scripts } = book.config;
  if (!milestone || scripts.length + Object.keys(env).length === 0) return [];
  if (milestone === 'ended') lazy.lifecycle().endSession(book, sessionOf(payload).id);
  if (!event.subjects['session-start']) return [];
  const faults = await lazy.lifecycle().startSession(book, milestone === 'started');
  if (faults.length > 0) journal.note([SETUP_FAILED]);
  return faults.map((fault) => ({
    rule: { name: 'setup', file: '' },
    action: 'warn',
    text: `[setup] ${fault}`,
    subject: '',
  }));
}

async function reviewIfSaved(event: Event): Promise<Firing[]> {
  const file = (event.stage === 'after' && editedFile(event)) || '';
  const text = file && mayBeSource(file) ? await lazy.review().reviewSaved(file, event.cwd) : '';
  return text ? [{ rule: { name: 'hookify', file }, action: 'context', text: `[hookify] ${text}`, subject: file }] : [];
}

function answerOwn(event: Event, firings: Firing[], notice: string): JsonObject | undefined {
  return toAnswer({ decision: strongest(firings), firings, notices: [notice], misses: new Map() }, event);
}
