import { projectDirOf, sessionOf } from '../hosts/claude/payload.ts';
import { loadRulebook } from '../rules/load-rulebook.ts';
import type { Compiler } from '../rules/open-reader.ts';
import { openJournal } from '../store/journal.ts';
import { openNotes } from '../store/notes.ts';
import { openWatches } from '../store/watches.ts';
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
export function openRun(given: Pick<HookRun, 'agent' | 'payload' | 'event' | 'bundledRules'>): HookRun {
  const { payload, event, bundledRules } = given;
  const book = loadRulebook(event.cwd, { compile, projectDir: projectDirOf(payload), bundledRules });
  const { id } = sessionOf(payload);
  const run = {
    ...given,
    book,
    journal: openJournal(id),
    notes: openNotes(id),
    watches: openWatches(id + (bundledRules ?? '')),
  };
  return { ...run, facts: liveFacts(run) };
}
