// What can be wrong with a hook's shell command.
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { parseShell } from '../engine/shell/parse-shell.ts';
import { homeDir } from '../hosts/claude/dirs.ts';
import { error, type Remark, warning } from '../rules/finding.ts';
import { readSource } from '../rules/source.ts';
import type { SettingsFile } from '../settings/files.ts';
import { asArray, type JsonObject } from '../util/json.ts';
import { shellQuote } from '../util/shell-quote.ts';

/** Where a hook is. */
export interface Site {
  event: string;
  settings: SettingsFile;
  project: string;
  variables: readonly string[];
}

type CommandSite = Site & { line: number };

const INTERPRETER = /^(?:node|bun|tsx|python[\d.]*|ruby|perl|bash|sh|zsh|pwsh|source|\.)$/;
const INVENTED =
  /^(?:CLAUDE_(?!PROJECT_DIR$|CODE_|CONFIG_DIR$|PLUGIN_|EFFORT$)\w+|TOOL_\w+|FILE(?:_?PATHS?|NAME)?|USER_PROMPT|PROMPT|COMMAND|SESSION_ID)$/;
const QUOTED = /"(?:[^"\\]|\\.)*"|('[^']*')/g;
/** With no default value. */
const VARIABLE_USE = /\$\{?([A-Z_]+)\b(?!:?[-=])/g;
const EXITS_WITH_1 = /\bexit[ (]1\b/;
const CAN_BLOCK = /\bexit[ (]2\b|[dD]ecision/;
const TESTS_FOR_FILE = /\[ +!? *-[efx] |\btest +-[efx] |command -v/;
const HAS_ENV_FILE = ['SessionStart', 'Setup', 'FileChanged', 'CwdChanged'];
const GUARDS = ['PreToolUse', 'UserPromptSubmit', 'Stop', 'SubagentStop'];

export function lintHookCommand(handler: JsonObject, context: CommandSite): Remark[] {
  const { event, settings, line } = context;
  const command = String(handler.command);
  const isExecForm = Array.isArray(handler.args);
  const scripts = scriptsOf(
    isExecForm ? [command, ...asArray(handler.args)].map((word) => shellQuote(String(word))).join(' ') : command,
    context,
  );
  const remarks = unsetVariables(command, context);

  for (const { file, direct } of scripts) {
    if (!existsSync(file))
      remarks.push(
        error('missing-script', {
          line,
          message: `${file} does not exist.`,
          fix: 'Correct the path, or remove the hook.',
        }),
      );
    else if (direct && process.platform !== 'win32' && (statSync(file).mode & 0o111) === 0) {
      remarks.push(
        warning('missing-script', {
          line,
          message: `${file} is not executable.`,
          fix: `Run: chmod +x ${shellQuote(file)}`,
        }),
      );
    }
  }
  if (settings.plugin && !isExecForm && /\$\{?CLAUDE_PLUGIN_ROOT/.test(command.replace(/"[^"]*"|'[^']*'/g, ''))) {
    remarks.push(
      warning('bad-hook-shape', {
        line,
        message: '${CLAUDE_PLUGIN_ROOT} has no quotes, so a space in the path breaks the hook.',
        fix: 'Put the path in double quotes.',
      }),
    );
  }
  const bodies = scripts.map(({ file }) => {
    const read = readSource(file);
    return 'bytes' in read ? read.bytes.toString() : '';
  });
  const code = [command, ...bodies].join('\n');
  if (GUARDS.includes(event) && EXITS_WITH_1.test(code) && !CAN_BLOCK.test(code)) {
    remarks.push(
      warning('exit-does-not-block', {
        line,
        message: 'the hook exits with 1, and Claude Code then carries on.',
        fix: 'To block, exit with 2 and print the reason on stderr.',
      }),
    );
  }
  return remarks;
}

function unsetVariables(command: string, { event, settings, variables, line }: CommandSite): Remark[] {
  const used = [...command.replace(QUOTED, (text, single) => (single ? '' : text)).matchAll(VARIABLE_USE)];
  return [...new Set(used.map(([, name = '']) => name))].flatMap((name) => {
    if (variables.includes(name) || new RegExp(`\\b${name}=|\\b(?:for|read)\\b[^;]*[^$\\w{]${name}\\b`).test(command))
      return [];
    if (name.startsWith('CLAUDE_PLUGIN_') && !settings.plugin)
      return error('unset-variable', {
        line,
        message: `$${name} is set only for a plugin's hooks.`,
        fix: 'Use $CLAUDE_PROJECT_DIR.',
      });
    if (name === 'CLAUDE_ENV_FILE') {
      return HAS_ENV_FILE.includes(event)
        ? []
        : error('unset-variable', {
            line,
            message: `$${name} is not set on ${event}.`,
            fix: 'Move the hook to SessionStart.',
          });
    }
    const fix = "The event comes as JSON on stdin. Read it like: jq -r '.tool_input.file_path'";
    return INVENTED.test(name)
      ? warning('unset-variable', { line, message: `Claude Code never sets $${name}.`, fix })
      : [];
  });
}

/** The script files that a command starts, where that can be told without running it. */
function scriptsOf(command: string, { settings, project }: CommandSite): { file: string; direct: boolean }[] {
  const { commands } = parseShell(command);
  const checksFirst = TESTS_FOR_FILE.test(command);
  const inProject = settings.scope === 'local' || settings.scope === 'project';
  return (checksFirst ? [] : commands).flatMap(({ path, program, operands: [first], flags, dir }) => {
    const isInterpreted = INTERPRETER.test(program) && flags.length === 0 && first !== undefined;
    const written = isInterpreted ? first.text : path;
    const expanded = written
      .replace(/^\$\{?CLAUDE_PROJECT_DIR\}?/, (variable) => (inProject ? project : variable))
      .replace(/^\$\{?CLAUDE_PLUGIN_ROOT\}?/, (variable) => settings.plugin?.dir ?? variable)
      .replace(/^(?:~|\$HOME)(?=\/)/, homeDir);
    const isFile = written.includes('/') || (isInterpreted && /\.\w+$/.test(written));
    if (!isFile || /[$`*]/.test(expanded) || (!isAbsolute(expanded) && (!inProject || dir !== '.'))) return [];
    return [{ file: resolve(project, expanded), direct: !isInterpreted }];
  });
}
