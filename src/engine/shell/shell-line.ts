import type { Chain } from '../../util/chain.ts';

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
}

export interface SimpleCommand {
  text: string;
  /** The program as written, with any folder before it. */
  path: string;
  /** Its base name, in lower case, without `.exe`. */
  program: string;
  /** Each flag as written, and each letter of a cluster as a flag of its own. */
  flags: Flag[];
  operands: Operand[];
  redirects: FileRedirect[];
  /** The variables that the line sets for it, as `NAME=value`. */
  assignments: Chain<string>;
  /** Where earlier `cd`s in the line have led, or '.'. */
  dir: string;
  /** The commands of the line that must have succeeded for this one to start. */
  after: Chain<SimpleCommand>;
}

export interface FileRedirect {
  mode: 'read' | 'write' | 'append';
  file: string;
}

export interface Flag {
  text: string;
  /** The single flags that a cluster stands for. */
  letters: string[];
  /** The word after it, where that is or may be its value. */
  next?: Operand;
}

export interface Operand {
  text: string;
  /** The flag whose value it is known to be. */
  flag?: string;
  /** It follows a flag that may or may not take a value. */
  mayBeValue?: boolean;
}

export function redirectMode(operator: string): FileRedirect['mode'] {
  if (operator.endsWith('>>')) return 'append';
  return operator.includes('>') ? 'write' : 'read';
}

export function isAssignment(word: string): boolean {
  return word.includes('=') && /^[A-Za-z_]\w*=/.test(word);
}

export function changesDir({ program }: SimpleCommand): boolean {
  return program === 'cd' || program === 'pushd' || program === 'popd';
}
