// What the config does when a session starts and ends.

import { spawn } from 'node:child_process';
import { join } from 'node:path';
import type { HowTo } from '../engine/world.ts';
import { pluginRoot } from '../hosts/claude/dirs.ts';
import type { Milestone } from '../hosts/claude/payload.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import type { Script } from '../rules/merge-configs.ts';
import { appendLog } from '../store/log.ts';
import { awaitTeardown, noteTeardown } from '../store/teardowns.ts';
import { appendLine } from '../util/files.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { admitScripts, type RunnableScript } from './admit-scripts.ts';
import { AWS_TIMEOUT_MS, type Environment, resolveEnvironment } from './environment.ts';
import { describeFailure, findBash, NO_BASH, runProgram } from './process.ts';

export interface TeardownJob {
  script: RunnableScript;
  env: Record<string, string>;
  session: string;
  project: string;
  /** The working tree that is torn down. */
  checkout: string;
}

/** Exports the variables to Claude's shell, and runs setup in a new session or after a teardown. Returns what went wrong. */
export async function startSession(book: Rulebook, milestone: Milestone, howTo: HowTo): Promise<string[]> {
  const wasTornDown = (milestone === 'started' || milestone === 'resumed') && awaitTeardown(book.places.project);
  const isDue = milestone === 'started' || wasTornDown;
  const { setup } = admitScripts(book);
  const environment = await resolveEnvironment(book.config.env);
  const faults = [...environment.faults];
  const exports = Object.entries(environment.variables).map(([name, value]) => `export ${name}=${shellQuote(value)}\n`);
  const envFile = process.env.CLAUDE_ENV_FILE;
  if (exports.length > 0 && !(envFile && appendLine(envFile, exports.join('')))) {
    faults.push(
      "The config's variables did not reach Claude's shell: Claude Code gave no CLAUDE_ENV_FILE that can be written.",
    );
  }
  const failure = isDue && setup ? await runScript(setup, environment) : undefined;
  const isRefused = ({ source, line }: Script): boolean =>
    book.findings.some((found) => found.code === 'missing-script' && found.file === source.file && found.line === line);
  const isUnusable = isDue && book.config.scripts.some((script) => script.kind === 'setup' && isRefused(script));
  return [
    ...faults,
    ...(failure ? [failure] : []),
    ...(isUnusable ? [`The setup script could not be run. See: ${howTo('doctor')}`] : []),
  ];
}

/** Claude Code waits only about a second for this event, so teardown is handed to a process that outlives it. */
export function endSession(book: Rulebook, session: string): void {
  const { teardown: script } = admitScripts(book);
  if (!script) return;
  const job: TeardownJob = {
    script,
    env: book.config.env,
    session,
    project: book.places.main,
    checkout: book.places.project,
  };
  const env = { ...process.env, HOOKIFY_TEARDOWN: JSON.stringify(job) };
  const child = spawn(process.execPath, [join(pluginRoot(), 'dist', 'teardown.cjs')], {
    env,
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
  });
  child.unref();
  noteTeardown(job.checkout, { pid: child.pid, until: Date.now() + script.timeoutMs + AWS_TIMEOUT_MS });
}

/** With the session gone, the log is the only place left to report a failure. */
export async function runTeardown({ script, env, session, project, checkout }: TeardownJob): Promise<void> {
  const environment = await resolveEnvironment(env);
  const failure = await runScript(script, environment);
  noteTeardown(checkout);
  const faults = [...environment.faults, ...(failure ? [failure] : [])];
  appendLog(
    faults.map((text) => ({ session, project, event: 'SessionEnd', rule: 'teardown', action: 'failed', text })),
  );
}

async function runScript(
  { path, file, cwd, timeoutMs }: RunnableScript,
  { variables, secrets }: Environment,
): Promise<string | undefined> {
  const options = { cwd, env: { ...process.env, ...variables }, timeoutMs };
  // Windows does not read `#!` lines.
  const bash = process.platform === 'win32' ? findBash() : undefined;
  if (process.platform === 'win32' && !bash && !/\.(?:exe|com)$/i.test(file)) return `${path} was not run. ${NO_BASH}`;
  const run = await (bash ? runProgram(bash, ['-c', '"$0"', file], options) : runProgram(file, [], options));
  return run.code === 0 ? undefined : `${path} failed:\n${describeFailure(run, secrets)}`;
}
