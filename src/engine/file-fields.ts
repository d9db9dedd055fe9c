// The fields about the file that an event is about, and the folder that it is in.

import { asObject, asString, parseJson } from '../util/json.ts';
import { linesOf } from './changes/changed-lines.ts';
import { changeOf } from './changes/file-views.ts';
import type { MatchContext } from './match-context.ts';
import type { PathContext } from './paths.ts';
import { inside, locate, normalizePath } from './paths.ts';
import { workingDir } from './shell/normalize-path.ts';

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

export function fileField(name: string, context: MatchContext): string[] | undefined {
  const { event, facts } = context;
  const path = fileOf(context);
  if (path === undefined) return undefined;
  if (name === 'file.in_project') return [String(facts.inProject(path))];
  if (name === 'file.committed') return [String(facts.disk.isCommitted(path))];
  const change = changeOf(event, facts);
  if (name === 'file.change') return change && [change.kind];
  if (name === 'file.edited') return change && [String(change.text !== 'none' && change.kind !== 'delete')];
  const texts = change?.texts();
  if (!texts || (texts.isPart && name !== 'file.growth')) return undefined;
  if (name === 'file.text') return [texts.after];
  return [String(linesOf(texts.after).length - (name === 'file.growth' ? linesOf(texts.before).length : 0))];
}

/** The file that the event is about, or else the folder that the picked command runs in. */
export function placeOf(context: MatchContext): string | undefined {
  return fileOf(context) ?? (context.command ? workingDir(context.command, context) : context.cwd);
}

/** By the nearest folder that says, up to the top of its checkout. */
export function packageManager({ cwd, root, facts }: PathContext): string[] | undefined {
  const top = facts.checkout(cwd)?.top ?? normalizePath(root);
  for (let dir: string | undefined = normalizePath(cwd); dir !== undefined; ) {
    const named = asObject(parseJson(facts.disk.text(`${dir}/package.json`) ?? '')).packageManager;
    const declared = /^(?:npm|pnpm|yarn|bun)\b/.exec(asString(named) ?? '')?.[0];
    const found = declared ?? LOCK_FILES.find(([file]) => facts.disk.kind(`${dir}/${file}`))?.[1];
    if (found) return [found];
    const parent = normalizePath(`${dir}/..`);
    dir = parent !== dir && inside(top, normalizePath(facts.realPath(parent))) !== undefined ? parent : undefined;
  }
  return undefined;
}
