// Disabled hooks. Claude Code has no switch for one hook, so it is taken out of its settings and kept here.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { configDir } from '../hosts/claude/dirs.ts';
import { commonEnds } from '../util/common-ends.ts';
import { readJson, realPath } from '../util/files.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { formatJson } from '../util/json.ts';
import { updateFile } from '../util/update-file.ts';
import type { SettingsFile } from './files.ts';
import { addHook, type HookDefinition, hooksOf, isSameHook } from './hooks.ts';

const object = z.record(z.string(), z.unknown());
const fileSchema = z.looseObject({
  version: z.literal(1),
  hooks: z.array(
    z.looseObject({
      file: z.string(),
      event: z.string(),
      group: object,
      handler: object,
      /** How to undo the removal to the byte, as long as the file is as it was left. */
      undo: z.object({ left: z.string(), at: z.number(), length: z.number(), text: z.string() }),
    }),
  ),
});
export type DisabledHook = z.output<typeof fileSchema>['hooks'][number];

/** Outside the state folder, which may be deleted at any time. */
const disabledHooksFile = (): string => join(configDir(), 'hookify-disabled-hooks.json');

export function readDisabledHooks(): DisabledHook[] {
  if (!existsSync(disabledHooksFile())) return [];
  const { data } = fileSchema.safeParse(readJson(disabledHooksFile()));
  if (!data)
    throw new Error(
      `${disabledHooksFile()} is damaged or from a newer hookify, so it was left alone. Fix it or move it away.`,
    );
  return data.hooks;
}

/** Keeps a hook, in place of any earlier copy. It comes before the hook leaves its settings, so that no failure loses it. */
export function storeHook(hook: DisabledHook): void {
  update((hooks) => [...hooks.filter((other) => !isCopyOf(other, hook, hook.file)), hook]);
}

export function forgetHook(hook: HookDefinition, file: string): void {
  const isCopy = (other: DisabledHook): boolean => isCopyOf(other, hook, file);
  if (readDisabledHooks().some(isCopy)) update((hooks) => hooks.filter((other) => !isCopy(other)));
}

/** A copy whose hook is in its settings is left over from an edit that was cut short, or from a checkout. The hook is on. */
export function isLeftOver(stored: DisabledHook, { data, file }: SettingsFile): boolean {
  return hooksOf(data).some((hook) => isCopyOf(stored, hook, file));
}

function isCopyOf(stored: DisabledHook, hook: HookDefinition, file: string): boolean {
  const isEqual = isSameHook(stored, hook) && JSON.stringify(stored.handler) === JSON.stringify(hook.handler);
  return isEqual && realPath(stored.file) === realPath(file);
}

function update(change: (hooks: DisabledHook[]) => DisabledHook[]): void {
  updateFile(disabledHooksFile(), () => formatJson({ version: 1, hooks: change(readDisabledHooks()) }), {
    secret: true,
  });
}

export function toDisabledHook(
  { event, group, handler }: HookDefinition,
  { file, text: before }: SettingsFile,
  after: string,
): DisabledHook {
  const { head: at, tail } = commonEnds(before, after);
  const undo = {
    left: fingerprint(after),
    at,
    length: after.length - at - tail,
    text: before.slice(at, before.length - tail),
  };
  return { file, event, group, handler, undo };
}

export function restoreHook(text: string, hook: DisabledHook): string {
  const { left, at, length, text: removed } = hook.undo;
  if (fingerprint(text) === left) return text.slice(0, at) + removed + text.slice(at + length);
  return addHook(text, hook);
}
