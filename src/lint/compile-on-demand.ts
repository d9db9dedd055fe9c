import type { Compiler } from '../rules/open-reader.ts';
import { leaveToHook } from '../util/in-server.ts';

/** The hook's compiler. It is a bundle of its own, so that zod, yaml and picomatch load only when a file has changed. */
export const compile: Compiler = (source, bytes, limitMs) => {
  leaveToHook();
  const { compileAndLint }: typeof import('./compile-and-lint.ts') = require('./compile-and-lint.ts');
  return compileAndLint(source, bytes, limitMs);
};
