// Edits JSON text by splicing. jsonc-parser's own `modify` would also reformat the neighbouring lines.
import { createScanner, findNodeAtLocation, type JSONPath, type Node, parseTree } from 'jsonc-parser';

/** Sets the value at a path, making objects on the way. An index at or past an array's end appends. */
export function setValue(text: string, path: JSONPath, value: unknown): string {
  const node = nodeAt(text, path);
  if (node) return splice(text, node, render(value, text, indentAt(text, node.offset)));
  const [key, parentPath] = [path.at(-1), path.slice(0, -1)];
  if (key === undefined) return `${text}${render(value, text, '')}\n`;
  const parent = nodeAt(text, parentPath);
  if (!parent) return setValue(text, parentPath, typeof key === 'number' ? [value] : { [key]: value });
  if (parent.type !== (typeof key === 'number' ? 'array' : 'object')) {
    throw new Error(
      `"${parentPath.join('.')}" is not ${typeof key === 'number' ? 'a list' : 'an object'}, so nothing was changed`,
    );
  }
  return append(text, parent, { label: typeof key === 'number' ? '' : `${JSON.stringify(key)}: `, value });
}

export function appendValue(text: string, path: JSONPath, value: unknown): string {
  return setValue(text, [...path, Number.MAX_SAFE_INTEGER], value);
}

/** Removes a value with its key and its comma. Comments beside it stay. */
export function removeValue(text: string, path: JSONPath): string {
  const found = nodeAt(text, path);
  const node = found?.parent?.type === 'property' ? found.parent : found;
  const siblings = node?.parent?.children;
  if (!node || !siblings) return text;
  const end = node.offset + node.length;
  const previous = siblings[siblings.indexOf(node) - 1];
  const comma = commaAfter(text, end) ?? (previous && commaAfter(text, previous.offset + previous.length));
  const before = text.slice(0, node.offset);
  // An entry goes with the space before it. But the first of `[a, b]` goes with the space after it,
  // and the line break that ends a `//` comment has to stay.
  const opensInline = comma !== undefined && !previous && !/\n\s*$/.test(before);
  const gap = before.slice(previous ? previous.offset + previous.length : node.parent?.offset);
  const start = opensInline || /\/\/.*\s*$/.test(gap) ? node.offset : before.trimEnd().length;
  const cuts: [number, number][] = [[start, end - start]];
  if (comma !== undefined) cuts.push([comma, opensInline && text[comma + 1] === ' ' ? 2 : 1]);
  return cuts
    .sort(([a], [b]) => b - a)
    .reduce((result, [offset, length]) => splice(result, { offset, length }, ''), text);
}

function append(text: string, parent: Node, { label, value }: { label: string; value: unknown }): string {
  const last = parent.children?.at(-1);
  const close = parent.offset + parent.length - 1;
  const outer = indentAt(text, parent.offset);
  const newline = newlineOf(text);
  if (!last) {
    const indent = outer + indentUnit(text);
    const inside = text.slice(parent.offset + 1, close);
    const ending = inside.includes('\n') ? '' : newline + outer;
    return insert(text, parent.offset + 1, newline + indent + label + render(value, text, indent) + ending);
  }
  const end = last.offset + last.length;
  if (!text.slice(parent.offset, last.offset).includes('\n'))
    return insert(text, end, `, ${label}${JSON.stringify(value)}`);
  const indent = indentAt(text, last.offset);
  const entry = newline + indent + label + render(value, text, indent);
  // A comment at the end of the last entry's line belongs to that entry.
  const comment = /^[ \t]*\/\/.*/.exec(text.slice(end))?.[0] ?? '';
  return insert(insert(text, end + comment.length, entry), end, ',');
}

function nodeAt(text: string, path: JSONPath): Node | undefined {
  let node = parseTree(text, [], { allowTrailingComma: true });
  for (const key of path) {
    // Of two equal keys, JSON.parse takes the last.
    const property =
      node?.type === 'object' ? node.children?.findLast(({ children }) => children?.[0]?.value === key) : undefined;
    node = property?.children?.[1] ?? (node && findNodeAtLocation(node, [key]));
  }
  return node;
}

function commaAfter(text: string, offset: number): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

function render(value: unknown, text: string, indent: string): string {
  return JSON.stringify(value, null, indentUnit(text)).replaceAll('\n', newlineOf(text) + indent);
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
}

function indentUnit(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
}

function newlineOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

function splice(text: string, { offset, length }: Pick<Node, 'offset' | 'length'>, replacement: string): string {
  return text.slice(0, offset) + replacement + text.slice(offset + length);
}

function insert(text: string, offset: number, addition: string): string {
  return splice(text, { offset, length: 0 }, addition);
}
