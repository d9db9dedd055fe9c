import { expandGlob } from '../changes/name-files.ts';
import type { MatchContext } from '../match-context.ts';
import { fixedStart, inside, resolve } from '../paths.ts';
import type { Glob } from '../rule.ts';
import { filesOf } from '../shell/command-files.ts';
import { operandPath } from '../shell/normalize-path.ts';
import { GAP, parsePattern } from '../shell/parse-pattern.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import { mayExpand } from '../wildcard.ts';
import { globsSurelyMatch } from './surely-holds.ts';

/** A shell glob in a folder's name, or a `..` after one, may lead through a link. */
const UNSURE_WAY = /[*?[].*\/.|(?:^|\/)(?!\.\.?\/)[^/]+\/+\.\.(?:\/|$)/;

/** Every word that may name a file must be under `paths`, or stand in the pattern itself. */
export function pathsCover(pattern: string, command: SimpleCommand, context: MatchContext): boolean {
  const { paths, unless } = context.rule;
  if (unless && filesOf(command).some(mayExpand)) return false;
  if (!paths) return true;
  const named = parsePattern(pattern).operands.flatMap((word) => (word === GAP ? [] : word));
  const files = filesOf(command).filter((file) => file !== '/dev/null' && (!named.includes(file) || mayExpand(file)));
  const isCovered = (file: string): boolean => {
    const path = file.includes('://') || UNSURE_WAY.test(file) ? undefined : operandPath(file, command, context);
    if (path === undefined || mayHoldExcluded(path, context)) return false;
    const { paths: expansions, isComplete } = expandGlob(path, context.facts.disk);
    return isComplete && [path, ...expansions].every((each) => globsSurelyMatch(paths, each, context));
  };
  // With no file named, a command works on the folder that it runs in.
  return (files.length > 0 ? files : ['.']).every(isCovered);
}

/** A folder or a shell glob stands for files that the line does not name. */
function mayHoldExcluded(path: string, { rule, facts }: MatchContext): boolean {
  const exclusions = rule.paths?.filter(({ excludes }) => excludes) ?? [];
  if (exclusions.length === 0) return false;
  const isBeside = ({ anchor, text }: Glob): boolean => {
    const start = resolve(rule.root, fixedStart(text.slice(1)), facts.home);
    const areApart = (a: string, b: string): boolean => inside(a, b) === undefined && inside(b, a) === undefined;
    return anchor !== 'name' && areApart(path, start) && areApart(facts.realPath(path), facts.realPath(start));
  };
  return mayExpand(path.slice(rule.root.length)) || (facts.disk.kind(path) === 'folder' && !exclusions.every(isBeside));
}
