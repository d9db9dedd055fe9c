// The hookify command. Exit 0 is fine, 1 is findings or a failure, 2 is wrong usage.
import { Command, CommanderError } from 'commander';
import { configCommand } from './cli/config.ts';
import { doctorCommand } from './cli/doctor.ts';
import { toggleCommands } from './cli/enable.ts';
import { explainCommand } from './cli/explain.ts';
import { historyCommand } from './cli/history.ts';
import { hooksCommand } from './cli/hooks.ts';
import { UsageError } from './cli/kit/input.ts';
import { printError } from './cli/kit/output.ts';
import { lintCommand } from './cli/lint.ts';
import { listCommand } from './cli/list.ts';
import { logCommand } from './cli/log.ts';
import { newCommand } from './cli/new.ts';
import { packsCommand } from './cli/packs.ts';
import { permissionsCommand } from './cli/permissions.ts';
import { pluginCommand } from './cli/plugin.ts';
import { removeCommand } from './cli/remove.ts';
import { replayCommand } from './cli/replay.ts';
import { statsCommand } from './cli/stats.ts';
import { testCommand } from './cli/test.ts';
import { trustCommands } from './cli/trust.ts';
import { errorText } from './util/text.ts';

declare const VERSION: string;

const SUBCOMMANDS = [
  ...[listCommand, newCommand, toggleCommands, removeCommand, testCommand, explainCommand, lintCommand, replayCommand],
  ...[historyCommand, logCommand, statsCommand, doctorCommand, packsCommand, trustCommands, configCommand],
  ...[hooksCommand, permissionsCommand, pluginCommand],
];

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

process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    printError(errorText(error));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
});
