import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { editedFile, mainText } from '../engine/event.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { findSessions, type PastSession } from '../hosts/claude/find-sessions.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { readSteps, type Step, type ToolCall } from '../hosts/claude/transcript.ts';
import { typedWords } from '../hosts/claude/typed-words.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { plural } from '../util/text.ts';
import { jsonOption, positiveNumber } from './kit/input.ts';
import { print, printJson, shownTime } from './kit/output.ts';
import { openPlaces } from './kit/selection.ts';

/** Something that the user said, and what Claude had done since the time before. */
interface Exchange {
  calls: string[];
  /** How many calls before those are left out. */
  earlierCalls: number;
  reply?: string;
  user?: string;
  how?: string;
}

const CALLS_SHOWN = 8;
const HOW_SAID: Partial<Record<Step['kind'], string>> = { result: 'refusing that call', typed: 'in mid-turn' };

export function historyCommand(program: Command): void {
  program
    .command('history')
    .description('summarise a session: what you said, and which calls came before it')
    .argument('[session]', 'the start of an id, or a transcript; by default the running session, or else the newest')
    .option('--sessions <count>', 'that many of the newest sessions', positiveNumber)
    .option('--limit <count>', 'how many of the last prompts of each', positiveNumber, 40)
    .addOption(jsonOption())
    .action((wanted: string | undefined, options: { sessions?: number; limit: number; json?: boolean }) => {
      const { project, main } = openPlaces();
      const sessions = choose(findSessions([project, main]), wanted, options.sessions);
      const digests = sessions.map(({ id, file, modified }) => ({
        session: id,
        time: new Date(modified).toISOString(),
        exchanges: digest(file, project, options.limit),
      }));
      if (options.json) return printJson(digests);
      if (digests.length === 0) print('This project has no past sessions.');
      for (const { session, time, exchanges } of digests) {
        print([`Session ${session}, ${shownTime(time)}`, 'bold']);
        for (const { calls, earlierCalls, reply, user, how } of exchanges) {
          if (earlierCalls > 0) print([`  (${plural(earlierCalls, 'earlier call')})`, 'dim']);
          for (const call of calls) print([`  ${call}`, 'dim']);
          if (reply) print([`  Claude: ${reply}`, 'dim']);
          if (user) print(`User${how ? `, ${how}` : ''}: ${user}`);
        }
      }
    });
}

function choose(all: PastSession[], wanted: string | undefined, count: number | undefined): PastSession[] {
  if (wanted?.endsWith('.jsonl') && existsSync(wanted))
    return [{ id: basename(wanted, '.jsonl'), file: wanted, modified: Date.now() }];
  if (count) return all.slice(0, count);
  const match = all.find(({ id }) => id.startsWith(wanted ?? process.env.CLAUDE_CODE_SESSION_ID ?? ''));
  if (wanted && !match) throw new Error(`this project has no session "${wanted}".`);
  return match ? [match] : all.slice(0, 1);
}

function digest(file: string, project: string, limit: number): Exchange[] {
  const exchanges: Exchange[] = [];
  let open: Exchange = { calls: [], earlierCalls: 0 };
  for (const step of readSteps(file)) {
    if (step.kind === 'reply') open.reply = safeExcerpt(step.text, 200);
    if (step.kind === 'result')
      open.calls.push(describeCall(step.call, project) + (step.failed ? ' (failed or refused)' : ''));
    if (open.calls.length > CALLS_SHOWN) open.earlierCalls += open.calls.splice(0, 1).length;
    const said = typedWords(step);

    const user = said && safeExcerpt(said, 600);
    // Two rows may hold one message that was typed in mid-turn.
    if (!user || (step.kind === 'typed' && exchanges.at(-1)?.user === user)) continue;
    exchanges.push({ ...open, user, how: HOW_SAID[step.kind] });
    if (exchanges.length > limit) exchanges.shift();
    open = { calls: [], earlierCalls: 0 };
  }
  return open.calls.length > 0 ? [...exchanges, open] : exchanges;
}

function describeCall({ tool, input, cwd }: ToolCall, project: string): string {
  const event = toEvent({ hook_event_name: 'PreToolUse', tool_name: tool, tool_input: input }, cwd);
  const path = event && editedFile(event);
  return `${tool}: ${safeExcerpt(`${path ? `${displayPath(path, project)}: ` : ''}${event ? mainText(event) : ''}`, 160)}`;
}
