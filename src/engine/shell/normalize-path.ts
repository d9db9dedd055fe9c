import { baseName, inside, isAbsolute, normalizePath, type PathContext, resolve } from '../paths.ts';
import type { Role } from '../programs/program.ts';
import type { Facts } from '../world.ts';
import { isGit, leadingValuesOf } from './read-arguments.ts';
import type { SimpleCommand } from './shell-line.ts';
import { dirAfter } from './shell-state.ts';

const NO_BRANCH_NAME = /^[./~]|^:\/|[*?[]|\/$/;
const FILE_NAME =
  /\.(?:[jt]sx?|[cm][jt]s|py|go|rs|rb|java|c|h|cpp|cs|php|sh|json|ya?ml|toml|lock|md|txt|css|html|sql)$|^(?:Make|Docker)file$/;
const BRANCH_PREFIX = /^(?:feat|feature|fix|bugfix|hotfix|chore|release|origin|upstream|dependabot|renovate)\//;
const ON_PATHS_ONLY: Role[] = ['removes', 'moves', 'touches'];

/** The texts that an operand is compared as. Any operand may be a path, so these are as written, tidied, and with links resolved. */
export function operandForms(text: string, command: SimpleCommand, where: PathContext): string[] {
  const { written, linked = [] } = spellOperand(text, command, where);
  return [...written, ...linked];
}

export interface OperandSpellings {
  written: string[];
  /** Where it really is, if a link leads elsewhere. */
  linked?: string[];
}

export function spellOperand(text: string, command: SimpleCommand, where: PathContext): OperandSpellings {
  const { facts } = where;
  if (text === '' || text.includes('://') || text.includes('\n')) return { written: [text] };
  if (command.isElsewhere) return { written: formsElsewhere(text, command) };
  const path = operandPath(text, command, where);
  if (path === undefined || (isCheckoutOperand(text, command) && !isPathToGit(text, path, facts)))
    return { written: [text] };

  // `rm link` removes the link, and `rm link/` what it leads to.
  const keepsLast = takesLinkItself(text, command) && !/(?:^|\/)\.{0,2}$/.test(text) && facts.disk.isLink(path);
  const resolved = (resolver: (path: string) => string): string =>
    normalizePath(keepsLast ? `${resolver(normalizePath(`${path}/..`))}/${baseName(path)}` : resolver(path));
  const [settled, real] = [resolved(facts.settledPath), resolved(facts.realPath)];
  const placed = { command, where };
  const isInRoot = inside(normalizePath(where.root), settled) !== undefined;
  const named = isInRoot ? settled : path;
  return {
    written: formsOfPath(named, text, placed),
    linked: real === named ? undefined : formsOfPath(real, real, placed),
  };
}

function takesLinkItself(text: string, { row: { does }, words }: SimpleCommand): boolean {
  return does === 'removes' || (does === 'moves' && text !== words.at(-1));
}

function formsOfPath(
  path: string,
  text: string,
  { command, where }: { command: SimpleCommand; where: PathContext },
): string[] {
  const { settledPath } = where.facts;
  const home = normalizePath(where.facts.home);
  const root = normalizePath(where.root);
  const inRoot = inside(root, path);
  const written =
    /^[~$]/.test(text) || (!inRoot && namesFileElsewhere(command, where)) ? undefined : normalizePath(text);
  const forms = written === undefined || isAbsolute(text) || (inRoot && written.startsWith('..')) ? [] : [written];
  if (written && !isAbsolute(text) && !text.includes('..')) forms.push(text);
  if (inRoot) forms.push(inRoot);
  if (!isAbsolute(text) && isCheckoutOperand(text, command)) forms.push(`./${text}`);
  // A root that holds the home folder is no project, so it does not hide where a path really is.
  if (inRoot && inside(root, home) === undefined) return forms;

  const inHome = inside(home, path) ?? inside(settledPath(home), path);
  const inTemp = inside(tempDir(where), path) ?? inside(settledPath(tempDir(where)), path);
  if (inHome) forms.push(normalizePath(`~/${inHome}`));
  if (inTemp && (!inHome || inside(home, tempDir(where)))) forms.push(normalizePath(`$TMPDIR/${inTemp}`));
  if (!inHome || isAbsolute(text)) forms.push(path);
  return forms;
}

/** An operand with a slash may be a branch or a path. A path is also tried with `./` before it. */
function isCheckoutOperand(text: string, command: SimpleCommand): boolean {
  const end = isGit(command, 'checkout') ? command.words.indexOf('--') : 0;
  return end !== 0 && text !== 'checkout' && (end < 0 || command.words.indexOf(text) < end);
}

function isPathToGit(text: string, path: string, facts: Facts): boolean {
  if (facts.git(path)?.hasBranch(text)) return false;
  return (
    NO_BRANCH_NAME.test(text) ||
    facts.disk.kind(path) !== undefined ||
    (FILE_NAME.test(text) && !BRANCH_PREFIX.test(text))
  );
}

/** In a container or on another machine, a relative path is none of the project's. */
function formsElsewhere(text: string, command: SimpleCommand): string[] {
  const path = text.replace(/^\$HOME\b/, '~');
  if (isAbsolute(path) || path.startsWith('~')) return [text, normalizePath(path)];
  return worksOnPaths(command) ? [`$elsewhere/${text}`] : [text];
}

function worksOnPaths({ row, subcommand }: SimpleCommand): boolean {
  return !subcommand && ON_PATHS_ONLY.includes(row.does ?? 'nothing');
}

/** After `cd /opt`, the `src` of `rm -r src` is not the project's. Another program's word may be no path at all. */
function namesFileElsewhere(command: SimpleCommand, where: PathContext): boolean {
  if (command.dir === '.' || !worksOnPaths(command)) return false;
  const dir = operandPath('.', command, where);
  return dir !== undefined && !where.facts.inProject(dir);
}

/** The absolute path that an operand names, or undefined if that depends on an unknown variable. */
export function operandPath(text: string, { dir, isElsewhere }: SimpleCommand, where: PathContext): string | undefined {
  if (isElsewhere) return undefined;
  const cwd = expand(dir, where.cwd, where);
  return expand(text, cwd, where);
}

/** The folder that a command works in, after any `cd` before it and git's `-C`. */
export function workingDir(command: SimpleCommand, where: PathContext): string | undefined {
  return operandPath('.', atWorkingDir(command), where);
}

/** The command as if `cd` had done what git's `-C` does. */
export function atWorkingDir(command: SimpleCommand): SimpleCommand {
  const moves = command.program === 'git' ? leadingValuesOf(command, '-C') : [];
  return moves.length > 0 ? { ...command, dir: moves.reduce(dirAfter, command.dir) } : command;
}

function expand(text: string, cwd: string | undefined, where: PathContext): string | undefined {
  const path = text
    .replace(/^\$HOME\b/, '~')
    .replace(/^~\\/, '~/')
    .replace(/^\$PWD\b/, '.')
    .replace(/^\$TMPDIR\b/, () => `${tempDir(where)}/`);
  if (/^(?:[$`]|~[^/]|%\w+%)/.test(path)) return undefined;
  if (cwd === undefined && !isAbsolute(path) && !path.startsWith('~')) return undefined;
  return resolve(cwd ?? '', path, where.facts.home);
}

export function tempDir({ facts }: Pick<PathContext, 'facts'>): string {
  return normalizePath(facts.env('TMPDIR') || facts.env('TEMP') || '/tmp');
}
