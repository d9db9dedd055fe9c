const TOKEN =
  /\\(?:[pP]\{[\w=]+\}|k<\w+>|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-3][0-7]{2}|\d\d?|.)|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P?<\w+>|\(\?[aiLmsux]*(?:-[imsx]+)?[:)]|\(\?(?:<?[=!]|>)|(?:[*+?]|\{\d+\}|\{\d*,\d*\})[?+]?|./gsu;

/** Splits a Python or JavaScript regex into escapes, classes, group openings, quantifiers and single characters. */
export function regexTokens(text: string): string[] {
  return text.match(TOKEN) ?? [];
}
