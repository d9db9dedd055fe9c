import type { Event } from '../engine/event.ts';
import { baseName, inside, locate, normalizePath, type PathContext } from '../engine/paths.ts';
import { operandPath } from '../engine/shell/normalize-path.ts';
import type { SimpleCommand } from '../engine/shell/shell-line.ts';
import type { CheckResult, Facts, World } from '../engine/world.ts';
import { asFilePayload } from '../hosts/claude/file-operations.ts';
import { LONGEST_RUN_MS } from '../util/duration.ts';
import { fileText } from '../util/file-text.ts';
import { isDirectory } from '../util/files.ts';
import type { JsonObject } from '../util/json.ts';
import { type Environment, resolveEnvironment } from './environment.ts';
import { describeFailure, type Run, runShell } from './process.ts';

/** Linux refuses to start a program with a variable over 128 KB. The whole text is on stdin. */
const LONGEST_VARIABLE = 30_000;

/** From here up, a shell's exit code says that the program could not be started, or was killed. */
const FIRST_SHELL_FAULT = 126;
const NOT_FOUND = 127;
/** An interpreter reports a missing or unreadable script with an ordinary exit code. */
const SOMETHING_MISSING =
  /no such file|command not found|cannot find module|can(?:no|')t open|permission denied|syntax ?error|no module named/i;

/** Runs the checks of one event. Nothing from the event is pasted into a command: it comes as variables and on stdin. */
export function openChecker(payload: JsonObject, configured: Record<string, string>, facts: Facts): World['runCheck'] {
  const deadline = Date.now() + LONGEST_RUN_MS;
  let environment: Promise<Environment> | undefined;
  return async ({ check, root: ownRoot }, event) => {
    if (!check) return { outcome: 'passed', output: '' };
    environment ??= resolveEnvironment(configured);
    const { variables, secrets, faults } = await environment;
    const variable = (field: string): string =>
      (event.field(field)?.[0] ?? '').replaceAll('\0', '').slice(0, LONGEST_VARIABLE);
    const [file] = event.field('file_path') ?? [];
    const place = file === undefined ? undefined : locate(file, { cwd: event.cwd, root: ownRoot, facts }).at(-1);
    const root = place?.ownRoot && isDirectory(place.root) ? place.root : ownRoot;
    const env = {
      ...process.env,
      ...variables,
      ...(check.plugin && { CLAUDE_PLUGIN_ROOT: check.plugin }),
      HOOKIFY_FILE: variable('file_path'),
      HOOKIFY_PATH: place ? asArgument(inside(place.root, place.path) ?? place.path) : '',
      HOOKIFY_FILES: event.ending ? turnEdits(root, facts) : '',
      HOOKIFY_COMMAND: variable('command'),
      HOOKIFY_EVENT: event.name,
    };
    const stdin = JSON.stringify(payloadFor(event, payload));
    const timeoutMs = Math.max(1, Math.min(check.timeoutMs, deadline - Date.now()));
    const run = await runShell(check.command, { cwd: check.plugin ?? root, env, stdin, timeoutMs });
    const passed = run.code === 0;
    return {
      isMissing:
        run.isMissing || (!passed && lacksOwnProgram(check.command, run, { cwd: check.plugin ?? root, root, facts })),
      outcome: faults.length > 0 && !passed ? 'broken' : outcomeOf(run),
      output: passed && !run.output ? '' : [describeFailure(run, secrets), ...(passed ? [] : faults)].join('\n'),
    };
  };
}

/** One a line. Those that would not fit in a variable are left out. */
function turnEdits(root: string, facts: Facts): string {
  const files = facts.past('turn', 'edits').flatMap(({ edits = [] }) => edits);
  const named = files.map((file) => asArgument(inside(normalizePath(root), facts.realPath(file)) ?? file));
  const text = `${[...new Set(named)].filter((file) => !file.includes('\n')).join('\n')}\n`;
  return text.slice(0, text.lastIndexOf('\n', LONGEST_VARIABLE * 3));
}

/** A file's name must not pass for a flag. */
function asArgument(path: string): string {
  return (path.startsWith('-') ? `./${path}` : path).replaceAll('\0', '').slice(0, LONGEST_VARIABLE);
}

/** Whether the check's line itself names a missing program or script. A program that one of those starts does not count. */
function lacksOwnProgram(line: string, { code, stderr }: Run, where: PathContext): boolean {
  if (!SOMETHING_MISSING.test(stderr) && code !== NOT_FOUND) return false;
  const isAbsent = (word: string, command: SimpleCommand): boolean => {
    const path = operandPath(
      word.replace(/^\$CLAUDE_PROJECT_DIR\b/, () => process.env.CLAUDE_PROJECT_DIR ?? where.root),
      command,
      where,
    );
    return path !== undefined && !where.facts.disk.kind(path) && stderr.includes(baseName(word));
  };
  return where.facts.parseShell(line).commands.some((command) => {
    const { path, row, operands } = command;
    if (path.includes('/')) return isAbsent(path, command);
    const script = row.runsFile ? operands[0]?.text : undefined;
    if (script && /\.\w+$/.test(script) && isAbsent(script, command)) return true;
    return code === NOT_FOUND && path !== '' && stderr.includes(`: ${path}: command not found`);
  });
}

function payloadFor({ view, change, input }: Event, payload: JsonObject): JsonObject {
  if (!view) return { ...payload, tool_input: input };
  const texts = change?.predicted ? undefined : change?.texts();
  return asFilePayload(payload, view.path, change && (texts?.after ?? fileText(view.path) ?? ''));
}

function outcomeOf({ code, stderr }: Run): CheckResult['outcome'] {
  if (code === 0) return 'passed';
  return code === undefined || code >= FIRST_SHELL_FAULT || SOMETHING_MISSING.test(stderr) ? 'broken' : 'failed';
}
