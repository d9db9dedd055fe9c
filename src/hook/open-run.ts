import type { Event } from '../engine/event.ts';
import { sessionOf } from '../hosts/claude/payload.ts';
import { loadRulebook } from '../rules/load-rulebook.ts';
import type { Compiler } from '../rules/open-reader.ts';
import { openJournal } from '../store/journal.ts';
import { openNotes } from '../store/notes.ts';
import { openWatches } from '../store/watches.ts';
import type { JsonObject } from '../util/json.ts';
import { effect } from '../util/without-effects.ts';
import type { HookRun } from '../world/live-world.ts';
import { liveFacts } from '../world/live-world.ts';

/** zod, yaml and picomatch load only when a file has changed. */
export const compile: Compiler = (source, bytes, limitMs) => {
  effect();
  const { compileAndLint }: typeof import('../lint/compile-and-lint.ts') = require('../lint/compile-and-lint.ts');
  return compileAndLint(source, bytes, limitMs);
};

/** Opens what one run of the hook works with: the rule files that count here, and the session's journal. */
export function openRun(payload: JsonObject, event: Event, bundledRules: string | undefined): HookRun {
  const book = loadRulebook(event.cwd, { compile, projectDir: process.env.CLAUDE_PROJECT_DIR, bundledRules });
  const { id } = sessionOf(payload);
  const run = {
    payload,
    event,
    book,
    bundledRules,
    journal: openJournal(id),
    notes: openNotes(id),
    watches: openWatches(id + (bundledRules ?? '')),
  };
  return { ...run, facts: liveFacts(run) };
}
