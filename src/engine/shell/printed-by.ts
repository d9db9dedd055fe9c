// What a command writes to its output, where the line spells that out.

import type { Printed, SimpleCommand } from './shell-line.ts';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\\': '\\' };
const SILENT = ['', ':', 'true'];
/** An escape or a conversion that is not worked out here. */
const OTHER_ESCAPE = /\\[0-7abcefvxuU]/;
const CONVERSION = /%[-+ #\d.]*[a-zA-Z%]/g;

export function printedBy({ program, words, stdin }: SimpleCommand, unresolved: Set<string>): Printed | undefined {
  if (SILENT.includes(program)) return { text: '', isExact: true };
  if (program === 'tee' || (program === 'cat' && words.every((word) => word === '-'))) return stdin;
  if (program !== 'echo' && program !== 'printf') return undefined;
  const printed = program === 'echo' ? echo(words) : printf(words[0] === '--' ? words.slice(1) : words);
  return { ...printed, isExact: printed.isExact && !words.some((word) => unresolved.has(word)) };
}

function echo(words: string[]): Printed {
  const start = words.findIndex((word) => !/^-[neE]+$/.test(word));
  const options = words.slice(0, start < 0 ? undefined : start).join('');
  const text = (start < 0 ? '' : words.slice(start).join(' ')) + (options.includes('n') ? '' : '\n');
  if (!options.includes('e')) return { text, isExact: true, mayEscape: true };
  return { text: unescaped(text), isExact: !OTHER_ESCAPE.test(text) };
}

/** The format is used again while there are values left. */
function printf([format = '', ...values]: string[]): Printed {
  const conversions: string[] = format.match(CONVERSION) ?? [];
  const left = values.toReversed();
  const fill = (conversion: string): string => (conversion === '%%' ? '%' : (left.pop() ?? ''));
  let text = '';
  do text += unescaped(format).replace(CONVERSION, fill);
  while (left.length > 0 && left.length < values.length);
  const isExact = !OTHER_ESCAPE.test(format) && conversions.every((each) => /^%[sd%]$/.test(each));
  return { text, isExact, mayEscape: true };
}

function unescaped(text: string): string {
  return text.replace(/\\([ntr\\])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
