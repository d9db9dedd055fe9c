// Frontmatter as people write it. It looks like YAML, but strict YAML rejects or misreads many a published regex.
import { type Mapping, type Node, type Pair, withoutComment } from './nodes.ts';
import { modeOf } from './rule-keys.ts';
import { DEEPEST, readFlow, readScalar } from './scalars.ts';

export interface MarkdownFile {
  /** Absent if the file has no frontmatter, or it has a `fault`. */
  front?: Mapping;
  fault?: { line: number; message: string };
  /** Lines of the frontmatter that are no key and belong to none. The original plugin skips them too. */
  strays?: { number: number; text: string }[];
  body: string;
}

interface Line {
  number: number;
  indent: number;
  text: string;
  raw: string;
}

/** Where the reader is. */
interface Cursor {
  /** The lines that are left, in reverse, so that taking one is a `pop`. */
  queue: Line[];
  depth: number;
  /** The indent of the dashes of the list that it is in, or -1. */
  listIndent: number;
}

/** A key, the rest of its line, and that line. */
interface KeyLine {
  key: string;
  rest: string;
  at: Line;
}

const KEY = /^(["']?)([\p{L}_$][\p{L}\w.-]*)\1\s*:(?!\/\/)\s*(.*)$/su;
const YAML_KEY = /^[a-z]\w*:(?:\s|$)/;
const RULE_KEY = /^(?:kind|pattern|regex|rule|any|all):(?:\s|$)/;
const BLANK_OR_COMMENT = /^(?:#|$)/;
const DASH = /^-(?:\s+|$)/;
const CONDITION_LISTS = /^(?:conditions|any|unless)$/i;
const CONDITION_KEY = '(?:field|operator|pattern|value|case_sensitive)';
/** Tells `- file_path: a.ts` from an example such as `- TODO: later`. */
const EXAMPLE_FIELD = /^(?:command|prompt|content|output|event|cwd|url|transcript|[a-z]+(?:[._]\w+)+):(?:\s|$)/;

export function readDocument(text: string): MarkdownFile {
  const lines = text.split(/\r\n|\r|\n/);
  const open = lines.findIndex((line) => line.trim() !== '');
  if (lines[open]?.trim() !== '---') return { body: lines.join('\n').trim() };
  const margin = lines[open]?.indexOf('-') ?? 0;
  const close = lines.findIndex((line, i) => i > open && line.trim() === '---' && line.indexOf('-') <= margin);
  if (close < 0)
    return { body: '', fault: { line: open + 1, message: 'the frontmatter is never closed by a line "---".' } };
  const body = lines
    .slice(close + 1)
    .join('\n')
    .trim();
  const queue = lines
    .slice(open + 1, close)
    .map((raw, i) => toLine(raw, open + i + 2))
    .reverse();
  const readKeys = (): Mapping => readMap({ indent: -1, number: open + 1 }, { queue, depth: 0, listIndent: -1 });
  const front = readKeys();
  const strays: Line[] = [];
  for (let stray = peek(queue); stray; stray = peek(queue)) {
    strays.push(stray);
    queue.pop();
    front.pairs.push(...readKeys().pairs);
  }
  return { front, strays, body };
}

function toLine(raw: string, number: number): Line {
  const text = raw.trim();
  const indent = raw.slice(0, raw.length - raw.trimStart().length).replaceAll('\t', '    ').length;
  return { number, indent, text, raw };
}

/** The next line that is neither blank nor a comment. Those before it are dropped. */
function peek(queue: Line[]): Line | undefined {
  while (queue.length > 0 && BLANK_OR_COMMENT.test(queue.at(-1)?.text ?? '')) queue.pop();
  return queue.at(-1);
}

/** The same line as `peek` gives, with nothing dropped. */
function lookAhead(queue: Line[]): Line | undefined {
  return queue.findLast((line) => !BLANK_OR_COMMENT.test(line.text));
}

/** Reads the keys that are indented deeper than `outer`, however unevenly. */
function readMap(outer: Pick<Line, 'indent' | 'number'>, cursor: Cursor): Mapping {
  const { queue, depth } = cursor;
  const pairs: Pair[] = [];
  for (let at = peek(queue); at && at.indent > outer.indent && depth < DEEPEST; at = peek(queue)) {
    const [, , key, rest = ''] = KEY.exec(at.text) ?? [];
    if (!key) break;
    queue.pop();
    pairs.push({ key, line: at.number, value: readValue({ key, rest, at }, cursor) });
  }
  return { kind: 'map', line: outer.number, pairs };
}

function readValue({ key, rest, at }: KeyLine, cursor: Cursor): Node {
  const { queue, depth, listIndent } = cursor;
  const mode = modeOf(key);
  const next = queue.findLast((line) => line.text !== '');
  if (/^[|>][+-]?\d?$/.test(rest) && next && next.indent > at.indent) return readBlockText(rest, at, queue);
  const following = lookAhead(queue);
  const opensList = following !== undefined && DASH.test(following.text) && following.indent > listIndent;
  const isComment = rest.startsWith('#') && (mode === 'plain' || opensList);
  if (rest !== '' && !isComment) return readInline({ key, rest, at }, queue, !/^(?:name|description)$/i.test(key));
  const deeper = { ...cursor, depth: depth + 1 };
  if (opensList) return readList({ key, rest, at }, deeper);
  if (!following || following.indent <= at.indent) return readScalar('', mode, at.number);
  if (mode === 'plain' && KEY.test(following.text)) return readMap(at, deeper);
  if (mode === 'code' && YAML_KEY.test(following.text)) return readYaml(at, queue);
  peek(queue);
  queue.pop();
  return readInline({ key, rest: following.text, at: { ...following, indent: at.indent } }, queue);
}

/** A value that starts on this line, and may wrap on to deeper ones. */
function readInline({ key, rest: start, at }: KeyLine, queue: Line[], mayBeFlow = true): Node {
  const mode = modeOf(key);
  const isFlow = mayBeFlow && mode === 'plain' && /^[[{]/.test(start);
  const parts = [isFlow ? withoutComment(start) : start];
  for (let next = peek(queue); next; next = peek(queue)) {
    const wraps = next.indent > at.indent && !KEY.test(next.text) && !DASH.test(next.text);
    const isOpen = isFlow && /[[{,]$/.test(parts.at(-1) ?? '');
    if (!wraps && !isOpen && !(isFlow && /^[\]}]$/.test(next.text))) break;
    parts.push(isFlow ? withoutComment(next.text) : next.text);
    queue.pop();
  }
  return isFlow ? readFlow(parts.join(' '), at.number) : readScalar(parts.join(' '), mode, at.number);
}

function readBlockText(style: string, at: Line, queue: Line[]): Node {
  const lines: Line[] = [];
  for (let next = queue.at(-1); next && (next.text === '' || next.indent > at.indent); next = queue.at(-1)) {
    lines.push(next);
    queue.pop();
  }
  const first = lines.find(({ text }) => text !== '')?.raw ?? '';
  const margin = first.slice(0, first.length - first.trimStart().length);
  const texts = lines.map(({ raw, text }) => (raw.startsWith(margin) ? raw.slice(margin.length) : text));
  return { kind: 'text', line: at.number, text: texts.join(style.startsWith('>') ? ' ' : '\n').trim() };
}

/** The lines that are indented deeper than `outer`, as they are. */
function readYaml(outer: Line, queue: Line[]): Node {
  const line = peek(queue)?.number ?? outer.number;
  const isInside = (next: Line): boolean => BLANK_OR_COMMENT.test(next.text) || next.indent > outer.indent;
  const lines = queue.splice(queue.findLastIndex((next) => !isInside(next)) + 1).reverse();
  const text = lines.map(({ indent, text }) => ' '.repeat(indent) + text).join('\n');
  return { kind: 'text', line, text: text.trimEnd(), isYaml: true };
}

function readList(owner: KeyLine, cursor: Cursor): Node {
  const { queue, listIndent } = cursor;
  const items: Node[] = [];
  for (let next = peek(queue); next && next.indent > listIndent && DASH.test(next.text); next = peek(queue)) {
    queue.pop();
    items.push(readItem(owner, next, cursor));
  }
  return { kind: 'list', line: owner.at.number, items };
}

function readItem({ key, at: { indent: keyIndent } }: KeyLine, dash: Line, { queue, depth }: Cursor): Node {
  const text = dash.text.replace(DASH, '');
  const isCondition = CONDITION_LISTS.test(key);
  const next = lookAhead(queue);
  const continues = next !== undefined && next.indent > dash.indent;
  if (/^[|>][+-]?$/.test(text) && continues) return readBlockText(text, dash, queue);
  // A pattern may hold a colon too, as in `color: red`.
  if (modeOf(key) === 'code' && (RULE_KEY.test(text) || (YAML_KEY.test(text) && continues))) {
    queue.push(toLine(dash.raw.replace('-', ' '), dash.number));
    return readYaml(dash, queue);
  }
  const looksLikeMap = isCondition || EXAMPLE_FIELD.test(text) || (continues && KEY.test(next.text));
  const isMap = modeOf(key) === 'plain' && looksLikeMap && (text === '' || KEY.test(text));
  if (!isMap) return readInline({ key, rest: text, at: dash }, queue);

  const indent = dash.indent + dash.text.length - text.length;
  const pieces = isCondition ? splitOneLineCondition(text) : [text];
  for (const piece of pieces.reverse()) queue.push({ ...dash, indent: Math.max(indent, dash.indent + 1), text: piece });
  // A condition's other keys may stand level with its dash, unless the list's own key does too.
  const outer = isCondition && dash.indent > keyIndent ? keyIndent : dash.indent;
  return readMap({ indent: outer, number: dash.number }, { queue, depth, listIndent: dash.indent });
}

/** `field: a, operator: b, pattern: c{1,2}` */
function splitOneLineCondition(text: string): string[] {
  const seen = new Set<string>();
  const pieces: string[] = [];
  for (const piece of text.split(new RegExp(`(?=,\\s*${CONDITION_KEY}\\s*:)`, 'i'))) {
    const key = /\w+/.exec(piece)?.[0].toLowerCase().replace('value', 'pattern') ?? '';
    if (seen.has(key)) pieces.push(pieces.pop() + piece);
    else pieces.push(piece.replace(/^,\s*/, '').trim());
    seen.add(key);
  }
  return pieces;
}
