// Starts ast-grep and tree-sitter, and frees what they allocate: neither does that by itself in a long synchronous run.

import * as astGrep from '@ast-grep/wasm/wasm_bg.js';
import { Edit, Language as Grammar, Node, Parser, type Point, Tree } from 'web-tree-sitter';
import type { Language } from '../../engine/syntax.ts';
import { commonEnds } from '../../util/common-ends.ts';
import { lineAt } from '../../util/text.ts';
import { GRAMMARS } from './grammars.ts';

/** Gives the bytes of `NAME.wasm`. */
export type ReadWasm = (name: string) => Uint8Array;

const allocated: ({ delete(): void } | { free(): void })[] = [];
let reusable: Tree | undefined;
const loaded = new Map<string, Grammar>();

export async function start(read: ReadWasm): Promise<void> {
  // The engine's own `instantiate` would wait for the event loop.
  WebAssembly.instantiate = async (bytes, imports) => {
    const module = new WebAssembly.Module(bytes);
    return { module, instance: new WebAssembly.Instance(module, imports) };
  };
  await Parser.init({ wasmBinary: read('tree-sitter'), locateFile: (name: string) => name });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(read('ast-grep')), { './wasm_bg.js': astGrep });
  astGrep.__wbg_set_wasm(exports);
  exports.__wbindgen_start?.();
  await astGrep.initializeTreeSitter();

  const { load } = Grammar;
  Grammar.load = async (name) => {
    const grammar = await load(new Uint8Array(read(String(name))));
    loaded.set(String(name), grammar);
    return grammar;
  };
  // ast-grep keeps one parser, but never deletes the trees and cursors that it makes.
  const [{ parse }, { copy }, { walk }] = [Parser.prototype, Tree.prototype, Node.prototype];
  Parser.prototype.parse = function (text) {
    return held(parse.call(this, text, reusable) as Tree);
  };
  Tree.prototype.copy = function () {
    return held(copy.call(this));
  };
  Node.prototype.walk = function () {
    return held(walk.call(this));
  };
}

export async function addLanguage(language: Language): Promise<void> {
  await astGrep.registerDynamicLanguage({
    [language]: { libraryPath: language, expandoChar: GRAMMARS[language].dollar },
  });
}

export function grammarOf(language: Language): Grammar {
  return loaded.get(language) as Grammar;
}

/** Notes something for `freeAll`. */
export function held<T extends (typeof allocated)[number]>(thing: T): T {
  allocated.push(thing);
  return thing;
}

export function freeAll(): void {
  for (const thing of allocated.splice(0).reverse()) 'free' in thing ? thing.free() : thing.delete();
}

/** ast-grep's view of a text, and tree-sitter's, which is far quicker to walk. Both are valid until `freeAll`. */
interface ParsedText {
  text: string;
  root: astGrep.SgNode;
  tree: Node;
}

export function parseText(language: Language, text: string): ParsedText {
  const parsed = held(astGrep.parse(language, inOneUnit(text)));
  return { text, root: held(parsed.root()), tree: (parsed.getInnerTree() as Tree).rootNode };
}

/** Two versions of a file. The second is parsed only where it differs from the first. */
export function parseBoth(language: Language, [first, second]: [string, string]): ParsedText[] {
  const parsed = parseText(language, first);
  const { head, tail } = commonEnds(first, second);
  const pointAt = (text: string, index: number): Point => ({
    row: lineAt(text, index) - 1,
    column: index - text.slice(0, index).lastIndexOf('\n') - 1,
  });
  const [oldEndIndex, newEndIndex] = [first.length - tail, second.length - tail];
  reusable = parsed.tree.tree.copy();
  reusable.edit(
    new Edit({
      startIndex: head,
      oldEndIndex,
      newEndIndex,
      startPosition: pointAt(first, head),
      oldEndPosition: pointAt(first, oldEndIndex),
      newEndPosition: pointAt(second, newEndIndex),
    }),
  );
  const other = parseText(language, second);
  reusable = undefined;
  return [parsed, other];
}

/** ast-grep counts an emoji as one character and tree-sitter as two, so each half becomes a private character. */
export function inOneUnit(text: string): string {
  return text.replace(/[\ud800-\udfff]/g, (half) => String.fromCharCode(half.charCodeAt(0) + 0x800));
}
