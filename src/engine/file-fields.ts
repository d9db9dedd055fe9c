// The fields about the file that an event is about, and the folder that it is in.

import { asObject, asString, parseJson } from '../util/json.ts';
import type { Change } from './changes/change.ts';
import { linesOf } from './changes/changed-lines.ts';
import { changeOf } from './changes/file-views.ts';
import { matchingOperands } from './find-targets.ts';
import type { FieldReader, MatchContext } from './match-context.ts';
import { inside, locate, normalizePath, type PathContext, resolve } from './paths.ts';
import { workingDir } from './shell/normalize-path.ts';
import type { Facts } from './world.ts';

const LOCK_FILES: [file: string, manager: string][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['yarn.lock', 'yarn'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
];

/** The file that a `file` or `read` event is about, with its links resolved. */
export function fileOf(context: MatchContext): string | undefined {
  const { event } = context;
  const [file] = (event.subjects.file ?? event.subjects.read) ? (event.field('file_path') ?? []) : [];
  return file === undefined ? undefined : locate(file, context).at(-1)?.path;
}

/** The event's file, or the one of the matched command that `paths` takes in, as it is named. */
export function namedFile(context: MatchContext): string | undefined {
  const { event, command, rule, operand } = context;
  if (event.shell) return operand ?? (command && rule.paths && matchingOperands(command, context)[0]);
  const [file] = event.field('file_path') ?? [];
  return file === undefined ? undefined : resolve(context.cwd, file, context.facts.home);
}

/** Makes the reader of a part of the file's path from the root. Outside the root, the path is absolute. */
export function ofPath(part: (path: string) => string): FieldReader {
  return (context) => {
    const file = namedFile(context);
    if (file === undefined) return undefined;
    const fromRoot = locate(file, context).flatMap(({ root, path }) => inside(root, path) ?? []);
    return [part(fromRoot[0] ?? file)];
  };
}

/** Makes the reader of a field that is true or false of the file. */
export function ofFile(holds: (path: string, facts: Facts) => boolean): FieldReader {
  return (context) => {
    const path = fileOf(context);
    return path === undefined ? undefined : [String(holds(path, context.facts))];
  };
}

function fromChange(read: (change: Change) => string | number | boolean | undefined): FieldReader {
  return (context) => {
    const change = fileOf(context) === undefined ? undefined : changeOf(context.event, context.facts);
    const value = change && read(change);
    return value === undefined ? undefined : [String(value)];
  };
}

function wholeText({ texts }: Change): string | undefined {
  const found = texts();
  return found?.isPart ? undefined : found?.after;
}

export const ofChange = {
  kind: fromChange(({ kind }) => kind),
  isEdited: fromChange(({ text, kind }) => text !== 'none' && kind !== 'delete'),
  text: fromChange(wholeText),
  lines: fromChange((change) => {
    const text = wholeText(change);
    return text === undefined ? undefined : linesOf(text).length;
  }),
  growth: fromChange((change) => {
    const texts = change.texts();
    return texts && linesOf(texts.after).length - linesOf(texts.before).length;
  }),
};

/** The package manager of the event's file, or else of the folder that the matched command runs in. */
export function packageManager(context: MatchContext): string[] | undefined {
  const cwd = fileOf(context) ?? (context.command ? workingDir(context.command, context) : context.cwd);
  return cwd === undefined ? undefined : packageManagerAt({ ...context, cwd });
}

/** By the nearest folder that says, up to the top of its checkout. */
export function packageManagerAt({ cwd, root, facts }: PathContext): string[] | undefined {
  const top = facts.checkout(cwd)?.top ?? normalizePath(root);
  for (let dir: string | undefined = normalizePath(cwd); dir !== undefined; ) {
    const named = asObject(parseJson(facts.disk.text(`${dir}/package.json`) ?? '')).packageManager;
    const declared = /^(?:npm|pnpm|yarn|bun)\b/.exec(asString(named) ?? '')?.[0];
    const found = declared ?? LOCK_FILES.find(([file]) => facts.disk.kind(`${dir}/${file}`))?.[1];
    if (found) return [found];
    const parent = normalizePath(`${dir}/..`);
    dir = parent !== dir && inside(top, facts.realPath(parent)) !== undefined ? parent : undefined;
  }
  return undefined;
}
