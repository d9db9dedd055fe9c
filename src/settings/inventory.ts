import type { Places } from '../rules/places.ts';
import { realPath } from '../util/files.ts';
import { type DisabledHook, isLeftOver, readDisabledHooks } from './disabled-hooks.ts';
import { allSettings, editableSettings, installedPluginHooks, type SettingsFile } from './files.ts';
import { type HookDefinition, hookId, hooksOf, type PlacedHook } from './hooks.ts';
import { whyHookIsOff } from './why-off.ts';

export interface ListedHook extends HookDefinition {
  id: string;
  settings: SettingsFile;
  /** One of these two is set. */
  placed?: PlacedHook;
  stored?: DisabledHook;
  /** Why Claude Code does not run it, though it is in its file. */
  ignored?: string;
}

export interface Inventory {
  hooks: ListedHook[];
  /** The files that could not be read. */
  faulty: SettingsFile[];
}

/** Every hook that Claude Code would run here, and those that were disabled. */
export function takeInventory(places: Places): Inventory {
  const settings = allSettings(places);
  const files = [...settings, ...installedPluginHooks(places, settings)];
  const disabledHooks = readDisabledHooks();
  const writable = editableSettings(places);
  const active = files.flatMap((file) =>
    hooksOf(file.data).map((placed) => ({
      ...placed,
      settings: file,
      placed,
      ignored: whyHookIsOff(placed, file, settings),
    })),
  );
  const disabled = disabledHooks.flatMap((stored) => {
    const file = writable.find((each) => realPath(each.file) === realPath(stored.file));
    return file && !isLeftOver(stored, file) ? [{ ...stored, settings: file, stored }] : [];
  });
  const ids: string[] = [];
  const hooks = [...active, ...disabled].map((hook) => {
    const id = hookId(hook.settings, hook);
    const twins = ids.filter((other) => other === id).length;
    ids.push(id);
    return { ...hook, id: twins > 0 ? `${id}-${twins + 1}` : id };
  });
  return { hooks, faulty: files.filter(({ fault }) => fault) };
}
