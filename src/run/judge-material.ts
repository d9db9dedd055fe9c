// What the judge is shown: the change or the command, and what the user asked for. Nothing else leaves the machine.

import { structuredPatch } from 'diff';
import type { Texts } from '../engine/changes/change.ts';
import { linesOf } from '../engine/changes/changed-lines.ts';
import { changeOf } from '../engine/changes/file-views.ts';
import { type Event, editedFile, lineOf, mainText } from '../engine/event.ts';
import type { Facts, JudgeSubject } from '../engine/world.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { resultPayload } from '../hosts/claude/play-back.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { readSteps, withSubagents } from '../hosts/claude/transcript.ts';
import { scrub } from '../util/scrub.ts';

const LONGEST_PART = { prompt: 4000, subject: 40_000, reply: 8000, matched: 200_000 };
const DIFF_OPTIONS = { context: 3, stripTrailingCr: true, maxEditLength: 2000 };

/** Undefined if what the rule matched is too long to be shown whole. */
export function materialFor(
  { events, matched }: JudgeSubject,
  facts: Facts,
  transcript: string | undefined,
): string | undefined {
  const [event] = events as [Event];
  const asked = event.subjects.prompt ? undefined : facts.past('session', 'prompts').findLast((entry) => entry.prompt);
  const earlierReply =
    transcript && (asked || event.subjects.prompt) ? replyBefore(asked?.time ?? Infinity, transcript) : undefined;
  const subject = (
    event.ending && !event.change ? turnChanges(facts, transcript) : events.map((each) => describeCall(each, facts))
  ).join('\n\n');
  const reply = event.ending && mainText(event.whole ?? event);
  const isCut = subject.length > LONGEST_PART.subject || (reply ?? '').length > LONGEST_PART.reply;
  const kept = isCut ? matched.join('\n…\n') : '';
  if (kept.length > LONGEST_PART.matched) return undefined;
  return [
    part("The agent's reply that the user's last prompt answers", earlierReply, LONGEST_PART.prompt),
    part("The user's last prompt", asked?.prompt, LONGEST_PART.prompt),
    part(event.ending ? 'The changes of this turn' : 'What the agent does', subject, LONGEST_PART.subject),
    part("The agent's last reply", reply, LONGEST_PART.reply),
    part('The parts of that which the question is about', kept, LONGEST_PART.matched * 2),
  ]
    .flat()
    .join('\n\n');
}

function part(heading: string, text: string | undefined, longest: number): string[] {
  if (!text) return [];
  const clean = scrub(text.slice(0, longest * 2));
  const isCut = clean.length > longest || text.length > longest * 2;
  return [`${heading}:\n${clean.slice(0, longest)}${isCut ? '\n(The rest is left out.)' : ''}`];
}

/** "Yes, go ahead" means nothing without it. The question is at a reply's end, so the end is kept. */
function replyBefore(time: number, transcript: string): string {
  let reply = '';
  for (const step of readSteps(transcript)) if (step.kind === 'reply' && step.time <= time) reply = step.text;
  return scrub(reply).slice(-LONGEST_PART.prompt);
}

function describeCall(event: Event, facts: Facts): string {
  const change = changeOf(event, facts);
  if (change) return describeChange(change.path, change.texts(), event.cwd);
  const output = event.field('output')?.[0];
  return `${event.tool ?? event.name}: ${mainText(event)}${output ? `\nIts output:\n${output}` : ''}`;
}

function describeChange(path: string, texts: Texts | undefined, cwd: string): string {
  const { before = '', after = '' } = texts ?? {};
  const marked = (mark: string, text: string): string[] => linesOf(text).map((line) => mark + line);
  const hunks = before && after ? structuredPatch('', '', before, after, '', '', DIFF_OPTIONS)?.hunks : undefined;
  const lines = hunks?.flatMap((hunk) => ['@@', ...hunk.lines]) ?? [...marked('-', before), ...marked('+', after)];
  return [`Change to ${displayPath(path, cwd)}`, ...lines.filter((line) => !line.startsWith('\\'))].join('\n');
}

/** The calls of the turn that changed files, as the transcript has them. */
function turnChanges(facts: Facts, transcript: string | undefined): string[] {
  const edits = facts.past('turn', 'edits').filter((entry) => entry.edits?.length);
  const described = new Map(
    edits.map(({ id, edits = [], cwd }) => [id, edits.map((file) => describeChange(file, undefined, cwd)).join('\n')]),
  );
  for (const file of transcript && edits.length > 0 ? withSubagents(transcript) : []) {
    for (const step of readSteps(file, [...TOOLS.bash, ...TOOLS.file])) {
      const event =
        step.kind === 'result' && described.has(step.call.id) ? toEvent(resultPayload(step), step.cwd) : undefined;
      if (event && step.kind === 'result')
        described.set(step.call.id, describePast(event, described.get(step.call.id) ?? ''));
    }
  }
  return [...described.values()];
}

function describePast(event: Event, files: string): string {
  const [reported] = event.reported();
  if (event.shell) return `${files}\nby this command:\n${lineOf(event)}`;
  const before = event.tool === 'Write' ? (reported?.original ?? '') : (event.field('old_text') ?? []).join('\n');
  return describeChange(
    editedFile(event) ?? '',
    { before, after: (event.field('new_text') ?? []).join('\n') },
    event.cwd,
  );
}
