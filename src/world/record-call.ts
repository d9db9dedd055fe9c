import { resolve } from 'node:path';
import { mayWrite } from '../engine/changes/may-touch.ts';
import type { Event } from '../engine/event.ts';
import { editedFile, lineOf } from '../engine/event.ts';
import { isEdit } from '../engine/fields.ts';
import type { Facts } from '../engine/world.ts';
import type { CompletedCall } from '../hosts/claude/completed-call.ts';
import { hasFinished } from '../hosts/claude/completed-call.ts';

/** What a call that has just ended adds to the history. */
export function recordCall(event: Event, facts: Facts): Omit<CompletedCall, 'id' | 'time'> | undefined {
  const { cwd, stage, shell } = event;
  const file = editedFile(event);
  if (file !== undefined)
    return stage === 'after' && facts.inProject(facts.realPath(resolve(cwd, file)))
      ? { cwd, edits: [file] }
      : undefined;
  if (!shell) return undefined;

  const command = stage === 'after' && hasFinished(event) ? lineOf(event) : undefined;
  const changes = mayWrite(event) ? facts.effects(event).changes.filter((change) => isEdit(change, facts)) : [];
  if (changes.length === 0) return command ? { cwd, command } : undefined;
  const editors = new Set(changes.map((change) => change.command));
  const editsAt = facts.parseShell(lineOf(event), shell).commands.findLastIndex((each) => editors.has(each));
  return { cwd, command, edits: changes.map(({ path }) => path), editsAt };
}
