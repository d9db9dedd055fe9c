// The entry of dist/syntax.cjs, which runs in a context of its own. See ../open-parser.ts.

export { findCode } from './find-code.ts';
export { fitToLanguage, wordsOf } from './fit-to-language.ts';
export { imports, outline, regions } from './read-tree.ts';
export { addLanguage, freeAll, start } from './trees.ts';
