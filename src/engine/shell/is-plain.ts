import { forEachChild, type SyntaxNode } from 'unbash';

const PLAIN_NODE =
  /^(?:Script|AndOr|Pipeline|Command|Subshell|CompoundList|Literal|SingleQuoted|DoubleQuoted|Glob|FileDescriptor)$/;

/** Whether a line does nothing but what its words say. Syntax that is not listed here is not plain. */
export function isPlain(node: SyntaxNode): boolean {
  if (!isPlainItself(node)) return false;
  let plain = true;
  forEachChild(node, (child) => {
    plain &&= isPlain(child);
  });
  return plain;
}

function isPlainItself(node: SyntaxNode): boolean {
  if (node.type === 'Statement') return !node.background;
  if (node.type === 'Redirect') return node.operator === '>&' && /^[12]$/.test(node.target?.text ?? '');
  // A glob at the start of a word could expand to a file that is named like a flag.
  if (node.type === 'Word') return node.parts?.find((part) => !/^(?:''|"")$/.test(part.text))?.type !== 'Glob';
  return PLAIN_NODE.test(node.type);
}
