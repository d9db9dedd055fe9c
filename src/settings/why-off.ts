import { asObject } from '../util/json.ts';
import { enabledPlugins, type SettingsFile } from './files.ts';
import type { PlacedHook } from './hooks.ts';
import { type InvalidValue, invalidValues, whyIgnored } from './invalid-values.ts';
import type { Flaw } from './permission-flaw.ts';

// Why Claude Code would not run a hook that is written down, hookify's own among them.

const lastSetting = (settings: SettingsFile[], key: string): SettingsFile | undefined =>
  [settings.findLast((each) => each.data[key] !== undefined && !whyIgnored(each))].find(
    (each) => each?.data[key] === true,
  );

/** What switches off all hooks of a scope. `settings` go from the weakest to the strongest. */
export function switchedOff(scope: SettingsFile['scope'], settings: SettingsFile[]): string | undefined {
  const managed = settings.filter((each) => each.scope === 'managed');
  const all = lastSetting(scope === 'managed' ? managed : settings, 'disableAllHooks');
  if (all) return `disableAllHooks is set in ${all.file}.`;
  const only = scope !== 'managed' && lastSetting(managed, 'allowManagedHooksOnly');
  return only ? `allowManagedHooksOnly is set in ${only.file}.` : undefined;
}

export function whyHookIsOff({ path }: PlacedHook, file: SettingsFile, settings: SettingsFile[]): string | undefined {
  const ofFile = whyIgnored(file);
  if (ofFile) return `the file is ignored: ${ofFile}`;
  const isOurs = (invalid: InvalidValue): boolean =>
    invalid.path.slice(0, invalid.path.at(-1) === 'matcher' ? 3 : 5).every((key, i) => key === path[i]);
  return invalidValues(file).find(isOurs)?.message ?? switchedOff(file.scope, settings);
}

/** Why an installed plugin is not loaded. */
export function whyPluginIsOff(id: string, settings: SettingsFile[]): Flaw | undefined {
  const state = enabledPlugins(settings.filter((each) => !whyIgnored(each)))[id];
  if (state) return undefined;
  const dropped =
    state === undefined &&
    settings.find((each) => asObject(each.data.enabledPlugins)[id] || (each.scope === 'user' && each.fault));
  if (dropped)
    return {
      cause: `Claude Code ignores ${dropped.file}, which enables it: ${whyIgnored(dropped)}`,
      fix: 'Fix that file.',
    };
  const cause = state === false ? 'it is disabled.' : 'it is absent from enabledPlugins.';
  return { cause, fix: `Run: claude plugin enable ${id}` };
}
