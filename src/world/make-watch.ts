// What is kept from before a call, so that what it did can be told after it.

import type { Change, OpenWrite } from '../engine/changes/change.ts';
import { predictChanges } from '../engine/changes/predict-changes.ts';
import { type Event, lineOf } from '../engine/event.ts';
import type { Facts } from '../engine/world.ts';
import { realPath, statsOf } from '../util/files.ts';
import { revisionsBroughtIn } from './brought-by-git.ts';
import { type Snapshot, stampOf, takeSnapshots } from './snapshot.ts';

export interface Watch {
  /** Version 1 lacks `time` and `revisions`, and the paths of `open`. */
  version: 1 | 2;
  /** When the files were looked at. */
  time?: number;
  /** If the line has git change the work tree: the commits that git may take files from, beside HEAD. */
  revisions?: string[];
  files: WatchedFile[];
  open?: OpenWrite;
  snapshots: Snapshot[];
  /** The fingerprints of the rules that have fired on the call already. */
  fired: string[];
}

export interface WatchedFile extends Pick<Change, 'path' | 'kind' | 'text' | 'isOutput'> {
  /** Absent if the file was not there. */
  stamp?: string;
  before?: string;
  /** The file that it is a copy of, or is moved from. */
  origin?: string;
  /** The place in the line of the last command that touches it. */
  at?: number;
}

/** `needsText` says whether a rule may ask for a file's text. Without it, nothing on the disk is looked at. */
export function makeWatch(event: Event, facts: Facts, needsText?: (path: string) => boolean): Watch {
  const time = Date.now();
  const { changes, open } = event.stage === 'before' ? facts.effects(event) : predictChanges(event, facts);
  const commands = event.shell ? facts.parseShell(lineOf(event), event.shell).commands : [];
  const places = new Map(commands.map((command, i) => [command, i]));
  const files = changes.map(({ path, kind, text, isOutput, origin = path, command }): WatchedFile => {
    const file = {
      path,
      kind,
      text,
      isOutput,
      origin: origin === path ? undefined : origin,
      at: command && places.get(command),
    };
    if (!needsText) return file;
    const read = (): string | undefined => (facts.disk.kind(origin) ? facts.disk.text(origin) : '');
    const before = text !== 'none' && needsText(path) ? read() : undefined;
    return { ...file, stamp: stampAt(path), before };
  });
  const dirs = open && needsText ? [event.cwd, ...open.places].map(facts.realPath).filter(facts.inProject) : [];
  const tops = [...new Set(dirs.flatMap((dir) => facts.checkout(dir)?.top ?? []))];
  const snapshots = needsText ? tops.flatMap((top) => takeSnapshots(top, needsText)) : [];
  const revisions = needsText && revisionsBroughtIn(commands, { cwd: event.cwd, root: event.cwd, facts });
  return { version: 2, time, revisions, files, open, snapshots, fired: [] };
}

export function stampAt(path: string): string | undefined {
  const stats = statsOf(realPath(path));
  return stats && stampOf(stats);
}
