// `strict: true`: when hookify cannot do its whole job, the user is asked before every shell command and edit.

import { join } from 'node:path';
import { type Event, PATCH } from '../engine/event.ts';
import type { Message, Verdict } from '../engine/verdict.ts';
import { configDir } from '../hosts/claude/dirs.ts';
import { describeFinding, isError } from '../rules/finding.ts';
import { findPlaces } from '../rules/places.ts';
import { attempt } from '../util/errors.ts';
import { readText } from '../util/files.ts';
import type { HookRun } from '../world/live-world.ts';
import { liveProblems } from './notices.ts';

export const SETUP_FAILED = 'setup failed';

const STRICT_SETTING = /^strict:\s*(?:true|yes|on)\b/im;

export function askIfStrict({ book, event, journal }: HookRun, { ownMessages }: Verdict): void {
  if (!book.config.strict || !isGuarded(event)) return;
  const broken = liveProblems(book).find(isError);
  if (broken) ownMessages.push(failClosed(describeFinding(broken, book.places.project)));
  else if (journal.isNoted(SETUP_FAILED))
    ownMessages.push(failClosed("this session's setup failed. Fix it and start a new session."));
}

/** After an internal error the config may not have been read, so its text is searched instead. */
export function strictMessagesAfter(fault: string, event: Event): Message[] {
  const nearby = attempt(() => findPlaces(event.cwd, process.env.CLAUDE_PROJECT_DIR).nearby) ?? [];
  const files = [configDir(), ...nearby.map(({ dir }) => dir)].flatMap((dir) => [
    join(dir, 'hookify.yaml'),
    join(dir, 'hookify.local.yaml'),
  ]);
  const isStrict = files.some((file) => STRICT_SETTING.test(readText(file) ?? ''));
  return isStrict && isGuarded(event) ? [failClosed(fault)] : [];
}

function isGuarded({ stage, subjects, tool }: Event): boolean {
  return stage === 'before' && Boolean(subjects.bash ?? subjects.file ?? tool === PATCH);
}

function failClosed(cause: string): Message {
  return { action: 'ask', text: `[strict] Not every rule is in force: ${cause}` };
}
