/** ` Did you mean "x"?` for the closest choice, or else the choices themselves, if they are few. */
export function suggest(word: string, choices: readonly string[]): string {
  const best = nearest(word, choices);
  if (best) return ` Did you mean "${best}"?`;
  return choices.length > 0 && choices.length <= 16 ? ` Use one of: ${choices.join(', ')}.` : '';
}

export function nearest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  const [best] = choices
    .map((choice) => ({ choice, cost: distance(typed, choice.toLowerCase()) }))
    .sort((a, b) => a.cost - b.cost);
  if (best && best.cost <= Math.max(1, Math.floor(typed.length / 3))) return best.choice;
  return typed.length > 2 ? choices.find((choice) => choice.toLowerCase().startsWith(typed)) : undefined;
}

/** Edits from one word to the other, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] : undefined;
      const replace = (last[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min(replace, (last[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, (swap ?? Infinity) + 1));
    }
    [older, last] = [last, row];
  }
  return last[b.length] ?? 0;
}
