import { findTargets } from './find-targets.ts';
import type { MatchContext } from './match-context.ts';

/** Unicode's private use area, whose characters stand in for what must not change. */
const FIRST_MARK = 0xe000;
const MARKS = /[\ue000-\uf8ff]/g;
const MOST_MARKS = 6400;

/** Changes a line, but for the quoted texts and heredocs of the commands that the rule's `command` did not pick. */
export function aroundData(line: string, context: MatchContext, change: (text: string) => string): string {
  const { rule, event, facts } = context;
  if (!rule.command || !event.shell) return change(line);
  const picked = new Set(findTargets(context).map(({ command }) => command?.runner ?? command));
  const spans = facts
    .parseShell(line, event.shell)
    .data.filter(({ commands }) => !commands.some((command) => picked.has(command)))
    .sort((a, b) => a.start - b.start);

  const hidden: string[] = [];
  const hide = (text: string): string => String.fromCharCode(FIRST_MARK + hidden.push(text) - 1);
  let masked = '';
  let done = 0;
  for (const { start, end } of spans) {
    if (start < done) continue;
    masked += line.slice(done, start).replace(MARKS, hide) + hide(line.slice(start, end));
    done = end;
  }
  masked += line.slice(done).replace(MARKS, hide);
  if (hidden.length > MOST_MARKS) return line;
  return change(masked).replace(MARKS, (mark) => hidden[mark.charCodeAt(0) - FIRST_MARK] ?? mark);
}
