// From the steps that a call takes to what each file comes to. No file is read until a rule asks for its text.

import { type Chain, extended, newestFirst } from '../../util/chain.ts';
import { groupBy } from '../../util/group-by.ts';
import { once } from '../../util/once.ts';
import type { Event } from '../event.ts';
import { isScratch } from '../is-scratch.ts';
import { inside } from '../paths.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import type { Facts } from '../world.ts';
import {
  type Change,
  type Disk,
  type FileEffects,
  type FileOperation,
  filesAt,
  NO_TEXT,
  type Texts,
} from './change.ts';
import { lineOperations } from './line-operations.ts';

/** What the steps so far have made of a file. */
interface Draft extends Pick<Change, 'text' | 'written' | 'isOutput' | 'command'> {
  /** The file whose text the new one is compared with: itself, or what it is a copy of. */
  origin: string;
  steps: Chain<FileOperation>;
  isGone?: boolean;
}

const DEVICE = /^\/(?:dev|proc|sys)\/|\/nul$/i;

/** What a call that has not run yet would do to files. */
export function predictChanges(event: Event, facts: Facts): FileEffects {
  const { operations, open } = event.shell ? lineOperations(event, facts) : { operations: event.operations() };
  const drafts = new Map<string, Draft>();
  const disk = diskFor(event, facts);
  for (const operation of operations) apply(operation, drafts, disk);
  const isKept = (path: string): boolean => !(event.shell && isThrowaway(path, facts));
  const changes = [...drafts].flatMap(([path, draft]) => (isKept(path) ? toChange(path, draft, disk) : []));
  const named = operations.flatMap((each) => (each.kind === 'move' ? [each.from, each.path] : each.path));
  return { changes, touched: [...new Set([...named, ...drafts.keys()])], open };
}

/** For each command of a line, the files that it changes, as they are once it has run. */
export function changesByCommand(event: Event, facts: Facts): Map<SimpleCommand | undefined, Change[]> {
  const drafts = new Map<string, Draft>();
  const steps = [...groupBy(lineOperations(event, facts).operations, ({ command }) => command)];
  const changes = steps.map(([command, operations]) => {
    const moved = operations.flatMap((each) => (each.kind === 'move' && !each.keepsExisting ? each.from : []));
    const earlier = [...drafts.keys(), ...moved];
    for (const operation of operations) apply(operation, drafts, facts.disk);
    // A file that git does not track leaves no draft behind when it is moved or removed.
    const gone = earlier.flatMap((path): Change[] => (drafts.has(path) ? [] : [{ path, kind: 'delete', ...NO_TEXT }]));
    const own = [...drafts].filter(([, draft]) => draft.command === command);
    return [command, gone.concat(own.map(([path, draft]) => toChange(path, draft, facts.disk)))] as const;
  });
  return new Map(changes);
}

/** What an editing tool removes is a Change, whether or not git has it. */
function diskFor({ shell }: Event, facts: Facts): Disk {
  const tracked = (path: string): string[] => (isThrowaway(path, facts) ? [] : facts.disk.tracked(path));
  return { ...facts.disk, tracked: shell ? tracked : (path) => [path] };
}

function apply(operation: FileOperation, drafts: Map<string, Draft>, disk: Disk): void {
  const { path, command } = operation;
  if (operation.kind === 'remove') remove(operation, drafts, disk);
  else if ('from' in operation) transfer(operation, drafts, disk);
  else drafts.set(path, { ...stepped(drafts.get(path), operation), command });
}

function transfer(operation: Extract<FileOperation, { from: string }>, drafts: Map<string, Draft>, disk: Disk): void {
  const { path, command, from, keepsExisting } = operation;
  if (keepsExisting && disk.kind(path) === 'file') return;
  const drafted =
    disk.kind(from) === 'file' ? [] : [...drafts.keys()].filter((file) => inside(from, file) !== undefined);
  const stored = drafted.length > 0 && !disk.kind(from) ? [] : filesAt(from, disk);
  for (const file of new Set([...stored, ...drafted])) {
    if (drafts.get(file)?.isGone) continue;
    const source = drafts.get(file) ?? { text: 'none', origin: file, steps: undefined };
    drafts.set(path + file.slice(from.length), { ...source, isOutput: false, isGone: false, command });
  }
  if (operation.kind === 'move') remove({ ...operation, path: from }, drafts, disk);
}

function stepped(earlier: Draft | undefined, step: FileOperation): Draft {
  const { origin = step.path, text: known } = earlier ?? {};
  const steps = extended(earlier?.steps, [step]);
  if (step.kind === 'touch') return earlier && !earlier.isGone ? earlier : { text: 'none', origin, steps };
  if (step.kind === 'edit' && earlier?.isOutput) return earlier;
  if (step.kind === 'edit') return { text: known === 'exact' || known === 'rough' ? 'rough' : 'later', origin, steps };
  if (step.kind !== 'write') return { text: 'exact', origin, steps };

  const { printed, append } = step;
  const isOnlyOutput = !append || !earlier || earlier.isOutput;
  if (!printed) return isOnlyOutput ? { text: 'none', isOutput: true, origin: step.path, steps } : earlier;
  const text = printed.isExact ? 'exact' : 'rough';
  if (!append) return { text, written: printed.text, origin: step.path, steps };
  return { text: known === 'later' || known === 'rough' ? 'rough' : text, isOutput: earlier?.isOutput, origin, steps };
}

/** Only what git tracks is lost by a removal. What is moved keeps its text. */
function remove(operation: FileOperation, drafts: Map<string, Draft>, disk: Disk): void {
  const { path, command } = operation;
  const isFolder = disk.kind(path) !== 'file';
  for (const file of isFolder ? drafts.keys() : [path]) {
    const isLost = drafts.get(file)?.text === 'none' || !disk.kind(file);
    if (isLost && inside(path, file) !== undefined) drafts.delete(file);
  }
  const text = operation.kind === 'move' ? 'none' : 'exact';
  const steps = extended<FileOperation>(undefined, [{ kind: 'remove', path }]);
  for (const file of disk.tracked(path)) drafts.set(file, { text, origin: file, steps, isGone: true, command });
}

function toChange(path: string, { origin, steps, isGone, ...draft }: Draft, disk: Disk): Change {
  const inOrder = [...newestFirst(steps)].reverse();
  const isThere = disk.kind(path) !== undefined || (origin === path && inOrder.every(needsFile) && inOrder.length > 0);
  const kind = isThere ? 'modify' : 'create';
  const hasText = draft.text === 'exact' || draft.text === 'rough';
  const texts = once(() => (hasText ? textsAfter(inOrder, origin, disk) : undefined));
  return { path, kind: isGone ? 'delete' : kind, origin, texts, ...draft };
}

function needsFile(step: FileOperation): boolean {
  return step.kind === 'edit' || (step.kind === 'replace' && step.edits.some(({ from }) => from !== ''));
}

function textsAfter(steps: FileOperation[], origin: string, disk: Disk): Texts | undefined {
  const stored = disk.text(origin);
  const edits = steps.flatMap((step) => (step.kind === 'replace' ? step.edits : []));
  // An editing tool matches its text whatever the file's line ends are.
  const before = edits.length > 0 ? (stored ?? '').replaceAll('\r\n', '\n') : (stored ?? '');
  const after = steps.reduce<string | undefined>(textAfter, before);
  if (after === undefined) {
    const [from, to] = [edits.map((edit) => edit.from), edits.map((edit) => edit.to)];
    return { before: from.join('\n'), after: to.join('\n'), isPart: true };
  }
  if (stored !== undefined || disk.kind(origin) === undefined) return { before, after };
  return after === ''
    ? undefined
    : { before, after, isPart: steps.some((step) => step.kind === 'write' && step.append) };
}

/** Undefined if a text to replace is not there. */
function textAfter(text: string | undefined, step: FileOperation): string | undefined {
  if (step.kind === 'remove') return '';
  if (step.kind === 'write') return (step.append ? text : '') + (step.printed?.text ?? '');
  if (step.kind !== 'replace') return text;
  return step.edits.reduce<string | undefined>((current, { from, to, all }) => {
    if (!current?.includes(from) || from === '') return current === '' && from === '' ? to : undefined;
    return all ? current.replaceAll(from, () => to) : current.replace(from, () => to);
  }, text);
}

/** A device, or a file in a temp folder that is not in a repository with rules of its own. */
function isThrowaway(path: string, facts: Facts): boolean {
  if (DEVICE.test(path)) return true;
  if (!isScratch(path, facts)) return false;
  const top = facts.checkout(path)?.top;
  return top === undefined || facts.disk.kind(`${top}/.claude`) === undefined;
}
