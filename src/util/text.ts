/** One line of at most `length` characters. */
export function excerpt(text: string, length: number): string {
  const line = text
    .slice(0, length * 8)
    .replace(/\s+/g, ' ')
    .trim();
  if (line.length <= length && text.length <= length * 8) return line;
  return `${line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The 1-based line of a position in a text. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** The same for many positions in one text. */
export function lineFinder(text: string): (offset: number) => number {
  const breaks = [...text.matchAll(/\n/g)].map(({ index }) => index);
  return (offset) => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((breaks[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

/** A regex's source that matches just this text. */
export function literalSource(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** By code unit: the same on every machine, and `localeCompare` takes 7 ms to start. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** A Mac may store `é` as `e` and an accent. Names are compared in the composed form, which is what people type. */
export function composed(text: string): string {
  return /[\u0300-\uffff]/.test(text) ? text.normalize('NFC') : text;
}

const MOST_NAMED = 10;

/** `isCut`: the search for them was given up, so there may be more. */
export function listOfFiles(names: string[], isCut = false): string {
  const more = names.length - MOST_NAMED;
  const rest = more > 0 ? ` and ${isCut ? 'at least ' : ''}${more} more` : '';
  return excerpt(names.slice(0, MOST_NAMED).join(', '), 2000) + rest;
}

export function countIn(text: string, part: string): number {
  return text.split(part).length - 1;
}

/** As in "3 heeded, 1 ignored". A count of zero is left out. */
export function describeCounts(counts: Record<string, number>): string {
  const present = Object.entries(counts).filter(([, count]) => count > 0);
  return present.map(([name, count]) => `${count} ${name}`).join(', ');
}
