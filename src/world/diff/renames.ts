import { type Change, NO_TEXT } from '../../engine/changes/change.ts';
import { linesOf } from '../../engine/changes/changed-lines.ts';
import { remembering } from '../../util/once.ts';

/** As for git, a file is renamed if half of it is found under a new name. */
const LEAST_SIMILARITY = 0.5;
const MOST_PAIRS = 250_000;

/** A text that only moves is neither added nor removed. A file that is renamed and edited is compared with its old self. */
export function withRenamesFollowed(changes: Change[]): Change[] {
  const [gone, made] = ['delete', 'create'].map((wanted) => changes.filter(({ kind }) => kind === wanted));
  if (!gone?.length || !made?.length) return changes;
  const oldText = (change: Change): string => change.texts()?.before ?? '';
  const newText = (change: Change): string => change.texts()?.after ?? '';
  const byText = new Map(gone.map((change) => [oldText(change), change]));
  const linesIn = remembering((text) => new Set(linesOf(text).map((line) => line.trim())));
  const similarity = (a: string, b: string): number =>
    [...linesIn(a)].filter((line) => linesIn(b).has(line)).length / Math.max(linesIn(a).size, linesIn(b).size);
  const closest = (text: string): Change | undefined =>
    (gone.length * made.length > MOST_PAIRS ? [] : gone)
      .map((change) => ({ change, score: similarity(text, oldText(change)) }))
      .filter(({ score }) => score >= LEAST_SIMILARITY)
      .sort((a, b) => b.score - a.score)[0]?.change;

  const origins = new Map(
    made.filter(newText).map((each) => [each, byText.get(newText(each)) ?? closest(newText(each))]),
  );
  const moved = new Set(origins.values());
  return changes.map((change): Change => {
    const origin = origins.get(change);
    const texts = origin && { before: oldText(origin), after: newText(change) };
    if (moved.has(change) || (texts && texts.before === texts.after)) return { ...change, ...NO_TEXT };
    return texts ? { ...change, kind: 'modify', texts: () => texts } : change;
  });
}
