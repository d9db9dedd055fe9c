// Commands that failed in the same way in several sessions, with what then worked.

import { tally } from '../engine/changes/changed-lines.ts';
import { findProgram } from '../engine/programs/programs.ts';
import { operandsOf } from '../engine/shell/read-arguments.ts';
import { changesDir, type SimpleCommand } from '../engine/shell/shell-line.ts';
import { runsTests } from '../engine/tests/test-commands.ts';
import type { Facts } from '../engine/world.ts';
import { outputText, toolKind } from '../hosts/claude/tools.ts';
import { hasRun, type ToolResult } from '../hosts/claude/transcript.ts';
import { withoutEscapes } from '../util/escape.ts';
import { asString } from '../util/json.ts';
import { safeExcerpt } from '../util/scrub.ts';

export interface RepeatedFailure {
  command: string;
  error: string;
  /** Null if nothing that followed looks like the cure. */
  fix: string | null;
  sessions: number;
  calls: number;
}

interface FailureGroup {
  command: string;
  error: string;
  sessions: Set<string>;
  calls: number;
  fixes: string[];
}

/** The command itself is wrong for this machine. Such a line counts behind a pipe too, and from a test runner. */
const MISUSE =
  /command not found|: not found$|no matches found|(?:illegal|invalid|unknown|unrecognized) (?:option|flag|argument|(?:sub)?command)|unexpected argument|missing script|is not a git command|no module named|is not recognized as|externally-managed/i;
const ERROR = /error|fatal|fail|cannot|can't|denied|no such|not found/i;
/** A hook, a permission rule or the user kept the command from running. */
const REFUSED = /^(?:Error: )?(?:\[|<tool_use_error>)|\bhook\b|permission|approval|\buser\b/i;
const LEAST_SESSIONS = 3;
/** How many commands later a cure may come. */
const LOOK_AHEAD = 4;
const [MOST_GROUPS, MOST_LISTED] = [20_000, 20];

/** `add` takes the results of one session after another, in order. */
export function openFailures(facts: Facts): {
  add(result: ToolResult, session: string): void;
  list(): RepeatedFailure[];
} {
  const groups = new Map<string, FailureGroup>();
  let open: { group: FailureGroup; line: string; words: string[]; session: string; left: number }[] = [];

  const add = (result: ToolResult, session: string): void => {
    const line = toolKind(result.call.tool) === 'bash' ? asString(result.call.input.command) : undefined;
    if (line === undefined || (result.failed && !hasRun(result) && REFUSED.test(outputText(result.output())))) return;
    open = open.filter((each) => each.session === session && each.left-- > 0);
    const failure = failureOf(line, result, facts);
    if (!failure && !result.failed) {
      const cured = open.filter(({ words }) => words.some((word) => line.includes(word)));
      for (const { group } of cured.filter((each) => each.line !== line))
        if (group.fixes.length < 50) group.fixes.push(safeExcerpt(line, 200));
      open = open.filter((each) => !cured.includes(each));
    }
    if (!failure || (groups.size >= MOST_GROUPS && !groups.has(failure.key))) return;
    const group = groups.get(failure.key) ?? {
      command: safeExcerpt(failure.command.text, 200),
      error: safeExcerpt(failure.error, 200),
      sessions: new Set(),
      calls: 0,
      fixes: [],
    };
    groups.set(failure.key, group);
    group.sessions.add(session);
    group.calls++;
    open.push({ group, line, words: tellingWords(failure.command), session, left: LOOK_AHEAD });
  };

  // What passed unchanged after an edit was ordinary work, so it has neither a misuse nor a usual cure.
  const list = (): RepeatedFailure[] =>
    [...groups.values()]
      .filter(
        ({ sessions, error, fixes }) =>
          sessions.size >= LEAST_SESSIONS && (MISUSE.test(error) || fixes.length * 2 >= sessions.size),
      )
      .map(({ command, error, fixes, sessions, calls }) => {
        const [fix = null] = [...tally(fixes)].sort((a, b) => b[1] - a[1])[0] ?? [];
        return { command, error, fix, sessions: sessions.size, calls };
      })
      .sort((a, b) => b.sessions - a.sessions)
      .slice(0, MOST_LISTED);
  return { add, list };
}

function failureOf(
  line: string,
  result: ToolResult,
  facts: Facts,
): { key: string; command: SimpleCommand; error: string } | undefined {
  if (!result.failed && !line.includes('|')) return undefined;
  const output = withoutEscapes(outputText(result.output()).slice(0, 20_000)).replace(
    /^(?:Error: )?Exit code \d+\s*/,
    '',
  );
  if (!result.failed && !MISUSE.test(output)) return undefined;
  const lines = output.split('\n').map((each) => each.trim().slice(0, 400));
  const misuse = lines.find((each) => MISUSE.test(each));
  const error = misuse ?? lines.find((each) => ERROR.test(each)) ?? lines.find(Boolean);
  if (!error) return undefined;

  const commands = facts.parseShell(line).commands.filter((each) => each.program && !changesDir(each));
  const said = error.split(/[\s:'"`]+/);
  const isNamed = ({ program, words }: SimpleCommand): boolean =>
    said.includes(program) || words.some((word) => word.length > 3 && said.includes(word));
  const named = commands.find(isNamed);
  // What a successful line prints may be a file that speaks of errors.
  if (
    !result.failed &&
    !(named && /^[\w./()-]+:|^error/i.test(error) && !/^[^:]+:\d+:\s{2}/.test(error) && !said.includes('//'))
  )
    return undefined;
  const command = named ?? commands.findLast((each) => !each.pipedFrom);
  const isTestRun = commands.some((each) => runsTests(each, { cwd: result.cwd, root: result.cwd, facts }) === 'yes');
  if (!command || (isTestRun && !misuse)) return undefined;
  const verbs = operandsOf(command).slice(0, command.row.subcommands || !findProgram(command.name) ? 2 : 0);
  const shape = error.replace(/\S*[/\\]\S*|\S+\.\w{1,4}\b/g, 'PATH').replace(/\d+/g, 'N');
  const action = /no matches found/.test(error)
    ? []
    : [command.program, command.subcommand, ...verbs.filter((word) => /^[a-z][\w:-]*$/.test(word))];
  return { key: safeExcerpt([...action, shape].join(' '), 200), command, error };
}

/** The words of a failed command that its cure is likely to share. */
function tellingWords({ program, words }: SimpleCommand): string[] {
  const operands = words.filter((word) => word.length > 2 && !word.startsWith('-') && word !== 'run');
  return operands.length > 0 ? operands : [program];
}
