import { findTargets } from './find-targets.ts';
import type { MatchContext } from './match-context.ts';
import type { DataSpan } from './shell/shell-line.ts';
import type { TextSpan } from './syntax.ts';

/** Unicode's private use area, whose characters stand in for what must not change. */
const FIRST_MARK = 0xe000;
const MARKS = /[\ue000-\uf8ff]/g;
const MOST_MARKS = 6400;

/** Changes the commands of a line that the rule's `command` picked, with their heredocs. Without that key, it changes all. */
export function aroundData(line: string, context: MatchContext, change: (text: string) => string): string {
  const { rule, event, facts } = context;
  if (!rule.command || !event.shell) return change(line);
  const picked = new Set(findTargets(context).map(({ command }) => command?.runner ?? command));
  const isPicked = ({ commands }: DataSpan): boolean => commands.some((command) => picked.has(command));
  const { data, spans } = facts.parseShell(line, event.shell);
  const own = spans.filter(isPicked);
  // A pattern such as `$` matches any text, and is meant for the command alone.
  const bodies = change('') === '' ? data.filter(({ commands }) => picked.has(commands.at(-1))) : [];
  const parts = own.length > 0 ? outermost([...own, ...bodies]) : [{ start: 0, end: line.length }];
  const foreign = [...data, ...spans].filter((span) => !isPicked(span));
  return parts.reduceRight((text, { start, end }) => {
    const within = outermost(foreign.filter((span) => span.start >= start && span.end <= end));
    const kept = within.map((span) => ({ start: span.start - start, end: span.end - start }));
    return text.slice(0, start) + changeAround(line.slice(start, end), kept, change) + text.slice(end);
  }, line);
}

/** The spans that lie in no other, in order. */
function outermost(spans: TextSpan[]): TextSpan[] {
  const found: TextSpan[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end))
    if (span.start >= (found.at(-1)?.end ?? 0)) found.push(span);
  return found;
}

function changeAround(line: string, spans: TextSpan[], change: (text: string) => string): string {
  const hidden: string[] = [];
  const hide = (text: string): string => String.fromCharCode(FIRST_MARK + hidden.push(text) - 1);
  let masked = '';
  let done = 0;
  for (const { start, end } of spans) {
    masked += line.slice(done, start).replace(MARKS, hide) + hide(line.slice(start, end));
    done = end;
  }
  masked += line.slice(done).replace(MARKS, hide);
  if (hidden.length > MOST_MARKS) return line;
  return change(masked).replace(MARKS, (mark) => hidden[mark.charCodeAt(0) - FIRST_MARK] ?? mark);
}
