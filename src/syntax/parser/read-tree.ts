// What a file's tree says without a rule: its comments and strings, its imports, and its kinds.

import type { Node } from 'web-tree-sitter';
import type { ImportedModule, Language, RegionSpan } from '../../engine/syntax.ts';
import { excerpt } from '../../util/text.ts';
import { GRAMMARS } from './grammars.ts';
import { parseText } from './trees.ts';

const COMMENTS = ['comment', 'line_comment', 'block_comment', 'html_comment'];
const STRINGS = [
  ...['string', 'template_string', 'regex', 'jsx_text', 'string_literal', 'raw_string_literal', 'string_value'],
  ...['interpreted_string_literal', 'verbatim_string_literal', 'interpolated_string_expression', 'encapsed_string'],
  ...['char_literal', 'character_literal', 'rune_literal', 'raw_string', 'ansi_c_string', 'bare_string'],
  ...['heredoc_body', 'nowdoc_body', 'text'],
];
/** The parts of a string that are no code. Any other part is an interpolation. */
const PART_OF_STRING = /content|fragment|escape|_start|_end$|quote|delimiter|character|encoding|^regex_|nowdoc/;

export function regions(language: Language, text: string): RegionSpan[] {
  const spanOf = ({ startIndex, endIndex }: Node, kind: RegionSpan['kind']): RegionSpan => ({
    start: startIndex,
    end: endIndex,
    kind,
  });
  const nodes = parseText(language, text).tree.descendantsOfType([...COMMENTS, ...STRINGS]);
  return nodes.flatMap((node) => {
    if (!node.isNamed) return [];
    if (COMMENTS.includes(node.type)) return spanOf(node, 'comments');
    const holes = node.namedChildren.filter(({ type }) => !PART_OF_STRING.test(type));
    return [spanOf(node, 'strings'), ...holes.map((hole) => spanOf(hole, 'code'))];
  });
}

export function imports(language: Language, text: string): ImportedModule[] {
  const { tree } = parseText(language, text);
  return Object.entries(GRAMMARS[language].imports).flatMap(([kinds, regex]) =>
    tree.descendantsOfType(kinds.split(' ')).flatMap((node) => {
      const statement = withoutComments(node, text, regex);
      const named = regex.exec(statement)?.slice(1).findLast(Boolean);
      return named ? modulesIn(named, statement, language) : [];
    }),
  );
}

/** Most calls are no import, and are not worth a look for comments. */
function withoutComments(node: Node, text: string, regex: RegExp): string {
  const whole = text.slice(node.startIndex, node.endIndex);
  const mayImport = /^(?:import|export\s*(?:type\s*)?[{*]|from|use|pub)/.test(whole) || regex.test(whole);
  return (mayImport ? node.descendantsOfType(COMMENTS) : []).reduce(
    (rest, comment) => rest.replace(comment.text, ' '),
    whole,
  );
}

function modulesIn(named: string, statement: string, language: Language): ImportedModule[] {
  if (language === 'python') return pythonModules(named);
  const isPath = /^\.\.?(?:\/|$)/.test(named) || statement.startsWith('require_relative');
  const isList = statement.includes('use') && /^(?:rust|php)$/.test(language) && !/["']/.test(statement);
  return (isList ? expandList(named) : [named]).map((name) => ({ name, isRelative: isPath }));
}

/** `a::{b, c as d}` is `a::b` and `a::c`. */
function expandList(list: string): string[] {
  let text = list.replace(/\s+as\s+\w+/g, '').replace(/\s/g, '');
  for (let depth = 0; text.includes('{') && depth < 10; depth++) {
    text = text.replace(/([^,{}]*)\{([^{}]*)\}/g, (_, start: string, inner: string) =>
      inner
        .split(',')
        .flatMap((each) => (each ? start + each : []))
        .join(','),
    );
  }
  return text.split(',').flatMap((name) => name.replace(/^(?:::|\\)|::(?:self|\*)$/g, '') || []);
}

/** Each dot after the first goes up a folder. In `from . import a`, the names are the modules. */
function pythonModules(named: string): ImportedModule[] {
  const [, dots = '', rest = ''] = /^(\.*)(?:\s*import\b)?([\s\S]*)/.exec(named) ?? [];
  const folder = `./${'../'.repeat(Math.max(dots.length - 1, 0))}`;
  return expandList(rest.replace(/[()*\\]/g, '')).map((name) =>
    dots ? { name: folder + name.replaceAll('.', '/'), isRelative: true } : { name, isRelative: false },
  );
}

/** A line for each named node, with its field and, for a leaf, its text. */
export function outline(language: Language, text: string): string[] {
  const lines: string[] = [];
  const pending: [Node, string, number][] = [[parseText(language, text).tree, '', 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, field, depth] = next;
    const leaf = node.namedChildCount === 0 ? `  ${excerpt(text.slice(node.startIndex, node.endIndex), 40)}` : '';
    lines.push(`${'  '.repeat(Math.min(depth, 40))}${field && `${field}: `}${node.type}${leaf}`);
    for (const [i, child] of [...node.namedChildren.entries()].reverse())
      pending.push([child, node.fieldNameForNamedChild(i) ?? '', depth + 1]);
  }
  return lines;
}
