// From a pattern as a programmer writes it to a rule that ast-grep reads rightly. A grammar knows only whole files, so
// the pattern is put into each of the language's contexts, until one parses.

import type { Node } from 'web-tree-sitter';
import type { Language } from '../../engine/syntax.ts';
import type { JsonObject } from '../../util/json.ts';
import { literalSource } from '../../util/text.ts';
import { GRAMMARS } from './grammars.ts';
import { parseText } from './trees.ts';

const VARIABLE = /\$\$\$(?:[A-Z_][A-Z_\d]*)?|\$\$?[A-Z_][A-Z_\d]*/g;
const ONLY_VARIABLE = new RegExp(`^(?:${VARIABLE.source})$`);
const ENDS_IN_VARIABLE = new RegExp(`(?:${VARIABLE.source})\\s*$`);

/** A pattern in its context. It lies from `start` to `end`, and `node` is the smallest that holds it. */
interface Reading {
  context: string;
  start: number;
  end: number;
  node: Node;
}

/** Undefined if the pattern is not one piece of code in this language. */
export function readPattern(pattern: string, language: Language): JsonObject | undefined {
  if (ONLY_VARIABLE.test(pattern)) return { pattern };
  const headers = new Map<string, JsonObject>();
  const { contexts, first = [] } = GRAMMARS[language];
  for (const around of [...first.flatMap(([shape, context]) => (shape.test(pattern) ? context : [])), ...contexts]) {
    const reading = readIn(around, pattern, language);
    if (!reading) continue;
    const { node, end, context } = reading;
    // Where a function may lack its body, a pattern without one still means those that have one.
    const lacksBody = [node, node.lastNamedChild].some(
      (each) => each?.type.endsWith('signature') || each?.type.endsWith('signature_item') || each?.text === '',
    );
    const isWhole = node.endIndex === end && !lacksBody;
    if (isWhole && isFirstOfItsKind(node)) return { pattern: { context, selector: node.type } };
    const header = ruleForParts(node, reading);
    headers.set(JSON.stringify(header), header);
  }
  return headers.size > 0 ? { any: [...headers.values()] } : undefined;
}

function readIn(around: string, pattern: string, language: Language): Reading | undefined {
  const { dollar = '$' } = GRAMMARS[language];
  const [lead = '', trail = ''] = around.split('§');
  const context = lead + pattern + trail;
  const [start, end] = [lead.length, lead.length + pattern.length];
  const { tree } = parseText(
    language,
    context.replace(VARIABLE, (name) => name.split('$').join(dollar)),
  );
  const node = tree.namedDescendantForIndex(start, end);
  const isOnePiece = node?.parent && node.startIndex === start && node.type !== 'ERROR';
  return isOnePiece && isSound(tree, context) ? { context, start, end, node } : undefined;
}

/** A variable may stand where the grammar wants more than a name, as in `class $A { $$$ }`. Nothing else may be amiss. */
function isSound(node: Node, context: string): boolean {
  if (node.isMissing) return ENDS_IN_VARIABLE.test(context.slice(0, node.startIndex));
  if (node.isError)
    return ONLY_VARIABLE.test(context.slice(node.startIndex, node.endIndex).replace(/^,\s*|[,;]$/g, ''));
  return !node.hasError || node.children.every((child) => isSound(child, context));
}

/** ast-grep takes the first node of a kind in the context. */
function isFirstOfItsKind(node: Node): boolean {
  return node.tree.rootNode.descendantsOfType(node.type).find(({ isNamed }) => isNamed)?.id === node.id;
}

/** A pattern such as `def $NAME($$$)` is only the start of a node. It means a node of that kind that has these parts. */
function ruleForParts(node: Node, reading: Reading): JsonObject {
  const written = node.children.filter(({ startIndex }) => startIndex < reading.end);
  // Keywords alone, as in `except:`, have nothing between them.
  if (node === reading.node && !written.some(({ isNamed }) => isNamed))
    return { kind: node.type, regex: `^${written.map(({ text }) => literalSource(text)).join('\\s*')}` };
  const parts = written.flatMap((child, i) => {
    const isAnyParts = reading.context.startsWith('$$$', child.startIndex);
    if (child.isMissing || isAnyParts) return [];
    const field = node.fieldNameForChild(i);
    const isOnlyOneInField = field && node.childrenForFieldName(field).length === 1;
    return { has: { ...ruleForPart(child, reading), ...(isOnlyOneInField && { field }) } };
  });
  return { kind: node.type, all: parts };
}

function ruleForPart(node: Node, reading: Reading): JsonObject {
  const text = reading.context.slice(node.startIndex, node.endIndex);
  if (ONLY_VARIABLE.test(text)) return { pattern: text };
  if (node.childCount === 0) return { regex: `^${literalSource(text)}$` };
  const isWhole = node.endIndex <= reading.end && isFirstOfItsKind(node) && !node.type.includes('modifiers');
  return isWhole ? { pattern: { context: reading.context, selector: node.type } } : ruleForParts(node, reading);
}
