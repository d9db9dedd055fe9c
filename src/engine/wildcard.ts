/** Whether the text is matched whole by a pattern in which `*` is any run and `\` makes the next character literal. */
export function wildcardMatch(pattern: string, text: string): boolean {
  if (!pattern.includes('*') && !pattern.includes('\\')) return pattern === text;
  const first = pattern[0];
  if (first !== '*' && first !== '\\' && first !== text[0]) return false;
  const [head = '', ...rest] = literalPieces(pattern);
  const tail = rest.pop();
  if (tail === undefined) return text === head;
  if (!text.startsWith(head)) return false;
  let at = head.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - tail.length >= at && text.endsWith(tail);
}

/** What stands between a pattern's stars. */
export function literalPieces(pattern: string): string[] {
  return splitUnescaped(pattern, '*').map((piece) => (piece.includes('\\') ? piece.replace(/\\(.)/gs, '$1') : piece));
}

export function splitUnescaped(text: string, separator: string): string[] {
  if (!text.includes('\\')) return text.split(separator);
  const pieces: string[] = [];
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === '\\') i++;
    else if (text[i] === separator) {
      pieces.push(text.slice(start, i));
      start = i + 1;
    }
  }
  return [...pieces, text.slice(start)];
}

/** Whether a shell may put the names of files in a word's place. */
export function mayExpand(word: string): boolean {
  return word.includes('*') || word.includes('?') || word.includes('[');
}
