const UNSAFE_FOR_A_TERMINAL = /[^\n -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** Shows control characters and direction overrides as escapes, so that a text cannot redraw a terminal. */
export function visible(text: string): string {
  return text.replace(UNSAFE_FOR_A_TERMINAL, (char) => (char === '\t' ? '\\t' : unicodeEscape(char)));
}

export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
