// Which files the operands of a git command name.

import { fixedStart, inside, normalizePath } from '../../engine/paths.ts';
import { attempt } from '../../util/errors.ts';
import { listDir } from '../../util/files.ts';
import { literalSource } from '../../util/text.ts';

/** One operand, as a test of a name from the top of the checkout. */
export interface Pathspec {
  matches(name: string): boolean;
  excludes: boolean;
  /** The file or folder that it names, if it has no wildcard. */
  literal?: string;
}

const MAGIC = /^:(?:\(([^)]*)\)|([/!^]*):?)/;
const KNOWN_MAGIC = ['top', 'exclude', '/', '!', '^'];

/** Undefined if hookify cannot tell what it names. `shellNames` gives the files there, for a glob that the shell expands. */
export function readPathspec(
  word: string,
  {
    top,
    resolve,
    shellNames,
  }: { top: string; resolve: (path: string) => string | undefined; shellNames?: () => string[] },
): Pathspec | undefined {
  const [prefix = '', long, short = ''] = MAGIC.exec(word) ?? [];
  const magic = long?.split(',') ?? [...short];
  const has = (...marks: string[]): boolean => marks.some((mark) => magic.includes(mark));
  const rest = word.slice(prefix.length) || '.';
  const path = has('top', '/') ? normalizePath(`${top}/${rest}`) : resolve(rest);
  const named = path === undefined ? undefined : inside(top, path);
  if (named === undefined || !magic.every((mark) => KNOWN_MAGIC.includes(mark))) return undefined;

  const excludes = has('exclude', '!', '^');
  const isUnder = (name: string): boolean => named === '.' || name === named || name.startsWith(`${named}/`);
  if (!/[*?[]/.test(rest)) return { matches: isUnder, excludes, literal: named };
  const [byShell, byGit] = [
    new RegExp(`^${sourceOf(named, '[^/]')}(?=/|$)`, 's'),
    new RegExp(`^${sourceOf(named, '.')}$`, 's'),
  ];
  // A glob that the shell finds nothing for reaches git, for which `*` matches a slash too.
  const dir = fixedStart(named);
  const onDisk = listDir(`${top}/${dir}`).map(({ name }) => (dir ? `${dir}/${name}` : name));
  const expanded = new Set(
    (shellNames ? [...onDisk, ...shellNames()] : []).flatMap((name) => byShell.exec(name)?.[0] ?? []),
  );
  const isExpandedTo = (name: string): boolean => expanded.has(byShell.exec(name)?.[0] ?? '');
  return { matches: expanded.size > 0 ? isExpandedTo : (name) => isUnder(name) || byGit.test(name), excludes };
}

function sourceOf(glob: string, any: string): string {
  return glob.replace(/\[[!^]?[\w.-]+\]|./gs, (token, at: number) => {
    if (token.length > 1) return attempt(() => new RegExp(token.replace('[!', '[^')).source) ?? literalSource(token);
    const noDot = any !== '.' && (at === 0 || glob[at - 1] === '/') ? '(?!\\.)' : '';
    return token === '*' || token === '?' ? `${noDot}${any}${token === '*' ? '*' : ''}` : literalSource(token);
  });
}

/** With no operand that takes files in, all are. */
export function selectsName(specs: Pathspec[], name: string): boolean {
  const isIn = specs.every(({ excludes }) => excludes) || specs.some((spec) => !spec.excludes && spec.matches(name));
  return isIn && !specs.some((spec) => spec.excludes && spec.matches(name));
}
