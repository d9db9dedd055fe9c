/** A run of lines. `line` counts from 1. */
export interface Hunk {
  line: number;
  text: string;
}

/** The runs of lines that a text has more often than another. A line that only moved is in none. */
export function changedLines(text: string, other: string): Hunk[] {
  const [lines, others] = [linesOf(text), linesOf(other)];
  let head = 0;
  while (head < lines.length && lines[head] === others[head]) head++;
  while (lines.length > head && others.length > head && lines.at(-1) === others.at(-1)) [lines.pop(), others.pop()];

  const unpaired = tally(others.slice(head));
  const runs: { line: number; lines: string[] }[] = [];
  for (const [i, line] of lines.entries()) {
    if (i < head || takeOne(unpaired, line)) continue;
    const last = runs.at(-1);
    if (last && last.line + last.lines.length === i + 1) last.lines.push(line);
    else runs.push({ line: i + 1, lines: [line] });
  }
  return runs.map((run) => ({ line: run.line, text: run.lines.join('\n') }));
}

export function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
}

export function tally(texts: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** False if the tally has none left. */
function takeOne(counts: Map<string, number>, text: string): boolean {
  const left = counts.get(text) ?? 0;
  if (left > 0) counts.set(text, left - 1);
  return left > 0;
}
