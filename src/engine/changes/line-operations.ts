// What a shell line spells out that it does to files, in order.

import { type Event, lineOf } from '../event.ts';
import { baseName, normalizePath } from '../paths.ts';
import type { Role } from '../programs/program.ts';
import { atWorkingDir } from '../shell/normalize-path.ts';
import type { FileRedirect, SimpleCommand } from '../shell/shell-line.ts';
import type { Facts } from '../world.ts';
import type { FileOperation, FileRead, OpenWrite } from './change.ts';
import { type LineContext, nameFiles } from './name-files.ts';
import { openWrite } from './open-write.ts';
import { type ProgramUse, readUse } from './read-use.ts';

export interface LineOperations {
  operations: FileOperation[];
  open?: OpenWrite;
}

interface LineReading extends LineContext {
  operations: FileOperation[];
  /** The folders that the line has made so far. */
  folders: Set<string>;
  /** The commands that write where the line does not say, and whether that may be text. */
  unsure: Map<SimpleCommand, boolean>;
}

const SIMPLE: Partial<Record<Role, 'edit' | 'touch' | 'remove'>> = {
  edits: 'edit',
  touches: 'touch',
  removes: 'remove',
};
export function lineOperations(event: Event, facts: Facts): LineOperations {
  const reading: LineReading = { ...contextOf(event, facts), operations: [], folders: new Set(), unsure: new Map() };
  const others: SimpleCommand[] = [];
  const seen = new Set<FileRedirect>();
  // A line that does not parse is not run.
  const isRun = reading.line.parsed || event.shell === 'powershell';
  for (const command of isRun ? reading.line.commands : []) {
    for (const redirect of command.redirects) {
      if (redirect.mode !== 'read' && !seen.has(redirect)) addRedirect(redirect, command, reading);
      seen.add(redirect);
    }
    const use = readUse(command, reading.line);
    if (use) addUse(use, atWorkingDir(command), reading);
    else others.push(command);
    // The copy that `atWorkingDir` makes is no command of the line.
    for (let i = reading.operations.length - 1; i >= 0 && !reading.operations[i]?.command; i--)
      Object.assign(reading.operations[i] ?? {}, { command });
  }
  return {
    operations: reading.operations,
    open: openWrite({ text: lineOf(event), others, unsure: reading.unsure }, reading),
  };
}

/** The files whose text a line reads, each with the command that does. */
export function lineReads(event: Event, facts: Facts): FileRead[] {
  const where = contextOf(event, facts);
  return where.line.commands.flatMap((command) => {
    const use = readUse(command, where.line);
    const redirected = command.redirects.flatMap(({ mode, file }) => (mode === 'read' ? file : []));
    const words = [...redirected, ...(use?.does === 'reads' ? use.files : []), ...(use?.input ? [use.input] : [])];
    // Under an unknown variable, only the file's name can still match.
    const paths = words.flatMap(
      (word) => nameFiles(word, atWorkingDir(command), where) ?? `/$unknown/${baseName(word)}`,
    );
    return paths.filter((path) => !path.startsWith('/dev/')).map((path) => ({ path, command }));
  });
}

function contextOf(event: Event, facts: Facts): LineContext {
  const line = facts.parseShell(lineOf(event), event.shell);
  // After a call, the event's folder is the one that a `cd` in the line has led to.
  const [now, moved] = [normalizePath(event.cwd), `/${normalizePath(line.commands.at(-1)?.dir ?? '.')}`];
  const hasMoved = event.stage !== 'before' && now.endsWith(moved) && !facts.disk.kind(now + moved);
  const cwd = hasMoved ? now.slice(0, -moved.length) : now;
  return { cwd, root: cwd, facts, line };
}

function addRedirect({ file, mode, printed }: FileRedirect, command: SimpleCommand, reading: LineReading): void {
  const paths = file.startsWith('>(') ? [] : nameFiles(file, command, reading);
  if (!paths) markUnsure(command, printed !== undefined, reading);
  for (const path of paths ?? []) reading.operations.push({ kind: 'write', path, printed, append: mode === 'append' });
}

function addUse(use: ProgramUse, command: SimpleCommand, reading: LineReading): void {
  const { does, printed, append, backup } = use;
  if (does === 'nothing' || does === 'reads') return;
  const named = use.files.filter((word) => !word.startsWith('>(')).map((word) => nameFiles(word, command, reading));
  const paths = named.flatMap((each) => each ?? []);
  if (does === 'makes-folders') {
    for (const path of paths) reading.folders.add(path);
    return;
  }

  const hasText = ['edits', 'interprets', 'patches'].includes(does) || (does === 'writes' && printed !== undefined);
  const isHidden =
    does === 'interprets' ||
    does === 'patches' ||
    (does === 'removes' && use.files.length === 0 && command.pipedFrom !== undefined) ||
    command.words.includes('-delete');
  if (isHidden || command.isFed || named.includes(undefined)) markUnsure(command, hasText, reading);

  const kind = SIMPLE[does];
  if (use.target !== undefined) addTransfers({ ...use, files: paths }, command, reading);
  else if (does === 'writes' || kind) {
    for (const path of paths) {
      if (backup) reading.operations.push({ kind: 'copy', from: path, path: path + backup });
      reading.operations.push(kind ? { kind, path } : { kind: 'write', path, printed, append });
    }
  }
}

function addTransfers(use: ProgramUse, command: SimpleCommand, reading: LineReading): void {
  const { does, files, target: word = '', keepsExisting } = use;
  const [first] = files;
  const beside = does === 'renames' && first ? normalizePath(`${first}/../${baseName(word)}`) : undefined;
  const target = beside ?? nameFiles(word, command, reading)?.at(-1);
  // What `xargs` adds at the end may be the real target.
  const isLast = !command.isFed || use.isInto || command.words.some((each) => /\{\}|^%$/.test(each));
  if (target === undefined || !isLast) {
    markUnsure(command, false, reading);
    return;
  }

  const isFolder = reading.folders.has(target) || reading.facts.disk.kind(target) === 'folder';
  const copiesFolder = command.row.copiesContents && reading.facts.disk.kind(first ?? '') === 'folder';
  const takesContents = copiesFolder || command.words.some((each) => each.endsWith('/.') && each !== word);
  const mayBeFolder = word.endsWith('/') && reading.facts.disk.kind(first ?? '') !== 'folder';
  const isInto = !takesContents && (use.isInto ?? (isFolder || mayBeFolder || files.length > 1));
  for (const from of files) {
    const path = isInto ? normalizePath(`${target}/${baseName(from)}`) : target;
    if (reading.facts.disk.kind(from) === 'folder') reading.folders.add(path);
    if (does === 'links') reading.operations.push({ kind: 'touch', path });
    else reading.operations.push({ kind: does === 'copies' ? 'copy' : 'move', from, path, keepsExisting });
  }
}

function markUnsure(command: SimpleCommand, hasText: boolean, { unsure }: LineReading): void {
  unsure.set(command, hasText || unsure.get(command) === true);
}
