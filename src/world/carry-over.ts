import { resolve } from 'node:path';
import { type Event, mainText } from '../engine/event.ts';
import { findLinks } from '../engine/find-links.ts';
import { statusAfter } from '../engine/tests/test-status.ts';
import type { Facts } from '../engine/world.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import type { Journal } from '../store/journal.ts';
import { findSummary, type SessionSummary, saveSummary } from '../store/summaries.ts';
import { safeExcerpt, scrub } from '../util/scrub.ts';

// The fields `previous_session` and `linked_session`, and the summary that a session leaves for them.

interface Carrying {
  /** The repository, by its main checkout. */
  repository: string;
  session: string;
  event: Event;
  facts: Facts;
  journal: Journal;
}

const LONGEST_SUMMARY = 2000;
const LATER_PROMPTS = 3;
const MOST_FILES_NAMED = 15;
const MOST_LINKS = 20;
const TESTS: Record<string, string> = {
  passed: 'passed',
  failed: 'failed',
  stale: 'not run since the last change',
  none: 'not run',
};

export function carriedField(field: string, carrying: Carrying): string | undefined {
  const { repository, session } = carrying;
  const found = field === 'linked_session' ? linked(carrying) : findSummary(repository, 'branch', branchOf(carrying));
  return found?.session === session ? undefined : found?.summary;
}

/** Once a prompt has gone through, its linked session is not offered again. */
export function noteCarried(carrying: Carrying): void {
  const found = linked(carrying);
  if (found) carrying.journal.note([`carried ${found.session}`]);
}

/** A session that changed nothing and was asked nothing leaves none. */
export function leaveSummary(carrying: Carrying, root: string): void {
  const { repository, session, event, facts } = carrying;
  const past = facts.past('session', 'prompts');
  const prompts = [...new Set(past.flatMap(({ prompt }) => (prompt && !/^\/\S+\s*$/.test(prompt) ? prompt : [])))];
  const files = [...new Set(past.flatMap(({ edits = [] }) => edits))].map((file) =>
    displayPath(resolve(root, file), root),
  );
  const said = event.field('last_assistant_message')?.[0];
  const reply = said ? safeExcerpt(said, 500) : (findSummary(repository, 'session', session)?.reply ?? '');
  if (prompts.length + files.length === 0) return;

  const time = new Date().toISOString();
  const [first, ...later] = prompts;
  const more = files.length - MOST_FILES_NAMED;
  const lines = [
    `${time.slice(0, 16).replace('T', ' ')} UTC. To resume it: claude --resume ${session}`,
    first && `The user asked: ${safeExcerpt(first, 350)}`,
    ...later.slice(-LATER_PROMPTS).map((prompt) => `And later: ${safeExcerpt(prompt, 150)}`),
    files.length > 0 &&
      `Changed: ${safeExcerpt(files.slice(-MOST_FILES_NAMED).join(', '), 400)}${more > 0 ? ` and ${more} more` : ''}`,
    `Tests: ${TESTS[statusAfter(past)]}`,
    reply && `Claude's last reply: ${reply}`,
  ];
  const summary = lines.filter(Boolean).join('\n').slice(0, LONGEST_SUMMARY);
  const links = findLinks(scrub(prompts.join('\n'))).slice(0, MOST_LINKS);
  saveSummary(repository, { session, time, branch: branchOf(carrying), links, summary, reply });
}

function linked({ repository, session, event, journal }: Carrying): SessionSummary | undefined {
  return findLinks(event.subjects.prompt ? mainText(event) : '')
    .slice(0, MOST_LINKS)
    .flatMap((link) => findSummary(repository, 'link', link) ?? [])
    .find((found) => found.session !== session && !journal.isNoted(`carried ${found.session}`));
}

function branchOf({ event, facts }: Carrying): string {
  return facts.git(event.cwd)?.branch ?? '';
}
