import type { Event } from '../engine/event.ts';
import { projectDirOf, sessionOf } from '../hosts/claude/payload.ts';
import { compile } from '../lint/compile-on-demand.ts';
import { loadRulebook } from '../rules/load-rulebook.ts';
import { openJournal } from '../store/journal.ts';
import { openNotes } from '../store/notes.ts';
import { openTurn } from '../store/turn.ts';
import { openWatches } from '../store/watches.ts';
import { asString, type JsonObject } from '../util/json.ts';
import { type HookRun, liveFacts } from '../world/live-world.ts';

/** Opens what one run of the hook works with: the rule files that count here, and the session's journal. */
export function openRun(given: Pick<HookRun, 'agent' | 'payload' | 'event' | 'bundledRules'>): HookRun {
  const { event, bundledRules } = given;
  const payload = inRootSession(given.payload, event);
  const book = loadRulebook(event.cwd, { compile, projectDir: projectDirOf(payload), bundledRules });
  const { id } = sessionOf(payload);
  const run = {
    ...given,
    payload,
    book,
    journal: openJournal(id),
    notes: openNotes(id),
    turn: openTurn(id + (bundledRules ?? '')),
    watches: openWatches(id + (bundledRules ?? '')),
  };
  return { ...run, facts: liveFacts(run) };
}

/** In Copilot a subagent has a session of its own, and names only its parent, which may be a subagent too. */
function inRootSession(payload: JsonObject, event: Event): JsonObject {
  const parent = asString(payload.parent_agent_id);
  if (parent === undefined) return payload;
  const session = asString(openNotes(parent).get('root')?.session) ?? parent;
  if (event.subjects['subagent-start']) openNotes(event.agent).put('root', { session });
  return { ...payload, session_id: session };
}
