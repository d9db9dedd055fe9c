// A call that changes or reads several files, as the rules on files see it: one event for each file.

import { once } from '../../util/once.ts';
import type { Event } from '../event.ts';
import type { Facts } from '../world.ts';
import type { Change, FileRead } from './change.ts';
import { changedLines } from './changed-lines.ts';

export function changeView(event: Event, change: Change, wholeText?: string): Event {
  const hunks = (side: 'before' | 'after'): string[] | undefined => {
    const texts = change.texts();
    const found = texts && changedLines(texts[side], texts[side === 'after' ? 'before' : 'after']);
    return found && (found.length > 0 ? found.map(({ text }) => text) : ['']);
  };
  const [added, removed] = [once(() => hunks('after')), once(() => hunks('before'))];
  const field = (name: string): string[] | undefined => {
    if (name === 'new_text') return wholeText === undefined ? added() : [wholeText];
    return name === 'old_text' ? removed() : fieldOfFile(name, event, change.path);
  };
  return {
    ...event,
    subjects: { file: 'new_text' },
    shell: undefined,
    whole: event.whole ?? event,
    view: change,
    change,
    field,
  };
}

export function readView(event: Event, read: FileRead): Event {
  const field = (name: string): string[] | undefined => fieldOfFile(name, event, read.path);
  return { ...event, subjects: { read: 'file_path' }, shell: undefined, whole: event, view: read, field };
}

/** The Change that an event is about. */
export function changeOf(event: Event, facts: Facts): Change | undefined {
  return event.change ?? (event.subjects.file ? facts.effects(event).changes[0] : undefined);
}

function fieldOfFile(name: string, event: Event, path: string): string[] | undefined {
  return name === 'file_path' ? [path] : event.field(name);
}
