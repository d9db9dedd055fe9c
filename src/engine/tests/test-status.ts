import type { HistoryEntry } from '../history.ts';
import { earlierEdits, succeededSince } from '../history-fields.ts';
import type { MatchContext } from '../match-context.ts';
import { baseName } from '../paths.ts';
import { runsTests } from './test-commands.ts';

const PROSE_OR_PICTURE =
  /\.(?:md|mdx|markdown|rst|adoc|txt|pdf|png|jpe?g|gif|svg|webp|avif|ico)$|^(?:licen[cs]e|notice|authors|changelog|readme)$/i;
const CODE_IN_TEXT = /^(?:cmakelists|constraints|.*requirements.*)\.txt$/i;

/** The field `tests.status`. */
export function testStatus(context: MatchContext): string {
  const lastEdit = earlierEdits(context).findLast(({ path }) => isCode(path));
  if (succeededSince(lastEdit, context).some((command) => runsTests(command, context) === 'yes')) return 'passed';
  if (lastEdit) return 'stale';
  const [stated] = context.facts.stated?.('tests.status') ?? [];
  return stated ?? statusAfter(context.facts.past('session', 'commands'));
}

export function statusAfter(history: HistoryEntry[]): string {
  for (const { tests, edits = [], editsAt = Infinity } of history.toReversed()) {
    if (edits.some(isCode) && editsAt > (tests?.at ?? -1)) return 'stale';
    if (tests) return tests.passed ? 'passed' : 'failed';
  }
  return 'none';
}

function isCode(path: string): boolean {
  return !PROSE_OR_PICTURE.test(baseName(path)) || CODE_IN_TEXT.test(baseName(path));
}
