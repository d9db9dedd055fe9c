// Loads the hook's bundles with the bytecode that an earlier run kept, as compiling them is much of what a hook costs.
// It is part of the one file that cannot be cached, so it imports nothing of hookify's.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { Script } from 'node:vm';

declare const BUILD_ID: string;

/** A bundle is the text, in ASCII, of such a function. */
type Bundle = (module: { exports: unknown }, require: (name: string) => unknown, dirname: string) => void;

export interface Loader {
  load(name: string): unknown;
  /** Keeps the bytecode of the bundles that had none. It holds the functions that have run so far. */
  save(): void;
}

export function openLoader(occasion: string): Loader {
  const { CLAUDE_CONFIG_DIR, HOME, USERPROFILE } = process.env;
  const home = process.platform === 'win32' ? USERPROFILE : HOME;
  const configDir = CLAUDE_CONFIG_DIR || (home && `${home}/.claude`);
  const dir = configDir && `${configDir}/hookify-state/bytecode`;
  const isPlain = [...occasion].every(
    (char) => char === '-' || (char >= 'a' && char <= 'z') || (char >= 'A' && char <= 'Z'),
  );
  const loaded = new Map<string, { exports: unknown }>();
  const unsaved = new Map<string, Script>();

  const load = (name: string): unknown => {
    const known = loaded.get(name);
    if (known) return known.exports;
    // A bundle asks for `node:fs` once for each of its files, and Node is slow to answer.
    if (!name.startsWith('./')) return loaded.set(name, { exports: require(name) }).get(name)?.exports;
    const filename = __dirname + name.slice(1);
    const variant = name === './compile.cjs' ? 'compile' : `${name.slice(2)}-${isPlain ? occasion : 'other'}`;
    const file = `${dir}/${variant}-${BUILD_ID}-${process.version}-${process.arch}`;
    const source = readBytes(filename).toString('latin1');
    const cachedData = dir ? readBytecode(file) : undefined;
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) unsaved.set(file, script);
    const module = { exports: {} };
    (script.runInThisContext() as Bundle)(module, load, __dirname);
    loaded.set(name, module);
    return module.exports;
  };

  const save = (): void => {
    const rulesChanged = loaded.has('./compile.cjs');
    if (!dir || (unsaved.size === 0 && !rulesChanged)) return;
    try {
      mkdirSync(dir, { recursive: true, mode: 0o700 });
      // Other rules call other functions, so the next run of each kind keeps its bytecode afresh.
      for (const name of rulesChanged ? readdirSync(dir) : [])
        if (!name.startsWith('compile-')) rmSync(`${dir}/${name}`, { force: true });
      for (const [file, script] of unsaved) {
        if (rulesChanged && !file.startsWith(`${dir}/compile-`)) continue;
        const bytecode = script.createCachedData();
        writeFileSync(`${file}.${process.pid}`, Buffer.concat([bytecode, bytecode]), { mode: 0o600 });
        renameSync(`${file}.${process.pid}`, file);
      }
    } catch {
      // Without it the hook is only slower.
    }
  };
  return { load, save };
}

let scratch = Buffer.allocUnsafe(1 << 22);

/** Valid until the next call. One buffer serves all, because touching fresh memory costs more than reading. */
function readBytes(file: string): Buffer {
  const fd = openSync(file, 'r');
  let length = readSync(fd, scratch, 0, scratch.length, 0);
  while (length === scratch.length) {
    scratch = Buffer.allocUnsafe(length * 2);
    length = readSync(fd, scratch, 0, scratch.length, 0);
  }
  closeSync(fd);
  return scratch.subarray(0, length);
}

/** The file holds the bytecode twice, to be compared: V8 does not check it, and would crash on a damaged copy. */
function readBytecode(file: string): Buffer | undefined {
  try {
    const bytes = existsSync(file) ? readBytes(file) : undefined;
    const first = bytes?.subarray(0, bytes.length >> 1);
    return first?.length && bytes?.subarray(first.length).equals(first) ? first : undefined;
  } catch {
    return undefined;
  }
}
