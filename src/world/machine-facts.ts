import { resolve } from 'node:path';
import { lineReads } from '../engine/changes/line-operations.ts';
import { normalizePath } from '../engine/paths.ts';
import type { Facts } from '../engine/world.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import { SYNTAX } from '../syntax/syntax.ts';
import { untimed } from '../util/cpu-limit.ts';
import { isWithin, partlyRealPath, realPath } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { leaveToHook } from '../util/in-server.ts';
import { remembering, rememberingFor } from '../util/once.ts';
import { effectsOf } from './effects-of.ts';
import { openWork } from './open-work.ts';
import { readGitState } from './read-git-state.ts';
import { realDisk } from './real-disk.ts';

/** unbash loads only when a rule could match a shell line. */
const shell = untimed((): typeof import('../engine/shell/parse-shell.ts') => require('../engine/shell/parse-shell.ts'));

/** hooks/fast sends these variables with each question. Any other may have changed since the server started. */
const KNOWN_TO_SERVER = ['TMPDIR', 'TEMP'];

/** The facts of this machine, in a session where nothing has happened yet, but for those that are given. */
export function machineFacts(project: string, given: Partial<Facts> = {}): Facts {
  const bash = remembering((line) => shell().parseShell(line));
  const powershell = remembering((line) => shell().parseShell(line, 'powershell'));
  const real = remembering((path) => realPath(path));
  const checkoutOf = remembering((path) => {
    const found = findCheckout(real(resolve(path)));
    // A home folder kept in git is not the repository of everything below it.
    return found?.top === real(homeDir()) && found.top !== project ? undefined : found;
  });
  /** The links in such a folder are the user's or the system's. A repository that holds the home folder is no clone. */
  const isUsers = (dir: string): boolean => {
    const top = checkoutOf(dir)?.top ?? (isWithin(project, dir) ? project : undefined);
    return top === undefined || isWithin(top, real(homeDir()));
  };
  const facts: Facts = {
    home: homeDir(),
    env(name) {
      if (!KNOWN_TO_SERVER.includes(name)) leaveToHook();
      return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    },
    realPath: remembering((path) => normalizePath(real(path))),
    settledPath: remembering((path) =>
      facts.realPath(path) === path ? path : normalizePath(partlyRealPath(resolve(path), isUsers)),
    ),
    disk: realDisk(checkoutOf),
    syntax: SYNTAX,
    checkout(path) {
      const found = checkoutOf(path);
      return found && { top: normalizePath(found.top), main: normalizePath(found.main) };
    },
    inProject: remembering((path) => {
      const main = facts.checkout(project)?.main;
      return isWithin(project, facts.realPath(path)) || (main !== undefined && facts.checkout(path)?.main === main);
    }),
    git: remembering((path) => readGitState(path, checkoutOf(path))),
    effects: rememberingFor((event) => effectsOf(event, facts)),
    reads: rememberingFor((event) => lineReads(event, facts)),
    work: openWork(() => facts),
    isNoted: () => false,
    past: () => [],
    testCommands: [],
    invoked: () => [],
    transcript: () => [''],
    parseShell: (line, dialect) => (dialect === 'powershell' ? powershell(line) : bash(line)),
    ...given,
  };
  return facts;
}
