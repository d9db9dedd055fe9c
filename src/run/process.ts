import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { formatDuration } from '../util/duration.ts';
import { errorText } from '../util/errors.ts';
import { REDACTED } from '../util/scrub.ts';

export interface RunOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdin?: string;
  timeoutMs: number;
}

export interface Run {
  /** Undefined if it did not start, timed out or was killed; `fault` then says which. */
  code?: number;
  fault?: string;
  /** It did not start, as the program or its shell is not there. */
  isMissing?: boolean;
  /** The last 256 KB of each stream, and of both as they came. */
  stdout: string;
  stderr: string;
  output: string;
}

const KEPT_CHARACTERS = 256 * 1024;
const SHOWN_CHARACTERS = 4000;
/** How long after its exit a program's pipes are still read: a daemon that it started may hold them open for ever. */
const DRAIN_MS = 200;
/** A program has a process group of its own, so it would outlive a hook that one of these ends. */
const ENDING_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGQUIT'];
/** What cmd.exe would take for something else. */
const NEEDS_BASH = /[$`';\n]|^\w+=|^\.\/|\.sh\b|^!|^(?:test|\[) /;
export const NO_BASH =
  'This needs bash, and there is none. Install Git for Windows, or name bash.exe in CLAUDE_CODE_GIT_BASH_PATH.';

const isWindows = process.platform === 'win32';

/** Runs a line in bash, or else in the platform's own shell. */
export function runShell(line: string, options: RunOptions): Promise<Run> {
  const bash = findBash();
  if (!bash && isWindows && NEEDS_BASH.test(line))
    return Promise.resolve({ fault: NO_BASH, isMissing: true, stdout: '', stderr: '', output: '' });
  return supervise(() => spawn(line, { ...spawnOptions(options), shell: bash ?? true }), options);
}

export function runProgram(program: string, args: string[], options: RunOptions): Promise<Run> {
  return supervise(() => spawn(program, args, spawnOptions(options)), options);
}

/** The end of a failed run's output, without colours or secrets. */
export function describeFailure({ code, fault, output }: Run, secrets: readonly string[]): string {
  const parts = secrets
    .flatMap((secret) => [secret, ...secret.split('\n').filter((line) => line.length >= 8)])
    .filter(Boolean);
  const text = parts
    .reduce((result, part) => result.replaceAll(part, REDACTED), stripVTControlCharacters(output))
    .trim();
  const end = text.length > SHOWN_CHARACTERS ? `…${text.slice(-SHOWN_CHARACTERS)}` : text;
  return [end, fault ?? (end ? '' : `It exited with code ${code}.`)].filter(Boolean).join('\n');
}

/** Only absolute folders of the PATH are searched, and never the working directory, which a repository controls. */
export function findOnPath(name: string): string | undefined {
  return searchPath()
    .map((dir) => join(dir, isWindows ? `${name}.exe` : name))
    .find((file) => existsSync(file));
}

export function findBash(): string | undefined {
  if (!isWindows) return findOnPath('bash');
  // Windows' own bash.exe starts WSL. Git's is beside the folder that Git puts on the PATH.
  const ofGit = searchPath().flatMap((dir) => (/git/i.test(dir) ? join(dir, '..', 'bin', 'bash.exe') : []));
  return [process.env.CLAUDE_CODE_GIT_BASH_PATH ?? '', ...ofGit].find((file) => existsSync(file));
}

function searchPath(): string[] {
  return (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
}

function spawnOptions({ cwd, env }: RunOptions): {
  cwd: string;
  env: NodeJS.ProcessEnv;
  detached: boolean;
  windowsHide: boolean;
} {
  return { cwd, env, detached: !isWindows, windowsHide: true };
}

function supervise(start: () => ChildProcess, { stdin = '', timeoutMs }: RunOptions): Promise<Run> {
  return new Promise((resolve) => {
    const run: Run = { stdout: '', stderr: '', output: '' };
    let child: ChildProcess;
    try {
      child = start();
    } catch (error) {
      return resolve({ ...run, fault: `It could not be started: ${errorText(error)}` });
    }
    const abandon = (): void => {
      endTree(child);
      process.exit(0);
    };
    const finish = (): void => {
      clearTimeout(timer);
      for (const signal of ENDING_SIGNALS) process.off(signal, abandon);
      for (const stream of child.stdio) stream?.destroy();
      resolve(run);
    };
    let timer = setTimeout(() => {
      run.fault = `It timed out after ${formatDuration(timeoutMs)}.`;
      endTree(child);
    }, timeoutMs);

    for (const signal of ENDING_SIGNALS) process.once(signal, abandon);
    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.setEncoding('utf8').on('data', (text: string) => {
        run[name] = (run[name] + text).slice(-KEPT_CHARACTERS);
        run.output = (run.output + text).slice(-KEPT_CHARACTERS);
      });
    }
    // A program need not read its input.
    child.stdin?.on('error', () => {}).end(stdin);
    child.on('close', finish);
    child.on('error', (error) => {
      run.fault = `It could not be started: ${error.message}`;
      run.isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
      finish();
    });
    child.on('exit', (code, signal) => {
      if (code === null) run.fault ??= `It was ended by ${signal}.`;
      else if (!run.fault) run.code = code;
      clearTimeout(timer);
      timer = setTimeout(finish, DRAIN_MS);
    });
  });
}

function endTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (isWindows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}
