const ESCAPE = /\\(?:[pP]\{[\w=]+\}|k<\w+>|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/;
const NUMBERED_ESCAPE = /\\(?:0[0-7]{0,2}|[0-3][0-7]{2}|\d\d?)/;
const CHARACTER_CLASS = /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]/;
const COMMENT_OR_REFERENCE = /\(\?#[^)]*\)|\(\?P=\w+\)/;
const GROUP_OPENING = /\(\?P?<\w+>|\(\?[aiLmsux]*(?:-[imsx]+)?[:)]|\(\?(?:<?[=!]|>)/;
const QUANTIFIER = /(?:[*+?]|\{\d+\}|\{\d*,\d*\})[?+]?/;
const CHARACTER = /\\?./;

const KINDS = [ESCAPE, NUMBERED_ESCAPE, CHARACTER_CLASS, COMMENT_OR_REFERENCE, GROUP_OPENING, QUANTIFIER, CHARACTER];
const TOKEN = new RegExp(KINDS.map(({ source }) => source).join('|'), 'gsu');

/** Splits a Python or JavaScript regex into escapes, classes, group openings, quantifiers and single characters. */
export function regexTokens(text: string): string[] {
  return text.match(TOKEN) ?? [];
}
