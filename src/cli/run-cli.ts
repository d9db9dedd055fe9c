import { Command, CommanderError } from 'commander';
import { errorText } from '../util/errors.ts';
import { checkCommand } from './check.ts';
import { configCommand } from './config.ts';
import { doctorCommand } from './doctor.ts';
import { toggleCommands } from './enable.ts';
import { explainCommand } from './explain.ts';
import { historyCommand } from './history.ts';
import { hooksCommand } from './hooks.ts';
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
import { statsCommand } from './stats.ts';
import { testCommand } from './test.ts';
import { trustCommands } from './trust.ts';

declare const VERSION: string;

const SUBCOMMANDS = [
  ...[listCommand, newCommand, toggleCommands, removeCommand, testCommand, explainCommand, lintCommand, replayCommand],
  ...[
    checkCommand,
    historyCommand,
    logCommand,
    statsCommand,
    doctorCommand,
    packsCommand,
    trustCommands,
    configCommand,
  ],
  ...[hooksCommand, permissionsCommand, pluginCommand],
];

/** Runs the hookify command. It leaves exit code 0 if all is fine, 1 for findings or a failure, and 2 for wrong usage. */
export async function runCli(args: readonly string[]): Promise<void> {
  try {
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

function createProgram(): Command {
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
  for (const register of SUBCOMMANDS) register(program);
  return program;
}
