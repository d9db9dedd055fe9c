// After the fact, Claude is told to undo a change. The change that does so must then get past every rule.

import { fingerprint } from '../../util/fingerprint.ts';
import { type Event, editedFile } from '../event.ts';
import { normalizePath } from '../paths.ts';
import type { Facts } from '../world.ts';
import type { Change } from './change.ts';
import { changeOf } from './file-views.ts';

export function digestOfText(text: string): string {
  return fingerprint(text.replaceAll('\r\n', '\n'));
}

/** The journal keys by which a later edit is known to undo this change. The first names the file, so no other is read. */
export function undoKeys(change: Change): string[] {
  const texts = change.texts();
  return texts ? [`undo ${change.path}`, keyFor(change.path, texts.after, texts.before)] : [];
}

export function isUndo(event: Event, facts: Facts): boolean {
  const path = editedFile(event);
  if (path === undefined || !facts.isNoted(`undo ${normalizePath(path)}`)) return false;
  const change = changeOf(event, facts);
  const texts = change?.texts();
  return change !== undefined && texts !== undefined && facts.isNoted(keyFor(change.path, texts.before, texts.after));
}

function keyFor(path: string, from: string, to: string): string {
  return `undo ${path} ${digestOfText(from)} ${digestOfText(to)}`;
}
