// Single values in frontmatter, read the way that their authors meant and not the way that YAML would.
import { parse } from 'yaml';
import { attempt } from '../../util/errors.ts';
import { type Node, type Pair, type Scalar, withoutComment } from './nodes.ts';
import { type Mode, modeOf } from './rule-keys.ts';

const DOUBLE = /^"((?:[^"\\]|\\.)*)"(?:\s+#.*)?$/s;
const SINGLE = /^'((?:[^']|'')*)'(?:\s+#.*)?$/s;

const FLOW_MAP_START = /^\{\s*["']?[\w.-]+["']?:\s/;
const FLOW_RULE = /^\{\s*["']?(?:kind|pattern|regex|rule|any|all)["']?:\s/;
const FLOW_PAIR = /^["']?([\w.-]+)["']?:(?:\s+|$)(.*)$/s;
/** A quoted text, an escape, a bracket or a comma. */
const FLOW_TOKEN = /(?<!\w)(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')|\\.|[[\]{},]/gs;

/** How far maps and lists may nest. */
export const DEEPEST = 8;

export function readScalar(written: string, mode: Mode, line: number): Scalar {
  const scalar = (text: string, verbatim?: string): Scalar => ({ kind: 'text', line, text, verbatim });
  if (mode === 'code' && FLOW_RULE.test(written)) return { ...scalar(written), isYaml: true };
  // In `"a" + "b"` the quotes are the code's own.
  if (mode === 'code')
    return DOUBLE.test(written) || SINGLE.test(written) ? readScalar(written, 'pattern', line) : scalar(written);
  const outer = mode === 'pattern' ? /^(["'])(.*)\1$/s.exec(written) : null;
  const single = SINGLE.exec(written)?.[1] ?? (outer?.[1] === "'" ? outer[2] : undefined);
  if (single !== undefined) return scalar(SINGLE.test(written) ? single.replaceAll("''", "'") : single);
  const double = DOUBLE.exec(written)?.[1] ?? outer?.[2];
  if (double === undefined) return scalar(mode === 'plain' ? withoutComment(written) : written);
  if (mode !== 'pattern')
    return scalar(
      double.includes('\\') ? (attempt(() => String(parse(`"${double}"`, { logLevel: 'error' }))) ?? double) : double,
    );
  const isEscaped = /^(?:[^\\]|\\[\\"])*$/s.test(double);
  const read = isEscaped ? scalar(double.replace(/\\(.)/gs, '$1'), double) : scalar(double);
  return DOUBLE.test(written) ? read : { ...read, lostQuotes: true };
}

/** `[a, b]` or `{a: b}`. Globs need no quotes in it, and the commas of `{ts,tsx}` are their own. */
export function readFlow(written: string, line: number, depth = 0): Node {
  const isList = written.startsWith('[') && written.endsWith(']');
  const isMap = FLOW_MAP_START.test(written) && written.endsWith('}');
  if ((!isList && !isMap) || depth > DEEPEST) return readScalar(written, 'plain', line);
  const parts = splitFlow(written.slice(1, -1));
  if (isList) return { kind: 'list', line, items: parts.map((part) => readFlow(part, line, depth + 1)) };
  const entries: [key: string, rest: string][] = [];
  for (const part of parts) {
    const [, key, rest = ''] = FLOW_PAIR.exec(part) ?? [];
    const previous = entries.at(-1);
    // A part with no key of its own is the rest of a value that has a comma.
    if (key) entries.push([key, rest]);
    else if (previous) previous[1] += `, ${part}`;
  }
  const pairs = entries.map(([key, rest]): Pair => {
    const value = modeOf(key) === 'plain' ? readFlow(rest, line, depth + 1) : readScalar(rest, modeOf(key), line);
    return { key, line, value };
  });
  return { kind: 'map', line, pairs };
}

function splitFlow(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(FLOW_TOKEN)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (token === ',' && depth <= 0) {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}
