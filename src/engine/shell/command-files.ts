// Which words of a command may name files.

import { listed } from '../programs/program.ts';
import { hasOption, operandsOf, valuesOf } from './read-arguments.ts';
import type { SimpleCommand } from './shell-line.ts';

const MESSAGE = '-m --message';
const EXCLUDING_FLAG = /^--(?:exclude|exclude-dir|ignore)$|^-exclude$/i;
const EXCLUDING_WORD = /^(?:!|:[!^]|:\(exclude)/;
const EMBEDDED_FILE = /^(?!--exclude|--ignore)(?:(?:--?[\w-]+|[io]f)=@?|(?:\w+=)?@)(.+)/;

/** The files of `grep`, `sed` and their like, whose first operand is a pattern or a script unless a flag gives that. */
export function scriptedFiles(command: SimpleCommand): string[] {
  const operands = operandsOf(command);
  const scripts = Number(!hasOption(command, command.row.script));
  // BSD's sed takes the suffix of `-i` as a word of its own, and yq a subcommand before the expression.
  const isSuffix = valuesOf(command, command.row.inPlace)[0] === '' && /^(?:\.\w+)?$/.test(operands[0] ?? '-');
  const isSubcommand = command.name === 'yq' && /^e(?:val|a|val-all)?$/.test(operands[0] ?? '');
  return operands.slice(scripts + Number(isSubcommand || (isSuffix && operands.length > scripts + 1)));
}

/** Operands, redirects, and the `x` of `--file=x`, `if=x` and `@x`. A pattern, a script and a commit message are left out. */
export function filesOf(command: SimpleCommand): string[] {
  const { row, operands, flags, redirects } = command;
  const redirected = redirects.map(({ file }) => file);
  if (row.script && row.does === 'reads')
    return [...scriptedFiles(command), ...valuesOf(command, row.fileValues), ...redirected];
  const words = operands.flatMap(({ text, flag = '', mayBeValue }) =>
    listed(MESSAGE, flag) && !mayBeValue ? [] : text,
  );
  const values = [...words, ...flags.map(({ text }) => text)].flatMap((word) => EMBEDDED_FILE.exec(word)?.[1] ?? []);
  return [...words, ...redirected, ...values];
}

/** Those of them that the command works on, and is not told to leave out. */
export function targetsOf(command: SimpleCommand): string[] {
  const files = filesOf(command);
  for (const { text, next } of command.row.script ? [] : command.flags)
    if (next && EXCLUDING_FLAG.test(text) && files.includes(next.text)) files.splice(files.indexOf(next.text), 1);
  return files.filter((word) => !EXCLUDING_WORD.test(word));
}
