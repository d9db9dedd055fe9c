import type { Chain } from '../../util/chain.ts';
import type { Program } from '../programs/program.ts';

/** A parsed shell line, reduced to what rules ask about. */
export interface ShellLine {
  /** Every command that the line may run. A wrapper and the command behind it both count. */
  commands: SimpleCommand[];
  /** The commands that must have succeeded if the line did. */
  succeeded: SimpleCommand[];
  /** False if there were syntax errors, so that `commands` may lack some. */
  parsed: boolean;
  /** Literal commands in pipes and lists, with their own assignments and redirects: no wrapper, expansion or loop. */
  plain: boolean;
  /** The words that hold an expansion whose value the line does not give, and those with a glob that is not quoted. */
  unresolved: Set<string>;
  globs: Set<string>;
  /** Where its quoted texts and heredocs are. */
  data: DataSpan[];
  /** Where its commands are, each with those that it goes on to run. It is empty for PowerShell. */
  spans: DataSpan[];
}

export type Dialect = 'bash' | 'powershell';

export interface DataSpan {
  start: number;
  end: number;
  /** The command that it is given to, and those that run inside that one. */
  commands: SimpleCommand[];
}

/** A text that the line spells out. */
export interface Printed {
  text: string;
  /** False if it holds an expansion, which stands there as written. */
  isExact: boolean;
  /** From an `echo`, whose `\n` some shells take for a line break. */
  mayEscape?: boolean;
}

/** A command's words, as its program reads them. */
export interface Arguments {
  /** The program as written, with any folder before it. */
  path: string;
  /** Its base name, in lower case, without `.exe` or `.cmd`. */
  program: string;
  /** The cmdlet that it is, or that PowerShell takes its name for. */
  cmdlet?: string;
  /** Its name in `PROGRAMS`, the subcommand if it is known to have some, and the row of the two. */
  name: string;
  subcommand: string;
  row: Program;
  words: string[];
  flags: Flag[];
  operands: Operand[];
  /** Its own words start after the subcommand, and end where a command that it runs begins. */
  start: number;
  end: number;
}

export interface SimpleCommand extends Arguments {
  text: string;
  redirects: FileRedirect[];
  /** The variables that the line sets for it, as `NAME=value`. */
  assignments: Chain<string>;
  /** Where earlier `cd`s in the line have led, or '.'. */
  dir: string;
  /** The commands of the line that must have succeeded for this one to start. */
  after: Chain<SimpleCommand>;
  stdin?: Printed;
  stdout?: Printed;
  /** The command before it in its pipeline. */
  pipedFrom?: SimpleCommand;
  /** The wrapper or shell that starts it. */
  wrapper?: SimpleCommand;
  /** For a command behind a runner: the one of the line that it is behind, and whether it runs in a container or on another machine. */
  runner?: SimpleCommand;
  isElsewhere?: boolean;
  /** The parts of the line around it that may not run: what follows `||` or a condition's `&&`, a branch, or a body. */
  branches?: Chain<object>;
  /** `xargs` or `find` gives it further operands. */
  isFed?: boolean;
}

export interface FileRedirect {
  mode: 'read' | 'write' | 'append';
  file: string;
  /** What is written to it. */
  printed?: Printed;
}

export interface Flag {
  text: string;
  /** Its place in the command's words. */
  at: number;
  /** The flag without its value. Of a cluster, the last letter. */
  name: string;
  /** The single flags that a cluster stands for. */
  letters: string[];
  values: string[];
  /** The word after it, where that is or may be its value. */
  next?: Operand;
}

export interface Operand {
  text: string;
  at: number;
  /** The flag whose value it is, by the program's row. */
  flag?: string;
  /** The word follows a flag that may or may not take a value, so a pattern accepts both readings. */
  mayBeValue?: boolean;
}

/** The flag whose value an operand is beyond doubt. */
export function owningFlag({ flag, mayBeValue }: Operand): string | undefined {
  return mayBeValue ? undefined : flag;
}

export function redirectMode(operator: string): FileRedirect['mode'] {
  if (operator.endsWith('>>')) return 'append';
  return operator.includes('>') ? 'write' : 'read';
}

export function isAssignment(word: string): boolean {
  return word.includes('=') && /^[A-Za-z_]\w*=/.test(word);
}

export function changesDir({ row }: SimpleCommand): boolean {
  return row.changesDir !== undefined;
}
