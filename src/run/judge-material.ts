// What the judge is shown: the change or the command, and what the user asked for. Nothing else leaves the machine.

import { structuredPatch } from 'diff';
import type { Texts } from '../engine/changes/change.ts';
import { linesOf } from '../engine/changes/changed-lines.ts';
import { changeOf } from '../engine/changes/file-views.ts';
import type { Event } from '../engine/event.ts';
import { editedFile, lineOf, mainText } from '../engine/event.ts';
import type { Facts } from '../engine/world.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { resultPayload } from '../hosts/claude/play-back.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { readSteps, withSubagents } from '../hosts/claude/transcript.ts';
import { scrub } from '../util/scrub.ts';

const LONGEST_PART = { prompt: 4000, subject: 40_000, reply: 8000 };
const DIFF_OPTIONS = { context: 3, stripTrailingCr: true, maxEditLength: 2000 };

/** `events` is the event, or the files of it that the rule matched. */
export function materialFor(events: Event[], facts: Facts, transcript: string | undefined): string {
  const [event] = events as [Event];
  const prompt = event.subjects.prompt
    ? undefined
    : facts.past('session', 'prompts').findLast((entry) => entry.prompt)?.prompt;
  const subject = event.ending ? turnChanges(facts, transcript) : events.map((each) => describeCall(each, facts));
  const parts = [
    part("The user's last prompt", prompt, LONGEST_PART.prompt),
    part(event.ending ? 'The changes of this turn' : 'What the agent does', subject.join('\n\n'), LONGEST_PART.subject),
    part("The agent's last reply", event.ending && mainText(event), LONGEST_PART.reply),
  ];
  return parts.flat().join('\n\n');
}

function part(heading: string, text: string | undefined, longest: number): string[] {
  if (!text) return [];
  const clean = scrub(text.slice(0, longest * 2));
  return [`${heading}:\n${clean.slice(0, longest)}${clean.length > longest ? '\n(The rest is left out.)' : ''}`];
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
