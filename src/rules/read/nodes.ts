// What frontmatter is read into. Each value keeps its line.

export interface Scalar {
  kind: 'text';
  line: number;
  text: string;
  /** For a double-quoted pattern that was unescaped: the text between its quotes, in case only that compiles. */
  verbatim?: string;
  /** Its outer quotes were dropped, though it has more of them inside. */
  lostQuotes?: boolean;
  /** The text is a map in strict YAML, under a key that takes code. */
  isYaml?: true;
}

export type Node = Scalar | { kind: 'list'; line: number; items: Node[] } | Mapping;

export interface Mapping {
  kind: 'map';
  line: number;
  pairs: Pair[];
}

export interface Pair {
  key: string;
  line: number;
  value: Node;
}

const QUOTED_OR_HASH = /"(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'|(?<=^|\s)#/g;

export function withoutComment(text: string): string {
  if (!text.includes('#')) return text;
  for (const match of text.matchAll(QUOTED_OR_HASH)) {
    if (match[0] === '#') return text.slice(0, match.index).trimEnd();
  }
  return text;
}

/** A node as plain JSON. */
export function toPlain(node: Node): unknown {
  if (node.kind === 'text') return node.text;
  if (node.kind === 'list') return node.items.map(toPlain);
  return Object.fromEntries(node.pairs.map(({ key, value }) => [key, toPlain(value)]));
}
