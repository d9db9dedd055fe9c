// Switches a rule on or off in its text. Doing one and then the other gives back the same bytes.

/** Marks a line that `disable` added, so that `enable` can take it out again. */
const ADDED = 'enabled: false # set by hookify disable';
const PAIRS = [
  ['true', 'false'],
  ['yes', 'no'],
  ['on', 'off'],
  ['1', '0'],
] as const;
const FRONTMATTER = /^(\s*---[ \t]*(\r\n|\r|\n))((?:[^\r\n]*(?:\r\n|\r|\n))*?)[ \t]*---[ \t]*(?:\r\n|\r|\n|$)/;

export function withEnabled(text: string, enabled: boolean, line: number | undefined): string {
  const [whole = '', opening = '', newline = text.includes('\r\n') ? '\r\n' : '\n', front = ''] =
    FRONTMATTER.exec(text) ?? [];
  if (!whole) return enabled ? text : `---${newline}${ADDED} for this file${newline}---${newline}${text}`;
  if (enabled && front === `${ADDED} for this file${newline}`) return text.slice(whole.length);
  if (line === undefined) {
    // The new key goes last, so that it also wins over an `enabled:` with no value.
    return enabled ? text : opening + front + ADDED + newline + text.slice(opening.length + front.length);
  }
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const written = lines[line - 1] ?? '';
  lines[line - 1] =
    enabled && written.trim() === ADDED
      ? ''
      : written.replace(/(?<=^[^:]*:\s*["']?)\w+/, (word) => respell(word, enabled));
  return lines.join('');
}

/** Keeps the author's choice of word and letter case. */
function respell(word: string, enabled: boolean): string {
  const pair = PAIRS.find((words) => words.some((each) => each === word.toLowerCase())) ?? PAIRS[0];
  const wanted: string = pair[enabled ? 0 : 1];
  if (word === word.toLowerCase()) return wanted;
  return word === word.toUpperCase() ? wanted.toUpperCase() : wanted.charAt(0).toUpperCase() + wanted.slice(1);
}
