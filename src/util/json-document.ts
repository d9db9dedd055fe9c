import {
  findNodeAtLocation,
  getNodeValue,
  type JSONPath,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { attempt } from './errors.ts';
import { lineAt } from './text.ts';

export interface JsonDocument {
  value: unknown;
  fault?: { line: number; message: string };
  /** The line of a value, or of the nearest thing around it that exists. */
  lineOf(path: JSONPath): number;
}

/** JSON that knows its lines. With `lenient`, comments and trailing commas are accepted. */
export function parseJsonDocument(text: string, lenient: boolean): JsonDocument {
  const errors: ParseError[] = [];
  const tree = attempt(() => parseTree(text, errors, { allowTrailingComma: lenient, disallowComments: !lenient }));
  const value = tree && attempt(() => getNodeValue(tree));
  // Both recurse, and run out of stack on thousands of brackets.
  if (value === undefined && errors.length === 0)
    return { value, fault: { line: 1, message: 'this JSON is nested too deeply to be read.' }, lineOf: () => 1 };
  const lineOf = (path: JSONPath): number => {
    const node = tree && findNodeAtLocation(tree, path);
    return node || path.length === 0 ? lineAt(text, node?.offset ?? 0) : lineOf(path.slice(0, -1));
  };
  const [first] = errors;
  const cause =
    first &&
    printParseErrorCode(first.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
  const fault = first && { line: lineAt(text, first.offset), message: `this is not valid JSON: ${cause}.` };
  return { value, fault, lineOf };
}
