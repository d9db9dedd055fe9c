// What a repository's past sessions suggest, with no model. Only one session is held in memory.

import { dirname, join } from 'node:path';
import { shownText } from '../../engine/quotes.ts';
import { refuses } from '../../engine/rule.ts';
import { configDir } from '../../hosts/claude/dirs.ts';
import { folderNameOf, type PastSession } from '../../hosts/claude/find-sessions.ts';
import { readSteps, withSubagents } from '../../hosts/claude/transcript.ts';
import { typedWords } from '../../hosts/claude/typed-words.ts';
import { lintRuleSource } from '../../lint/lint-deep.ts';
import { regularFiles } from '../../plugins/fetch-pack.ts';
import { countStatuses, coverageOf, type StatementStatus } from '../../prove/coverage.ts';
import { openFailures, type RepeatedFailure } from '../../prove/repeated-failures.ts';
import { replaySession } from '../../prove/replay-session.ts';
import type { Rulebook } from '../../rules/load-rulebook.ts';
import { discoverPack, packNames } from '../../rules/packs.ts';
import { fileText } from '../../util/file-text.ts';
import { safeExcerpt } from '../../util/scrub.ts';
import { machineFacts } from '../../world/machine-facts.ts';

export interface Audit {
  sessions: number;
  packs: { name: string; hits: number; examples: string[] }[];
  failures: RepeatedFailure[];
  messages: { text: string; sessions: number }[];
  /** How many older messages are left out. */
  omitted: number;
  notes: string[];
  instructions: Record<StatementStatus, number>;
}

const MOST_EXAMPLES = 3;

/** `before` is called ahead of each session. */
export async function auditSessions(
  book: Rulebook,
  sessions: PastSession[],
  { limit, before }: { limit: number; before: (index: number) => void },
): Promise<Audit> {
  const { project } = book.places;
  const packs = packNames().flatMap((name) =>
    book.config.packs.has(name) ? [] : { name, hits: 0, examples: [] as string[] },
  );
  const stopping = packs.flatMap((pack) =>
    discoverPack(pack.name, project).flatMap((source) => {
      const rule = lintRuleSource(source)?.rule;
      const isOnCalls = rule?.events.some((event) => ['bash', 'file', 'read', 'tool'].includes(event));
      return rule && isOnCalls && !rule.check && (refuses(rule.action) || rule.action === 'ask') ? { rule, pack } : [];
    }),
  );
  const rules = stopping.map(({ rule }) => rule);
  const failures = openFailures(machineFacts(project, { testCommands: book.config.tests }));
  const messages = new Map<string, { text: string; time: number; sessions: Set<string> }>();
  const options = { project, testCommands: book.config.tests, unjudged: () => {} };

  for (const [i, session] of sessions.entries()) {
    before(i);
    for await (const hit of replaySession(rules, session, options)) {
      const pack = stopping.find(({ rule }) => rule.name === hit.rule)?.pack;
      if (pack) pack.hits++;
      if (pack && pack.examples.length < MOST_EXAMPLES && !pack.examples.includes(hit.text))
        pack.examples.push(hit.text);
    }
    for (const file of withSubagents(session.file)) {
      for (const step of readSteps(file)) {
        if (step.kind === 'result') failures.add(step, session.id);
        const words = file === session.file && typedWords(step);
        if (!words) continue;
        const text = safeExcerpt(words, 299);
        const key = text.toLowerCase().replace(/[\s.!]+$/, '');
        const message = messages.get(key) ?? { text, time: 0, sessions: new Set() };
        message.time = Math.max(message.time, step.time);
        message.sessions.add(session.id);
        messages.set(key, message);
      }
    }
  }
  const newest = [...messages.values()].sort((a, b) => b.time - a.time).slice(0, limit);
  return {
    sessions: sessions.length,
    packs: packs.sort((a, b) => b.hits - a.hits),
    failures: failures.list(),
    messages: newest.map(({ text, sessions: seen }) => ({ text, sessions: seen.size })),
    omitted: messages.size - newest.length,
    notes: memoryNotes(book, sessions),
    instructions: countStatuses(coverageOf(book).statements),
  };
}

/** Claude Code keeps them beside the project's transcripts. */
function memoryNotes({ places }: Rulebook, sessions: PastSession[]): string[] {
  const own = join(configDir(), 'projects', folderNameOf(places.main));
  const dirs = [...new Set([own, ...sessions.map(({ file }) => dirname(file))])].map((dir) => join(dir, 'memory'));
  const files = dirs.flatMap((dir) =>
    regularFiles(dir).flatMap((name) => (name.endsWith('.md') ? join(dir, name) : [])),
  );
  return files.flatMap((file) => safeExcerpt(shownText(fileText(file) ?? '').trim(), 1000) || []);
}
