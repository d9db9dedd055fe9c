// The engine's `Syntax`. Nothing here is loaded until a rule needs it.

import type { Language, Syntax, TextSpan } from '../engine/syntax.ts';
import { untimed } from '../util/cpu-limit.ts';
import { leaveToHook } from '../util/in-server.ts';
import { withParser } from './open-parser.ts';

const MOST_PARSED_CHARACTERS = 2_000_000;
const PHP_TAG = '<?php ';

const loadData = untimed((): typeof import('./read-data.ts') => require('./read-data.ts'));

export const SYNTAX: Syntax = {
  findCode(language, patterns, versions) {
    const [first, second] = versions.map((text) => asFile(language, text)) as [ParsedFile, ParsedFile];
    const found = withParser(language, ({ findCode }) => findCode(language, patterns, [first.text, second.text]));
    for (const [i, { restore }] of [first, second].entries())
      for (const match of found[i] ?? []) [match, ...Object.values(match.variables)].forEach(restore);
    return found;
  },
  regions(language, written) {
    const { text, restore } = asFile(language, written);
    const spans = withParser(language, ({ regions }) => regions(language, text));
    spans.forEach(restore);
    return spans;
  },
  imports: (language, text) => withParser(language, ({ imports }) => imports(language, asFile(language, text).text)),
  documents(format, text) {
    leaveToHook();
    return loadData().readDocuments(format, text);
  },
};

/** The tree of a text, as a line for each node. */
export function outlineOf(language: Language, text: string): string[] {
  return withParser(language, ({ outline }) => outline(language, asFile(language, text).text));
}

/** `restore` moves a span to where it is in the text that was given. */
interface ParsedFile {
  text: string;
  restore(span: TextSpan): void;
}

/** PHP with no opening tag, as in an example, would be read as plain text. */
function asFile(language: Language, text: string): ParsedFile {
  // The time budget takes a RangeError for a rule that has run out of time.
  if (text.length > MOST_PARSED_CHARACTERS) throw new RangeError('the file is too large to parse.');
  const lead = language === 'php' && !text.includes('<?') ? PHP_TAG : '';
  const restore = (span: TextSpan): void => {
    span.start = Math.max(span.start - lead.length, 0);
    span.end -= lead.length;
  };
  return { text: lead + text, restore };
}
