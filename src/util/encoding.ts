const WINDOWS_1252_HIGH = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

export interface Decoded {
  text: string;
  /** Saves a text the way that this one was saved. */
  encode(text: string): Buffer;
  /** Where the text, read as Windows-1252, looks more like another code page or damaged UTF-8. */
  doubtAt?: number;
}

/** Reads UTF-8, UTF-16 and, where the bytes are neither, Windows-1252. A byte-order mark is not part of the text. */
export function decode(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  if (order) {
    const turned = (buffer: Buffer): Buffer => (order === 'big' ? Buffer.from(buffer).swap16() : buffer);
    const even = bytes.subarray(0, bytes.length - (bytes.length % 2));
    return withoutMark(turned(even).toString('utf16le'), (text) => turned(Buffer.from(text, 'utf16le')));
  }
  const utf8 = bytes.toString();
  if (!utf8.includes('\ufffd') || Buffer.from(utf8).equals(bytes))
    return withoutMark(utf8, (text) => Buffer.from(text));
  const text = bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252_HIGH.charAt(char.charCodeAt(0) - 0x80));
  // Western words seldom have three accented letters in a row, or a pair of bytes that is valid UTF-8.
  const doubtAt = bytes.toString('latin1').search(/[\x80-\xff]{3}|[\xc2-\xdf][\x80-\xbf]/);
  return { text, encode: encodeWindows1252, doubtAt: doubtAt < 0 ? undefined : doubtAt };
}

function withoutMark(text: string, encode: (text: string) => Buffer): Decoded {
  const mark = /^\ufeff*/.exec(text)?.[0] ?? '';
  return { text: text.slice(mark.length), encode: (changed) => encode(mark + changed) };
}

function utf16Order({ 0: first, 1: second, 2: third, 3: fourth }: Buffer): 'little' | 'big' | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && fourth === 0)) return 'little';
  return (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0) ? 'big' : undefined;
}

/** Falls back to UTF-8 if the new text has a character that the code page lacks. */
function encodeWindows1252(text: string): Buffer {
  const codes = [...text].map((char) => {
    const high = WINDOWS_1252_HIGH.indexOf(char);
    return high < 0 ? char.charCodeAt(0) : 0x80 + high;
  });
  return codes.every((code) => code <= 0xff) ? Buffer.from(codes) : Buffer.from(text);
}
