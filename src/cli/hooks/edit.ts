import type { Command } from 'commander';
import { EVENTS } from '../../hosts/claude/events.ts';
import { lintHookCommand } from '../../lint/lint-hook-command.ts';
import { unknownEvent } from '../../lint/lint-hooks.ts';
import { lintMatcher } from '../../lint/lint-matcher.ts';
import { isError } from '../../rules/finding.ts';
import type { FileScope } from '../../rules/places.ts';
import { forgetHook, restoreHook, storeHook, toDisabledHook } from '../../settings/disabled-hooks.ts';
import { assertEditable, editSettings, type SettingsFile, settingsIn, settingsRoot } from '../../settings/files.ts';
import {
  addHook,
  type HookDefinition,
  hookId,
  hooksOf,
  isSameHook,
  matcherOf,
  type PlacedHook,
  removeHook,
} from '../../settings/hooks.ts';
import type { ListedHook } from '../../settings/inventory.ts';
import { setValue } from '../../settings/json-edit.ts';
import { attempt } from '../../util/errors.ts';
import { own } from '../../util/json.ts';
import { applyChange, type DryRun, dryRunOption, type SettingsEdit } from '../kit/apply-change.ts';
import { positiveNumber, scopeOption, UsageError } from '../kit/input.ts';
import { print } from '../kit/output.ts';
import { openPlaces } from '../kit/selection.ts';
import { findHook } from './list.ts';

type HookChanges = DryRun & { event?: string; matcher?: string; command?: string; timeout?: number };

export function editCommands(hooks: Command): void {
  const withFields = (command: Command): Command =>
    command
      .option('--event <event>', 'such as PreToolUse')
      .option('--matcher <matcher>', 'such as "Edit|Write"')
      .option('--command <command>', 'a shell command')
      .option('--timeout <seconds>', 'how long it may run', positiveNumber)
      .addOption(dryRunOption());
  const onOneHook = (name: string, description: string): Command =>
    hooks.command(name).description(description).argument('<id>', 'from "hookify hooks list"');

  withFields(hooks.command('add').description('add a command hook'))
    .addOption(scopeOption('the settings to add it to', 'local'))
    .action(add);
  withFields(onOneHook('edit', 'change a hook')).action(edit);
  onOneHook('remove', 'delete a hook')
    .option('-y, --yes', 'has no effect, because this command never asks')
    .addOption(dryRunOption())
    .action(remove);
  onOneHook('disable', 'take a hook out of its settings, and keep it').addOption(dryRunOption()).action(disable);
  onOneHook('enable', 'put a disabled hook back').addOption(dryRunOption()).action(enable);
}

function add(options: HookChanges & { scope: FileScope }): void {
  if (!options.event || !options.command) throw new UsageError('a hook needs --event and --command.');
  const settings = settingsIn(options.scope, openPlaces());
  assertEditable(settings);
  const hook = changed({ event: options.event, group: {}, handler: { type: 'command' } }, options, settings);
  const addOnce: SettingsEdit = ({ text, data }) => {
    const twin = hooksOf(data).find((other) => isSameHook(other, hook));
    if (twin) return { text, done: `That hook is there already, as ${hookId(settings, twin)},` };
    return { text: addHook(text, hook), done: `Added ${hookId(settings, hook)}` };
  };
  applyChange(settings, addOnce, options);
}

/** Edits the settings that hold a hook. It is looked up again once they are locked, as another edit may have moved it. */
function editHook(id: string, options: DryRun, change: (hook: ListedHook) => ReturnType<SettingsEdit>): void {
  applyChange(findHook(id).settings, () => change(findHook(id)), options);
}

function edit(id: string, options: HookChanges): void {
  const { event, matcher, command, timeout } = options;
  if ([event, matcher, command, timeout].every((value) => value === undefined))
    throw new UsageError('give --event, --matcher, --command or --timeout.');
  editHook(id, options, ({ settings, placed }) => {
    if (!placed) throw new Error(`${id} is disabled. Enable it first.`);
    if (command !== undefined && placed.handler.type !== 'command')
      throw new Error(`${id} is a ${placed.handler.type} hook, which has no command.`);
    const hook = changed(placed, options, settings);
    if (!options.dryRun) forgetHook(placed, settings.file);
    return { text: editedText(settings, placed, hook), done: `Changed ${id}, which is now ${hookId(settings, hook)},` };
  });
}

/** Edits in place, unless the hook has to leave a group that it shares, or its event. */
function editedText({ text, data }: SettingsFile, old: PlacedHook, hook: HookDefinition): string {
  const sharesGroup =
    hooksOf(data).filter(({ event, path }) => event === old.event && path[2] === old.path[2]).length > 1;
  const hasNewMatcher = matcherOf(hook) !== matcherOf(old);
  if (hook.event !== old.event || (hasNewMatcher && sharesGroup)) return addHook(removeHook(text, old), hook);
  const keys = ['command', 'timeout'].filter((key) => hook.handler[key] !== old.handler[key]);
  const edited = keys.reduce((result, key) => setValue(result, [...old.path, key], hook.handler[key]), text);
  return hasNewMatcher ? setValue(edited, [...old.path.slice(0, 3), 'matcher'], matcherOf(hook)) : edited;
}

/** Refuses an event or matcher that could never work, and prints doubts about the command. */
function changed(
  hook: HookDefinition,
  { event = hook.event, matcher, command, timeout }: HookChanges,
  settings: SettingsFile,
): HookDefinition {
  if (!own(EVENTS, event)) throw new Error(unknownEvent(event));
  const handler = { ...hook.handler, ...(command !== undefined && { command }), ...(timeout && { timeout }) };
  const ofMatcher = matcher === undefined ? [] : lintMatcher(event, matcher, 1);
  const fatal = ofMatcher.find(isError);
  if (fatal) throw new Error(`${fatal.message} ${fatal.fix}`);
  const context = { event, settings, project: settingsRoot(openPlaces()), variables: [], line: 1 };
  const doubts = [...ofMatcher, ...(command === undefined ? [] : lintHookCommand(handler, context))];
  for (const { message, fix } of doubts) print(['warning', 'yellow'], `: ${message} ${fix}`);
  return { event, group: { ...hook.group, ...(matcher !== undefined && { matcher }) }, handler };
}

function remove(id: string, options: DryRun): void {
  editHook(id, options, (hook) => {
    const { settings, placed } = hook;
    if (!options.dryRun) forgetHook(hook, settings.file);
    return { text: placed ? removeHook(settings.text, placed) : settings.text, done: `Removed ${id}` };
  });
}

function disable(id: string, options: DryRun): void {
  editHook(id, options, ({ settings, placed }) => {
    const text = placed ? removeHook(settings.text, placed) : settings.text;
    if (placed && !options.dryRun) storeHook(toDisabledHook(placed, settings, text));
    return { text, done: `Disabled ${id}` };
  });
}

function enable(id: string, options: DryRun): void {
  editHook(id, options, ({ settings, stored }) => ({
    text: stored ? restoreHook(settings.text, stored) : settings.text,
    done: `Enabled ${id}`,
  }));
  if (options.dryRun) return;
  // The copy goes last, and under the lock, in case the hook has been disabled again since.
  editSettings(findHook(id).settings, ({ text }) => {
    const { placed, settings } = findHook(id);
    if (placed) attempt(() => forgetHook(placed, settings.file));
    return text;
  });
}
