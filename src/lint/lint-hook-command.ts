// What can be wrong with a hook's shell command.

import { existsSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { normalizePath } from '../engine/paths.ts';
import { parseShell } from '../engine/shell/parse-shell.ts';
import { withRunners } from '../engine/shell/runners.ts';
import type { SimpleCommand } from '../engine/shell/shell-line.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { readSource } from '../rules/source.ts';
import type { SettingsFile } from '../settings/files.ts';
import { asArray, type JsonObject } from '../util/json.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { machineFacts } from '../world/machine-facts.ts';

/** Where a hook is. */
export interface Site {
  event: string;
  settings: SettingsFile;
  project: string;
  variables: readonly string[];
}

type CommandSite = Site & { line: number };

const SCRIPT_FILE = /\.(?:[cm]?[jt]s|py|rb|pl|php|go|cs|sh|bash|zsh|ps1)$/;
/** With one of these, the script is not a file, or not in this folder. */
const NO_SCRIPT_FILE = /^(?:-[cemC]|--(?:eval|print|cwd|directory|project)|-command)(?:=|$)/;
const ONLY_IN_BASH =
  /(?<=^|[\s;&|(!])(?:\[\[\s|source\s|function\s+\w+|set\s+-\w*o\s+pipefail)|<<<|[<>]\(|&>|\$\{\w+(?:\/|,|\^|:\d)|(?<=\[ [^\]]{1,200}) == /;
const INVENTED =
  /^(?:CLAUDE_(?!PROJECT_DIR$|CODE_|CONFIG_DIR$|PLUGIN_|EFFORT$)\w+|TOOL_\w+|FILE(?:_?PATHS?|NAME)?|USER_PROMPT|PROMPT|COMMAND|SESSION_ID)$/;
const QUOTED = /"(?:[^"\\]|\\.)*"|('[^']*')/g;
/** With no default value. */
const VARIABLE_USE = /\$\{?([A-Z_]+)\b(?!:?[-=])/g;
const EXITS_WITH_1 = /\bexit[ (]1\b/g;
/** What comes before an exit that gives up for want of a folder, a program or an input. */
const GIVES_UP =
  /\b(?:cd|pushd|source|mkdir|which|type|command -v)\s[^\n;|]*\|\|[^\n]*$|(?:!\s*(?:command -v|which)|\bexcept\b|\bcatch\b|not (?:found|installed|set)|usage:|required|missing|invalid json)[^\n]*(?:\n[^\n]*){0,3}$/i;
const CAN_BLOCK = /\bexit[ (]2\b|[dD]ecision/;
const TESTS_FOR_FILE = /\[ +!? *-[efx] |\btest +-[efx] |command -v/;
const MADE_LATER = /(?:^|\/)(?:node_modules|\.?venv|vendor|dist|build|target)\//;
export const HAS_ENV_FILE = ['SessionStart', 'Setup', 'FileChanged', 'CwdChanged'];
const GUARDS = ['PreToolUse', 'UserPromptSubmit', 'Stop', 'SubagentStop'];

export function* lintHookCommand(handler: JsonObject, context: CommandSite): Iterable<Diagnostic> {
  const { event, settings, line } = context;
  const { error, warning } = at(line);
  const command = String(handler.command);
  const isExecForm = Array.isArray(handler.args);
  const scripts = scriptsOf(
    isExecForm ? [command, ...asArray(handler.args)].map((word) => shellQuote(String(word))).join(' ') : command,
    context,
  );
  yield* unsetVariables(command, context);
  if (!isExecForm && handler.shell !== 'powershell') yield* needsBash(command, line);

  for (const { file, direct } of scripts) {
    if (!existsSync(file) && MADE_LATER.test(normalizePath(relative(context.project, file))))
      yield warning('missing-script', `${file} does not exist yet.`, 'Until it is installed or built, the hook fails.');
    else if (!existsSync(file))
      yield error('missing-script', `${file} does not exist.`, 'Correct the path, or remove the hook.');
    else if (direct && process.platform !== 'win32' && (statSync(file).mode & 0o111) === 0)
      yield warning('missing-script', `${file} is not executable.`, `Run: chmod +x ${shellQuote(file)}`);
  }
  if (settings.plugin && !isExecForm && /\$\{?CLAUDE_PLUGIN_ROOT/.test(command.replace(/"[^"]*"|'[^']*'/g, ''))) {
    const message = '${CLAUDE_PLUGIN_ROOT} has no quotes, so a space in the path breaks the hook.';
    yield warning('bad-hook-shape', message, 'Put the path in double quotes.');
  }
  const bodies = scripts.map(({ file }) => {
    const read = readSource(file);
    return 'bytes' in read ? read.bytes.toString() : '';
  });
  const code = [command, ...bodies].join('\n');
  if (GUARDS.includes(event) && meansToBlock(code) && !CAN_BLOCK.test(code)) {
    const fix = 'To block, exit with 2 and print the reason on stderr.';
    yield warning('exit-does-not-block', 'the hook exits with 1, and Claude Code then carries on.', fix);
  }
}

function meansToBlock(code: string): boolean {
  return [...code.matchAll(EXITS_WITH_1)].some(
    ({ index }) => !GIVES_UP.test(code.slice(Math.max(index - 400, 0), index)),
  );
}

export function needsBash(command: string, line: number): Diagnostic[] {
  const [found] = ONLY_IN_BASH.exec(command.replace(QUOTED, '""')) ?? [];
  const message = `"${found?.trim()}" is bash, but Claude Code runs a hook in sh, which on Debian and Ubuntu is dash.`;
  return found ? [at(line).warning('needs-bash', message, "Put the line in bash -c '…', or in a script.")] : [];
}

function* unsetVariables(command: string, { event, settings, variables, line }: CommandSite): Iterable<Diagnostic> {
  const { error, warning } = at(line);
  const used = [...command.replace(QUOTED, (text, single) => (single ? '' : text)).matchAll(VARIABLE_USE)];
  for (const name of new Set(used.map((match) => match[1] ?? ''))) {
    const isSetHere = new RegExp(`\\b${name}=|\\b(?:for|read)\\b[^;]*[^$\\w{]${name}\\b`).test(command);
    if (isSetHere || variables.includes(name)) continue;
    if (name.startsWith('CLAUDE_PLUGIN_') && !settings.plugin) {
      yield error('unset-variable', `$${name} is set only for a plugin's hooks.`, 'Use $CLAUDE_PROJECT_DIR.');
    } else if (name === 'CLAUDE_ENV_FILE') {
      if (!HAS_ENV_FILE.includes(event))
        yield error('unset-variable', `$${name} is not set on ${event}.`, 'Move the hook to SessionStart.');
    } else if (INVENTED.test(name)) {
      const field = /FILE|PATH/.test(name) ? '.tool_input.file_path' : '.tool_input.command';
      const fix = `The event comes as JSON on stdin. Read it like: jq -r '${name.includes('PROMPT') ? '.prompt' : field}'`;
      yield warning('unset-variable', `Claude Code never sets $${name}.`, fix);
    }
  }
}

/** The script files that a command starts, where that can be told without running it. */
function scriptsOf(command: string, { settings, project }: CommandSite): { file: string; direct: boolean }[] {
  const { commands } = parseShell(command);
  const checksFirst = TESTS_FOR_FILE.test(command);
  const inProject = settings.scope === 'local' || settings.scope === 'project';
  return withRunners(checksFirst ? [] : commands, machineFacts(project)).flatMap((each) => {
    const { path, dir, runner, isElsewhere } = each;
    const script = scriptGivenTo(each);
    if (isElsewhere || runner?.flags.some(({ text }) => NO_SCRIPT_FILE.test(text))) return [];
    const isInterpreted = script !== undefined || (runner !== undefined && SCRIPT_FILE.test(path));
    const written = script ?? path;
    const expanded = written
      .replace(/^\$\{?CLAUDE_PROJECT_DIR\}?/, (variable) => (inProject ? project : variable))
      .replace(/^\$\{?CLAUDE_PLUGIN_ROOT\}?/, (variable) => settings.plugin?.dir ?? variable)
      .replace(/^(?:~|\$HOME)(?=\/)/, homeDir);
    const isFile = (written.includes('/') && (isInterpreted || !runner)) || (isInterpreted && /\.\w+$/.test(written));
    if (!isFile || /[$`*]/.test(expanded) || (!isAbsolute(expanded) && (!inProject || dir !== '.'))) return [];
    return [{ file: resolve(project, expanded), direct: !isInterpreted }];
  });
}

function scriptGivenTo({ program, row, flags, operands }: SimpleCommand): string | undefined {
  if (!row.runsFile || flags.some(({ text }) => NO_SCRIPT_FILE.test(text.replace(/^-Command$/, '-c'))))
    return undefined;
  const isBare = flags.length === 0 && !['go', 'dotnet', 'deno', 'bun'].includes(program);
  return operands.find(({ text }) => isBare || SCRIPT_FILE.test(text))?.text;
}
