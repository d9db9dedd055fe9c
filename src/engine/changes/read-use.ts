import { each } from '../../util/json.ts';
import type { Role } from '../programs/program.ts';
import { scriptedFiles } from '../shell/command-files.ts';
import { innerCommands } from '../shell/inner-commands.ts';
import { hasOption, operandsOf, valuesOf } from '../shell/read-arguments.ts';
import type { Printed, ShellLine, SimpleCommand } from '../shell/shell-line.ts';

/** One command, read by its row in the table of programs. */
export interface ProgramUse {
  does: Role;
  /** The files that it is given. For a copy, move or link, `target` is where they go. */
  files: string[];
  target?: string;
  /** The target is known to be a folder to put them in, or known not to be. */
  isInto?: boolean;
  /** The text that the command writes, and the suffix of the backup that it makes. */
  printed?: Printed;
  backup?: string;
  append?: boolean;
  keepsExisting?: boolean;
  /** For `dd`, what it reads as well. */
  input?: string;
}

const NOTHING: ProgramUse = { does: 'nothing', files: [] };
const HAS_TARGET: Role[] = ['copies', 'moves', 'renames', 'links'];
const PARAMETERS: Record<string, string> = {
  ...each('path literalpath filepath', 'path'),
  ...each('destination newname', 'destination'),
  ...each('value inputobject', 'value'),
  ...each('itemtype type', 'type'),
  name: 'name',
  pattern: 'pattern',
  ...each('encoding filter include exclude erroraction ea totalcount tail head first last context width', 'other'),
};

/** Undefined for a program whose row does not say what it does. */
export function readUse(command: SimpleCommand, line: ShellLine): ProgramUse | undefined {
  const { name, row, words, stdin } = command;
  const { does } = row;
  // The commands that a wrapper or a shell runs are in the line too, and are read by themselves.
  if (!does)
    return name === '' || row.runs?.as === 'wrapper' || innerCommands(command).length > 0 ? NOTHING : undefined;
  if (row.positions) return readCmdlet(does, command, line);
  if (name === 'dd') return readDd(command);
  if (name === 'find' && words.includes('-delete')) return { does: 'removes', files: [] };
  if (hasOption(command, row.inert)) return does === 'interprets' ? undefined : NOTHING;
  if (hasOption(command, '--help --version')) return NOTHING;
  if (row.script) return readScripted(does, command);
  const use = { does, files: operandsOf(command), printed: stdin, append: hasOption(command, row.append) };
  return HAS_TARGET.includes(does) ? { ...use, ...readTarget(command) } : use;
}

function readScripted(does: Role, command: SimpleCommand): ProgramUse | undefined {
  const { row, stdin, pipedFrom, operands } = command;
  const files = scriptedFiles(command);
  const [suffix] = valuesOf(command, row.inPlace);
  if (suffix !== undefined) return { does: 'edits', files, backup: row.glued && suffix };
  if (does === 'interprets') {
    const isFed = (operands.find(({ flag }) => !flag)?.text ?? '-') === '-' && stdin !== undefined;
    return hasOption(command, row.script) || isFed ? { does, files: [] } : undefined;
  }
  const hasInput =
    Boolean(stdin ?? pipedFrom ?? command.isFed) || command.redirects.some(({ mode }) => mode === 'read');
  const searchesFolder = row.searches === true ? !hasInput || command.name === 'git' : hasOption(command, row.searches);
  return { does, files: files.length === 0 && searchesFolder ? ['.'] : files };
}

function readTarget(command: SimpleCommand): Partial<ProgramUse> {
  const { row } = command;
  const operands = operandsOf(command);
  const keepsExisting = hasOption(command, row.keeps);
  const [into] = valuesOf(command, row.into);
  if (into !== undefined) return { target: into, isInto: true, keepsExisting };
  if (row.does === 'links' && operands.length === 1) return { target: '.', isInto: true };
  const keepsLink =
    row.does === 'links' && hasOption(command, '-n --no-dereference') && !operands.at(-1)?.endsWith('/');
  const isItself = keepsLink || hasOption(command, '-T --no-target-directory');
  return { files: operands.slice(0, -1), target: operands.at(-1), isInto: isItself ? false : undefined, keepsExisting };
}

function readDd({ words, stdin }: SimpleCommand): ProgramUse {
  const named = (key: string): string[] =>
    words.flatMap((word) => (word.startsWith(key) ? word.slice(key.length) : []));
  const [input] = named('if=');
  const isPlain = words.every((word) => /^(?:of|status)=/.test(word));
  return { does: 'writes', files: named('of='), input, printed: isPlain ? stdin : undefined };
}

function readCmdlet(does: Role, command: SimpleCommand, line: ShellLine): ProgramUse {
  const { path = [], value = [], name, type = [], destination = [], ...switches } = readParameters(command);
  const files = name ? [`${path[0] ?? '.'}/${name[0]}`] : path;
  if (switches.whatif) return NOTHING;
  if (type.some((each) => /^d/i.test(each))) return { does: 'makes-folders', files };
  const isExact = !value.some((each) => line.unresolved.has(each));
  const printed = value.length === 0 ? command.stdin : { text: `${value.join('\n')}\n`, isExact };
  const append = command.row.append === 'path' || (command.row.append !== undefined && switches.append !== undefined);
  return { does: value.length === 0 ? does : 'writes', files, target: destination[0], printed, append };
}

/** A parameter may be cut short. Bare words fill the places that no name has taken, and the last place takes the rest. */
function readParameters({
  flags,
  operands,
  row: { positions = [] },
}: SimpleCommand): Partial<Record<string, string[]>> {
  const found: Record<string, string[]> = Object.create(null);
  const add = (name: string, value: string): void => {
    found[name] = [...(found[name] ?? []), value];
  };
  const bare = new Set(operands);
  for (const { text, next } of flags) {
    const [written = '', glued] = text.slice(1).split(/:(.*)/s);
    const typed = written.toLowerCase();
    const name = Object.keys(PARAMETERS).find((each) => typed.length > 1 && each.startsWith(typed));
    add(name ? (PARAMETERS[name] ?? name) : typed, glued ?? next?.text ?? '');
    if (name && next && glued === undefined) bare.delete(next);
  }
  const open = positions.filter((name) => !found[name]);
  for (const [i, { text }] of [...bare].entries()) add(open[i] ?? positions.at(-1) ?? 'path', text);
  return found;
}
