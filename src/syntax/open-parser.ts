// ast-grep loads through promises, and matching and lint are synchronous. So it runs in a `node:vm` context that has its
// own queue of promises, which can be emptied on the spot. If a time limit stops it in mid-work, the context is dropped.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import type { Language } from '../engine/syntax.ts';
import { untimed } from '../util/cpu-limit.ts';
import { leaveToHook } from '../util/in-server.ts';
import type * as Exports from './parser/index.ts';

export type SyntaxParser = typeof Exports;

interface OpenParser {
  parser: SyntaxParser;
  /** Runs a promise of the context to its end. */
  finish(promise: Promise<void>): void;
  languages: Set<Language>;
}

const zlib = untimed((): typeof import('node:zlib') => require('node:zlib'));
let idle: OpenParser | undefined;

/** Lends the work the parser, with a language loaded. Every tree is freed afterwards. */
export function withParser<T>(language: Language, work: (parser: SyntaxParser) => T): T {
  leaveToHook();
  zlib();
  const open = idle ?? openParser();
  idle = undefined;
  if (!open.languages.has(language)) open.finish(open.parser.addLanguage(language));
  open.languages.add(language);
  const result = work(open.parser);
  open.parser.freeAll();
  idle = open;
  return result;
}

function openParser(): OpenParser {
  const context = createContext(
    { TextDecoder, TextEncoder, console: { log() {}, error() {} } },
    { microtaskMode: 'afterEvaluate' },
  );
  const filename = join(__dirname, 'syntax.cjs');
  const parser: SyntaxParser = runInContext(readFileSync(filename, 'latin1'), context, { filename });
  const watch = runInContext(
    '(promise, state) => void promise.then(() => (state.isDone = true), (fault) => (state.fault = fault))',
    context,
  );
  const finish = (promise: Promise<void>): void => {
    const state = { isDone: false, fault: 'it did not finish' };
    watch(promise, state);
    runInContext('', context);
    if (!state.isDone) throw new Error(`the parser could not be loaded: ${state.fault}`);
  };
  const read = (name: string): Buffer =>
    zlib().brotliDecompressSync(readFileSync(join(__dirname, `${name}.wasm.br`)), { chunkSize: 1 << 21 });
  finish(parser.start(read));
  return { parser, finish, languages: new Set() };
}
