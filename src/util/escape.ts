const UNSAFE_FOR_A_TERMINAL = /[^\n -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** What follows the escape character in a sequence that sets a title or a link, or moves or colours text. */
const SEQUENCE = /^(?:\][^\n]*?(?:\cG|$)|\[[0-?]*[ -/]*[@-~]|\(B|\\)/;

/** Drops terminal escapes, other control characters and direction overrides. Tabs and line breaks stay. */
export function withoutEscapes(text: string): string {
  const [start = '', ...escaped] = text.split('\x1b');
  const plain = start + escaped.map((rest) => rest.replace(SEQUENCE, '')).join('');
  return plain.replace(UNSAFE_FOR_A_TERMINAL, (char) => (char === '\t' ? char : ''));
}

/** Shows control characters and direction overrides as escapes, so that a text cannot redraw a terminal. */
export function visible(text: string): string {
  return text.replace(UNSAFE_FOR_A_TERMINAL, (char) => (char === '\t' ? '\\t' : unicodeEscape(char)));
}

export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
