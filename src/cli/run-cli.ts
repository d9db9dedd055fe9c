import { Command, CommanderError } from 'commander';
import { SUBCOMMANDS } from '../guard/subcommands.ts';
import { errorText } from '../util/errors.ts';
import { own } from '../util/json.ts';
import { auditCommand } from './audit.ts';
import { checkCommand } from './check.ts';
import { completionCommand } from './completion.ts';
import { configCommand } from './config.ts';
import { coverageCommand } from './coverage.ts';
import { devcontainerCommand } from './devcontainer.ts';
import { docsCommand } from './docs.ts';
import { doctorCommand } from './doctor.ts';
import { toggleCommands } from './enable.ts';
import { explainCommand } from './explain.ts';
import { historyCommand } from './history.ts';
import { editCommands } from './hooks/edit.ts';
import { listHooksCommand } from './hooks/list.ts';
import { testHookCommand } from './hooks/test.ts';
import { transferCommands } from './hooks/transfer.ts';
import { initCommand } from './init.ts';
import { UsageError } from './kit/input.ts';
import { printError } from './kit/output.ts';
import { lintCommand } from './lint.ts';
import { listCommand } from './list.ts';
import { logCommand } from './log.ts';
import { newCommand } from './new.ts';
import { packsCommand } from './packs.ts';
import { permissionsCommand } from './permissions.ts';
import { pluginCommand } from './plugin.ts';
import { removeCommand } from './remove.ts';
import { replayCommand } from './replay.ts';
import { reportCommand } from './report.ts';
import { sessionsCommand } from './sessions.ts';
import { showCommands } from './show.ts';
import { statsCommand } from './stats.ts';
import { testCommands } from './test.ts';
import { trustCommands } from './trust.ts';

declare const VERSION: string;

const REGISTERED = [
  ...[listCommand, showCommands, newCommand, toggleCommands, removeCommand, packsCommand],
  ...[testCommands, explainCommand, replayCommand, lintCommand, checkCommand, logCommand, statsCommand, historyCommand],
  ...[
    reportCommand,
    coverageCommand,
    auditCommand,
    sessionsCommand,
    initCommand,
    doctorCommand,
    trustCommands,
    configCommand,
    hooksCommand,
    permissionsCommand,
    pluginCommand,
  ],
  ...[devcontainerCommand, completionCommand, docsCommand],
];

const EXAMPLES = `
Examples:
  hookify packs add git filesystem
  hookify test --replay draft.md
  hookify new no-npm --scope project < draft.md
  hookify explain 'git push -f'
  hookify docs recipes`;

/** What people try that is no subcommand. */
const DIRECTIONS: Record<string, string> = {
  allow: 'that is typed in Claude Code: /hookify:allow',
  pause: 'that is typed in Claude Code: /hookify:pause. To switch a rule off for good: hookify disable NAME',
  resume: 'that is typed in Claude Code: /hookify:resume',
  uninstall: 'run: claude plugin uninstall hookify@hookify-ts. What stays behind is in: hookify docs troubleshooting',
};

/** Runs the hookify command. It leaves exit code 0 if all is fine, 1 for findings or a failure, and 2 for wrong usage. */
export async function runCli(args: readonly string[]): Promise<void> {
  try {
    const direction = own(DIRECTIONS, args[0] ?? '');
    if (direction) throw new UsageError(direction);
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    printError(errorText(error));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}

function hooksCommand(program: Command): void {
  const hooks = program.command('hooks').description("manage Claude Code's own hooks");
  for (const register of [listHooksCommand, editCommands, testHookCommand, transferCommands]) register(hooks);
}

export function createProgram(): Command {
  const program = new Command('hookify')
    .description('Markdown rules that Claude Code enforces.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help to see how it is used.')
    .hook('preAction', (_, command) => {
      // The hook lets Claude run a line with one of these unasked, so they must never pass for an option's value.
      const swallowed = Object.values(command.opts()).find((value) => value === '--help' || value === '--dry-run');
      if (swallowed) throw new UsageError(`the option before ${swallowed} needs a value.`);
    });
  for (const register of REGISTERED) register(program);
  for (const command of program.commands) {
    const row = own(SUBCOMMANDS, command.name());
    if (!row) throw new Error(`${command.name()} needs a row in SUBCOMMANDS, which says whether it is guarded.`);
    command.helpGroup(`${row.group}:`).aliases(row.aliases ?? []);
  }
  return program
    .commandsGroup('Setup:')
    .helpCommand(true)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', EXAMPLES);
}
