// Disabled hooks. Claude Code has no switch for one hook, so it is taken out of its settings and kept here.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { configDir } from '../host/dirs.ts';
import { readJson, writeAtomic } from '../util/files.ts';
import { formatJson } from '../util/json.ts';
import { commonEnds, fingerprint } from '../util/text.ts';
import { addHook, type HookDefinition, hooksIn, isSameHook } from './hooks.ts';

const object = z.record(z.string(), z.unknown());
const shelfSchema = z.looseObject({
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
export type ShelvedHook = z.output<typeof shelfSchema>['hooks'][number];

/** Outside the state folder, which may be deleted at any time. */
const shelfFile = (): string => join(configDir(), 'hookify-disabled-hooks.json');

export function readShelf(): ShelvedHook[] {
  if (!existsSync(shelfFile())) return [];
  const { data } = shelfSchema.safeParse(readJson(shelfFile()));
  if (!data)
    throw new Error(
      `${shelfFile()} is damaged or from a newer hookify, so it was left alone. Mend it or move it away.`,
    );
  return data.hooks;
}

export function writeShelf(hooks: readonly ShelvedHook[]): void {
  writeAtomic(shelfFile(), formatJson({ version: 1, hooks }), { secret: true });
}

export function shelve(
  file: string,
  { event, group, handler }: HookDefinition,
  before: string,
  after: string,
): ShelvedHook {
  const { head: at, tail } = commonEnds(before, after);
  const undo = {
    left: fingerprint(after),
    at,
    length: after.length - at - tail,
    text: before.slice(at, before.length - tail),
  };
  return { file, event, group, handler, undo };
}

export function unshelve(text: string, hook: ShelvedHook): string {
  const { left, at, length, text: removed } = hook.undo;
  if (fingerprint(text) === left) return text.slice(0, at) + removed + text.slice(at + length);
  // A checkout of the settings may have brought the hook back already.
  const isBack = hooksIn(text).some(
    (other) => isSameHook(other, hook) && JSON.stringify(other.handler) === JSON.stringify(hook.handler),
  );
  return isBack ? text : addHook(text, hook);
}
