import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Command, Option } from 'commander';
import { lintHooksFile } from '../../lint/lint-hooks.ts';
import type { FileScope } from '../../rules/places.ts';
import { assertEditable, readSettings, settingsIn, settingsRoot } from '../../settings/files.ts';
import type { HookDefinition } from '../../settings/hooks.ts';
import { addHook, commandOf, hooksIn, hooksOf, isSameHook, matcherOf, nestHooks } from '../../settings/hooks.ts';
import { setValue } from '../../settings/json-edit.ts';
import { formatJson, isObject } from '../../util/json.ts';
import { plural } from '../../util/text.ts';
import { updateFile } from '../../util/update-file.ts';
import { applyChange, type DryRun, dryRunOption, type SettingsEdit } from '../kit/apply-change.ts';
import { confirm, scopeOption } from '../kit/input.ts';
import { indented, print, printFindings, printJson } from '../kit/output.ts';
import { openPlaces } from '../kit/selection.ts';
import { filtered, withFilters } from './list.ts';

const EXPORT_VERSION = 1;

export function transferCommands(hooks: Command): void {
  withFilters(hooks.command('export').description('print enabled hooks as JSON'))
    .option('-o, --output <file>', 'write them to a new file')
    .action((options: { scope?: string; output?: string }) => {
      const chosen = filtered(options).filter(
        ({ placed, settings }) =>
          placed && (options.scope || (settings.scope !== 'plugin' && settings.scope !== 'managed')),
      );
      const exported = { version: EXPORT_VERSION, hooks: nestHooks(chosen) };
      if (!options.output) return printJson(exported);
      const file = resolve(options.output);
      if (!updateFile(file, (current) => (!current || isExport(file) ? formatJson(exported) : undefined))) {
        throw new Error(`${options.output} exists and is not an earlier export. Choose another name.`);
      }
      print(`Exported ${plural(chosen.length, 'hook')} to ${options.output}.`);
    });

  hooks
    .command('import')
    .description('add the hooks of an export or a settings file, after showing them')
    .argument('<file>')
    .addOption(scopeOption('the settings to add them to', 'local'))
    .addOption(
      new Option('--on-conflict <choice>', 'for a hook that is there with other options')
        .choices(['skip', 'overwrite'])
        .default('skip'),
    )
    .option('-y, --yes', 'do not ask')
    .addOption(dryRunOption())
    .action(importHooks);
}

function isExport(file: string): boolean {
  const { data } = readSettings('project', file);
  return Object.keys(data).join() === 'version,hooks' && isObject(data.hooks);
}

function stepFor(hook: HookDefinition, twin: HookDefinition | undefined, onConflict: string): string {
  if (!twin) return 'add';
  return isDeepStrictEqual({ ...twin.handler }, { ...hook.handler }) ? 'present' : onConflict;
}

async function importHooks(
  file: string,
  options: DryRun & { scope: FileScope; onConflict: string; yes?: boolean },
): Promise<void> {
  if (!existsSync(file)) throw new Error(`${file} does not exist.`);
  const source = readSettings(options.scope, resolve(file));
  assertEditable(source);
  if (Number(source.data.version) > EXPORT_VERSION) throw new Error(`${file} is from a newer hookify.`);
  const places = openPlaces();
  const settings = settingsIn(options.scope, places);
  assertEditable(settings);
  const findings = lintHooksFile(source, settingsRoot(places));
  printFindings(findings);
  if (findings.some(({ code }) => code === 'bad-hook-shape' || code === 'unknown-event'))
    throw new Error('Claude Code could not load some of these hooks, so nothing was imported.');
  if (hooksOf(source.data).length === 0) throw new Error(`${file} has no hooks.`);

  const shown = plan(settings.text, hooksOf(source.data), options.onConflict);
  for (const { step, hook } of shown.steps) {
    const colour = shown.taken.includes(hook) ? 'green' : 'dim';
    print([step, colour], ` ${hook.event} ${matcherOf(hook)}`.trimEnd(), `\n${indented(commandOf(hook))}`);
  }
  if (shown.taken.length > 0 && !options.dryRun)
    await confirm('These will run with your permissions. Import them?', options.yes);
  // The settings may have been saved again while the question was open.
  const importShown: SettingsEdit = (current) => {
    const { text, taken } = plan(current.text, shown.taken, options.onConflict);
    return { text, done: `Imported ${plural(taken.length, 'hook')}` };
  };
  applyChange(settings, importShown, options);
}

interface ImportPlan {
  text: string;
  steps: { step: string; hook: HookDefinition }[];
  taken: HookDefinition[];
}

function plan(before: string, hooks: HookDefinition[], onConflict: string): ImportPlan {
  const planned: ImportPlan = { text: before, steps: [], taken: [] };
  for (const hook of hooks) {
    const twin = hooksIn(planned.text).find((other) => isSameHook(other, hook));
    const step = stepFor(hook, twin, onConflict);
    planned.steps.push({ step, hook });
    if (step !== 'add' && step !== 'overwrite') continue;
    planned.text = twin ? setValue(planned.text, twin.path, hook.handler) : addHook(planned.text, hook);
    planned.taken.push(hook);
  }
  return planned;
}
