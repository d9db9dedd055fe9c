// A line that writes where nobody can tell beforehand, and which of the files that change are its doing.

import { pipedTo } from '../line-fields.ts';
import { resolve } from '../paths.ts';
import { atWorkingDir, operandPath, workingDir } from '../shell/normalize-path.ts';
import { hasOption } from '../shell/read-arguments.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import { wildcardMatch } from '../wildcard.ts';
import type { OpenWrite } from './change.ts';
import type { LineContext } from './name-files.ts';
import { mentionedPaths, patchedPaths, writtenPaths } from './script-paths.ts';

interface LineParts {
  text: string;
  /** The commands that the table does not know. */
  others: SimpleCommand[];
  /** Those that write where the line does not say, and whether that may be text. */
  unsure: Map<SimpleCommand, boolean>;
}

const STARTS_PROGRAMS = /\bsubprocess\b|child_process|\bos\.system\b|\bsystem\s*\(/;
const SCRIPT_WRITES =
  /(?<!std(?:out|err)\.)write|open\s*\([^)]*["'>][wax>]|dump\(|save|truncate|unlink|remove|rename|os\.replace|copy|move|appendFile|put_|\bto_|\brm/i;
const PATH_IN_SCRIPT = /(?<![\w@.~/-])[\w@.~-]*\/[\w@./-]+/g;
const MOST_PATHS = 50;

export function openWrite({ text, others, unsure }: LineParts, where: LineContext): OpenWrite | undefined {
  const commands = [...unsure.keys()].filter((command) => !others.includes(command));
  if (commands.length === 0) return undefined;
  const scripts = commands.filter(isScript).map(scriptOf);
  const isAlone = others.length === 0 && !scripts.some((each) => STARTS_PROGRAMS.test(each));

  const writers = commands.filter((command) => !isScript(command));
  const feeds = (command: SimpleCommand): boolean =>
    writers.some((each) => [each, each.wrapper].some((part) => part?.text === command.text)) ||
    pipedTo(command, where.line).some((later) => writers.some((each) => each.text === later.text));
  const rest = (): string =>
    where.line.commands.reduce((left, each) => (feeds(each) ? left : left.replace(each.text, '')), text);
  const words = [...scripts.filter((each) => SCRIPT_WRITES.test(each)), writers.length > 0 ? rest() : '']
    .join('\n')
    .trim();
  if (!isAlone && words === '') return undefined;

  const dirs = [...new Set(commands.map((command) => workingDir(command, where) ?? where.cwd))];
  const named = (words.match(PATH_IN_SCRIPT) ?? [])
    .slice(0, MOST_PATHS)
    .map((path) => resolve(dirs[0] ?? '', path, where.facts.home));
  const absolute = (dir: string | undefined, paths: string[]): string[] =>
    dir === undefined ? [] : paths.map((path) => resolve(dir, path, where.facts.home));
  const writes = commands.flatMap((command) => absolute(workingDir(command, where), pathsWrittenBy(command, where)));
  // In `find src … | xargs sed -i`, the folder is the only name that the files have.
  const folders = where.line.commands
    .filter(feeds)
    .flatMap((command) =>
      absolute(
        workingDir(command, where),
        command.operands.map(({ text }) => text),
      ),
    )
    .filter((path) => !dirs.includes(path) && where.facts.disk.kind(path) === 'folder');
  const mentions = [
    ...dirs.flatMap((dir) => absolute(dir, mentionedPaths(words))),
    ...folders.map((dir) => `${dir}/*`),
  ];
  return {
    places: [...dirs, ...named],
    hasText: [...unsure.values()].includes(true),
    words,
    mentions,
    writes,
    isAlone,
  };
}

/** Whether a file that changed while the line ran may be the doing of its open write. Paths have their links resolved. */
export function mayBeDoneBy({ isAlone, mentions = [], writes = [] }: OpenWrite, path: string): boolean {
  return isAlone || writes.includes(path) || mentions.some((mention) => wildcardMatch(mention, path));
}

function scriptOf({ words, stdin }: SimpleCommand): string {
  return `${words.join(' ')}\n${stdin?.text ?? ''}`;
}

function pathsWrittenBy(command: SimpleCommand, where: LineContext): string[] {
  if (isScript(command)) return writtenPaths(scriptOf(command));
  if (command.row.does !== 'patches') return [];
  const files = [
    ...command.operands.map(({ text }) => text),
    ...command.redirects.flatMap(({ mode, file }) => (mode === 'read' ? file : [])),
  ];
  const stored = files.map((file) => where.facts.disk.text(operandPath(file, atWorkingDir(command), where) ?? ''));
  return patchedPaths([command.stdin?.text, ...stored].join('\n'));
}

function isScript(command: SimpleCommand): boolean {
  return command.row.does === 'interprets' && !command.isFed && !hasOption(command, command.row.inPlace);
}
