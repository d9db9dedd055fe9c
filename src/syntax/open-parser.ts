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

const node = untimed(() => ({
  zlib: require('node:zlib') as typeof import('node:zlib'),
  v8: require('node:v8') as typeof import('node:v8'),
}));
/** V8 would optimise the parser in the background, which for a few files takes longer than it saves. */
const QUICK_START = [
  '--no-wasm-tier-up --no-wasm-dynamic-tiering --wasm-lazy-validation',
  '--wasm-tier-up --wasm-dynamic-tiering --no-wasm-lazy-validation',
];
let flags = QUICK_START;
let idle: OpenParser | undefined;

/** For a command that may parse hundreds of files. */
export function expectManyFiles(): void {
  flags = ['', ''];
}

/** Lends the work the parser, with a language loaded. The trees of the work before are freed first. */
export function withParser<T>(language: Language, work: (parser: SyntaxParser) => T): T {
  leaveToHook();
  const [during = '', afterwards = ''] = flags;
  node().v8.setFlagsFromString(during);
  try {
    const open = idle ?? openParser();
    idle = undefined;
    open.parser.freeAll();
    if (!open.languages.has(language)) open.finish(open.parser.addLanguage(language));
    open.languages.add(language);
    const result = work(open.parser);
    idle = open;
    return result;
  } finally {
    // Bytecode that is kept under other flags would be refused by the next run.
    node().v8.setFlagsFromString(afterwards);
  }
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
    node().zlib.brotliDecompressSync(readFileSync(join(__dirname, `${name}.wasm.br`)), { chunkSize: 1 << 21 });
  finish(parser.start(read));
  return { parser, finish, languages: new Set() };
}
