// A line that writes where nobody can tell beforehand, and which of the files that change are its doing.

import { own } from '../../util/json.ts';
import { pipedTo } from '../line-fields.ts';
import { baseName, resolve } from '../paths.ts';
import { commandMatches } from '../shell/command-matches.ts';
import { workingDir } from '../shell/normalize-path.ts';
import { withRunners } from '../shell/runners.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import { runsTests } from '../tests/test-commands.ts';
import type { OpenWrite } from './change.ts';
import type { LineContext } from './name-files.ts';
import { PROGRAMS, tableName } from './programs.ts';

interface LineParts {
  text: string;
  /** The commands that the table does not know. */
  others: SimpleCommand[];
  /** Those that write where the line does not say, and whether that may be text. */
  unsure: Map<SimpleCommand, boolean>;
}

const STARTS_PROGRAMS = /\bsubprocess\b|child_process|\bos\.system\b|\bsystem\s*\(/;
const SCRIPT_WRITES =
  /(?<!std(?:out|err)\.)write|open\s*\([^)]*["'>][wax>]|dump\(|save|unlink|remove|rename|os\.replace|copy|move|appendFile|put_|\bto_|\brm/i;
const PATH_IN_SCRIPT = /(?<![\w@.~/-])[\w@.~-]*\/[\w@./-]+/g;
const MOST_PATHS = 50;
const CHECKERS = [
  'tsc|mypy|pyright|eslint|flake8',
  'ruff|biome|cargo check|clippy',
  'go vet',
  'npm|pnpm|yarn|bun ... lint|typecheck',
];
const MENDS = /^(?:-u|--(?:fix|write|update.*))$/;

export function openWrite({ text, others, unsure }: LineParts, where: LineContext): OpenWrite | undefined {
  const commands = [...unsure.keys()].filter((command) => !others.includes(command));
  if (commands.length === 0) return undefined;
  const scripts = commands.filter(isScript).map(({ words, stdin }) => `${words.join(' ')}\n${stdin?.text ?? ''}`);
  const isAlone =
    others.every((command) => onlyChecks(command, where)) && !scripts.some((each) => STARTS_PROGRAMS.test(each));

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
  return { places: [...dirs, ...named], hasText: [...unsure.values()].includes(true), words, isAlone };
}

/** Whether a file that changed while the line ran can be put down to its open write. */
export function isDoneBy({ isAlone, words }: OpenWrite, path: string): boolean {
  const name = baseName(path);
  return (
    isAlone || words.includes(name) || (name.includes('.') && words.includes(`*${name.slice(name.lastIndexOf('.'))}`))
  );
}

function isScript({ program, isFed, flags }: SimpleCommand): boolean {
  const editsInPlace = flags.some(({ letters }) => letters.includes('-i'));
  return own(PROGRAMS, tableName(program))?.does === 'interprets' && !isFed && !editsInPlace;
}

function onlyChecks(command: SimpleCommand, where: LineContext): boolean {
  const isChecker = (each: SimpleCommand): boolean => CHECKERS.some((pattern) => commandMatches(pattern, each, where));
  if (command.words.some((word) => MENDS.test(word))) return false;
  return runsTests(command, where) === 'yes' || withRunners([command], where.facts).some(isChecker);
}
