import { forEachChild, type SyntaxNode } from 'unbash';

const PLAIN_NODES = [
  ...['Script', 'AndOr', 'Pipeline', 'Command', 'Subshell', 'Redirected', 'CompoundList'],
  ...['Literal', 'SingleQuoted', 'DoubleQuoted', 'Glob', 'FileDescriptor'],
];

/** Whether a line does nothing but what its words say. Syntax that is not listed here is not plain. */
export function isPlain(node: SyntaxNode, parent?: SyntaxNode): boolean {
  if (!isPlainItself(node, parent)) return false;
  let plain = true;
  forEachChild(node, (child) => {
    plain &&= isPlain(child, node);
  });
  return plain;
}

function isPlainItself(node: SyntaxNode, parent: SyntaxNode | undefined): boolean {
  switch (node.type) {
    case 'Statement':
      return !node.background;
    case 'Redirect':
      return node.operator.endsWith('&') ? /^[12]$/.test(node.target?.text ?? '') : node.operator !== '<>';
    case 'Assignment':
      // Only one that is for a single command. Any other would change what later words mean.
      return parent?.type === 'Command' && !!parent.name && parent.prefix.includes(node) && !node.append && !node.index;
    case 'Word':
      // A glob at the start of a word could expand to a file that is named like a flag.
      return node.parts?.find((part) => !/^(?:''|"")$/.test(part.text))?.type !== 'Glob';
    default:
      return PLAIN_NODES.includes(node.type);
  }
}
