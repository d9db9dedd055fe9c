// Frontmatter as people write it. It looks like YAML, but strict YAML rejects or misreads many a published regex.
import {
  type Mapping,
  type Mode,
  modeOf,
  type Node,
  type Pair,
  readFlow,
  readScalar,
  withoutComment,
} from './scalars.ts';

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

const KEY = /^(["']?)([\p{L}_$][\p{L}\w.-]*)\1\s*:(?!\/\/)\s*(.*)$/su;
const DEEPEST = 8;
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
  const front = readMap(queue, -1, open + 1, 0);
  const strays: Line[] = [];
  for (let stray = peek(queue); stray; stray = peek(queue)) {
    strays.push(stray);
    queue.pop();
    front.pairs.push(...readMap(queue, -1, open + 1, 0).pairs);
  }
  return { front, strays, body };
}

function toLine(raw: string, number: number): Line {
  const text = raw.trim();
  const indent = raw.slice(0, raw.length - raw.trimStart().length).replaceAll('\t', '    ').length;
  return { number, indent, text, raw };
}

/** The next line that is neither blank nor a comment. The queue is in reverse, so that taking one is a `pop`. */
function peek(queue: Line[]): Line | undefined {
  while (queue.length > 0 && /^(?:#|$)/.test(queue.at(-1)?.text ?? '')) queue.pop();
  return queue.at(-1);
}

/** Reads the keys that are indented deeper than `outer`, however unevenly. */
function readMap(queue: Line[], outer: number, line: number, depth: number, listIndent = -1): Mapping {
  const pairs: Pair[] = [];
  for (let next = peek(queue); next && next.indent > outer && depth < DEEPEST; next = peek(queue)) {
    const [, , key, rest = ''] = KEY.exec(next.text) ?? [];
    if (!key) break;
    queue.pop();
    pairs.push({ key, line: next.number, value: readValue(key, rest, next, queue, depth, listIndent) });
  }
  return { kind: 'map', line, pairs };
}

function readValue(key: string, rest: string, at: Line, queue: Line[], depth: number, listIndent: number): Node {
  const mode = modeOf(key);
  const next = queue.findLast((line) => line.text !== '');
  if (/^[|>][+-]?\d?$/.test(rest) && next && next.indent > at.indent) return readBlockText(rest, at, queue);
  const following = queue.findLast((line) => !/^(?:#|$)/.test(line.text));
  const opensList = following !== undefined && DASH.test(following.text) && following.indent > listIndent;
  if (rest !== '' && !(rest.startsWith('#') && (mode === 'plain' || opensList)))
    return readInline(rest, mode, at, queue, !/^(?:name|description)$/i.test(key));
  if (opensList) return readList(key, at, queue, listIndent, depth + 1);
  if (!following || following.indent <= at.indent) return readScalar('', mode, at.number);
  if (mode === 'plain' && KEY.test(following.text)) return readMap(queue, at.indent, at.number, depth + 1, listIndent);
  peek(queue);
  queue.pop();
  return readInline(following.text, mode, { ...following, indent: at.indent }, queue);
}

/** A value that starts on this line, and may wrap on to deeper ones. */
function readInline(start: string, mode: Mode, at: Line, queue: Line[], mayBeFlow = true): Node {
  const isFlow = mayBeFlow && mode === 'plain' && /^[[{]/.test(start);
  const parts = [isFlow ? withoutComment(start) : start];
  for (let next = peek(queue); next; next = peek(queue)) {
    const wraps = next.indent > at.indent && !KEY.test(next.text) && !DASH.test(next.text);
    const isOpen = isFlow && /[[{,]$/.test(parts.at(-1) ?? '');
    if (!wraps && !isOpen && !(isFlow && /^[\]}]$/.test(next.text))) break;
    parts.push(isFlow ? withoutComment(next.text) : next.text);
    queue.pop();
  }
  return (isFlow ? readFlow : readScalar)(parts.join(' '), mode, at.number);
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

function readList(key: string, at: Line, queue: Line[], outer: number, depth: number): Node {
  const items: Node[] = [];
  for (let next = peek(queue); next && next.indent > outer && DASH.test(next.text); next = peek(queue)) {
    queue.pop();
    items.push(readItem(key, at.indent, next, queue, depth));
  }
  return { kind: 'list', line: at.number, items };
}

function readItem(key: string, keyIndent: number, dash: Line, queue: Line[], depth: number): Node {
  const text = dash.text.replace(DASH, '');
  const isCondition = CONDITION_LISTS.test(key);
  const next = queue.findLast((line) => !/^(?:#|$)/.test(line.text));
  const continues = next !== undefined && next.indent > dash.indent;
  if (/^[|>][+-]?$/.test(text) && continues) return readBlockText(text, dash, queue);
  const looksLikeMap = isCondition || EXAMPLE_FIELD.test(text) || (continues && KEY.test(next.text));
  const isMap = modeOf(key) === 'plain' && looksLikeMap && (text === '' || KEY.test(text));
  if (!isMap) return readInline(text, modeOf(key), dash, queue);

  const indent = dash.indent + dash.text.length - text.length;
  const pieces = isCondition ? splitOneLineCondition(text) : [text];
  for (const piece of pieces.reverse()) queue.push({ ...dash, indent: Math.max(indent, dash.indent + 1), text: piece });
  // A condition's other keys may stand level with its dash, unless the list's own key does too.
  const outer = isCondition && dash.indent > keyIndent ? keyIndent : dash.indent;
  return readMap(queue, outer, dash.number, depth, dash.indent);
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
