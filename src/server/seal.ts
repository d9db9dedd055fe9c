// The server runs the hook's own code, and must leave no trace in doing so. So while it answers, every function of Node
// that could change a file or start a program hands the call over to the hook instead. No caller has to remember that.

import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { leaveToHook } from '../util/in-server.ts';

const READERS = /^(?:exists|access|[fl]?stat(?:fs)?|realpath|read(?:v|File|dir|link)?|opendir|close|watch)(?:Sync)?$/;
const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = fs.constants;

export function sealNode(): void {
  for (const module of [fs, fs.promises, childProcess] as Record<string, unknown>[]) {
    for (const [name, original] of Object.entries(module)) {
      if (typeof original !== 'function' || READERS.test(name) || /^[A-Z_]/.test(name)) continue;
      module[name] = (...args: unknown[]): unknown => {
        if (!(name === 'openSync' && opensToRead(args[1]))) leaveToHook();
        return original(...args);
      };
    }
  }
  syncBuiltinESMExports();
}

function opensToRead(flags: unknown = 'r'): boolean {
  return typeof flags === 'number' ? (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)) === 0 : flags === 'r';
}
