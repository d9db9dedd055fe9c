// What the user is told, once a session, about files that are broken or wait for trust.

import type { Verdict } from '../engine/verdict.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { EVENTS } from '../hosts/claude/events.ts';
import { lintStale } from '../prove/stale-quotes.ts';
import { describeFinding, type Finding, isError } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { visible } from '../util/escape.ts';
import { plural } from '../util/text.ts';
import type { HookRun } from '../world/live-world.ts';

const MOST_SHOWN = 8;

export function addNotices({ agent, event, book, journal }: HookRun, verdict: Verdict): void {
  if (!EVENTS[event.name]?.showsNotices) return;
  const onlyNew = <T>(items: T[], keyOf: (item: T) => string): T[] => {
    const fresh = new Set(journal.note(items.map(keyOf)));
    return items.filter((item) => fresh.has(keyOf(item)));
  };
  const { project } = book.places;
  const notices: string[] = [];

  const isStarting = event.subjects['session-start'] ?? event.subjects.prompt;
  const stale = isStarting && book.config.lint['stale-source'] !== 'off' ? lintStale(book) : [];
  const problems = onlyNew(
    [...liveProblems(book), ...stale],
    ({ file, line, message }) => `${file}:${line} ${message}`,
  );
  if (problems.length > 0) {
    const broken = new Set(book.entries.flatMap(({ rule, status }) => (status === 'broken' ? [rule.file] : [])));
    const shown = problems.slice(0, MOST_SHOWN).map((finding) => {
      const isOff = isError(finding) && broken.has(finding.file) && finding.file.endsWith('.md');
      return `${describeFinding(finding, project)}${isOff ? '\nThe rule is off until this is fixed.' : ''}`;
    });
    const more = problems.length - shown.length;
    notices.push(
      `hookify: ${shown.join('\n')}\n${more > 0 ? `And ${more} more. See them` : 'Check it'} with: ${agent.howTo('lint')}`,
    );
  }

  const waiting = onlyNew(
    book.trust.filter(({ trusted }) => !trusted),
    (item) => `${item.project} ${item.token}`,
  );
  if (waiting.length > 0) {
    const files = [...new Set(waiting.map(({ file }) => displayPath(file, project)))];
    const named = files.slice(0, MOST_SHOWN).join(', ') + (files.length > MOST_SHOWN ? ', …' : '');
    notices.push(
      `hookify: skipping ${plural(waiting.length, 'item')} that you have not trusted in this project (${named}).\nReview them with ${agent.howTo('trust --dry-run')}`,
    );
  }
  verdict.notices.push(...notices.map(visible));
}

/** The errors and urgent warnings of files that are meant to be in force. */
export function liveProblems({ findings, entries, config }: Rulebook): Finding[] {
  if (findings.length === 0) return [];
  const idle = new Set(
    entries.flatMap(({ rule, status }) =>
      !rule.gate && (status === 'off' || status === 'replaced') ? [rule.file] : [],
    ),
  );
  return findings.filter(
    (finding) =>
      !idle.has(finding.file) && (isError(finding) || (finding.urgent && config.lint[finding.code] !== 'off')),
  );
}
