import type { Command } from 'commander';
import { findSessions } from '../hosts/claude/find-sessions.ts';
import { describeCounts, plural } from '../util/text.ts';
import { type Audit, auditSessions } from './kit/audit-sessions.ts';
import { jsonOption, positiveNumber } from './kit/input.ts';
import { print, printJson, showProgress } from './kit/output.ts';
import { openWholeRulebook } from './kit/selection.ts';
import { sessionProgress } from './replay.ts';

/** The text is for Claude, which pays for each byte. */
const MOST_BYTES = 58_000;
const MOST_NOTES = 12;
const USUAL_LIMIT = 500;

export function auditCommand(program: Command): void {
  program
    .command('audit')
    .description("find the next rule in this project's past sessions")
    .option('--sessions <count>', 'only the newest sessions', positiveNumber)
    .option(
      '--limit <count>',
      `how many of the newest messages (default: ${USUAL_LIMIT}, within 60 KB)`,
      positiveNumber,
    )
    .addOption(jsonOption())
    .action(async (options: { sessions?: number; limit?: number; json?: boolean }) => {
      const book = openWholeRulebook();
      const sessions = findSessions([book.places.project, book.places.main]).slice(0, options.sessions);
      const before = sessionProgress('Reading', sessions.length);
      const audit = await auditSessions(book, sessions, { limit: options.limit ?? USUAL_LIMIT, before });
      showProgress('');
      if (options.json) printJson(audit);
      else printAudit(audit, options.limit ? Infinity : MOST_BYTES);
    });
}

function printAudit({ sessions, packs, failures, messages, omitted, notes, instructions }: Audit, bytes: number): void {
  let [room, unshown] = [bytes, 0];
  const section = (heading: string, lines: string[]): void => {
    if (lines.length > 0) print([`\n${heading}`, 'bold']);
    for (const line of lines) {
      room -= Buffer.byteLength(line) + 3;
      if (room > 0) print(`  ${line}`);
      else unshown++;
    }
  };
  const counts = describeCounts(instructions);
  print(`Read ${plural(sessions, 'session')}.`, counts && ` Statements in the instructions: ${counts}.`);
  section(
    'Packs that are off, and what they would have stopped',
    packs
      .filter(({ hits }) => hits > 0)
      .flatMap(({ name, hits, examples }) => [
        `${name}: ${plural(hits, 'call')}`,
        ...examples.map((text) => `  ${text}`),
      ]),
  );
  section(
    'Commands that failed in the same way in several sessions',
    failures.flatMap(({ command, error, fix, sessions: count }) => [
      `${command} (${plural(count, 'session')})`,
      `  failed with: ${error}`,
      ...(fix ? [`  then worked: ${fix}`] : []),
    ]),
  );
  section("Claude Code's memory notes", notes.slice(0, MOST_NOTES));
  if (notes.length > MOST_NOTES)
    print(`  ${plural(notes.length - MOST_NOTES, 'more note')} left out. --json has them.`);
  section(
    'What the user typed, newest first',
    messages.map(({ text, sessions: count }) => (count > 1 ? `(${count} sessions) ${text}` : text)),
  );
  if (omitted + unshown > 0) print(`\n${plural(omitted + unshown, 'older message')} left out. See more with --limit.`);
}
