import type { Command } from 'commander';
import { editCommands } from './hooks/edit.ts';
import { listCommand } from './hooks/list.ts';
import { testCommand } from './hooks/test.ts';
import { transferCommands } from './hooks/transfer.ts';

export function hooksCommand(program: Command): void {
  const hooks = program.command('hooks').description("manage Claude Code's own hooks");
  for (const register of [listCommand, editCommands, testCommand, transferCommands]) register(hooks);
}
