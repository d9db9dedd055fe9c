/** All that hookify knows of a program or of one subcommand. Lists of flags are joined by spaces. */
export interface Program extends ProgramOptions, FileUse {
  /** Its subcommands that have rows of their own. They take its `values` too, unless those are complete. */
  commands?: ProgramTable;
  /** The words that say what it is to do, and not to what. An `allow` pattern that stops at one takes any operands. */
  subcommands?: string[];
  /** Operands that destroy something. Lint warns of an `allow` pattern that takes them. */
  destroys?: string;
  runs?: Runs;
  /** Its first operand may be a script file that it runs. */
  runsFile?: true;
  changesDir?: 'go' | 'push' | 'pop';
  /** PowerShell's other names for a cmdlet. */
  aliases?: string;
}

/** A key holds one name, or several joined by spaces. */
export type ProgramTable = Record<string, Program>;

export interface ProgramOptions {
  /** The flags that take a value, those that take one only if it is glued on as in `-i.bak`, and those that take two. */
  values?: string;
  glued?: string;
  pairs?: string;
  /** No other flag takes a value. Otherwise a command pattern takes the word after a flag both as its value and as an operand. */
  isComplete?: true;
  /** The long flags that take no value, for a program whose other long flags all take one. */
  switches?: string;
  /** `-word` is one option, and not a cluster of letters. */
  wordOptions?: true;
  /** Its long options, of which it takes any start that is unique. */
  abbreviates?: string;
  /** With one of these flags it writes nothing and runs nothing. */
  inert?: string;
}

/** What a program without `does` writes is no Change. */
export interface FileUse {
  does?: Role;
  /** The flags that give its pattern or script. Without one, that is the first operand. */
  script?: string;
  /** For a program that reads with a `script`: the flags whose values are files too. */
  fileValues?: string;
  /** Given no file, it searches its folder: always, or with one of these flags. */
  searches?: true | string;
  /** With one of these it edits its files, appends, or leaves existing files alone. */
  inPlace?: string;
  append?: string;
  keeps?: string;
  /** The flags that name the folder to put files in. */
  into?: string;
  /** It copies what is in a folder, and not the folder itself. */
  copiesContents?: true;
  /** It fills the work tree from git's own objects. */
  checksOut?: true;
  /** For a cmdlet, the parameters that its bare words stand for. */
  positions?: string[];
}

/** `interprets` runs a script that the line holds. What that or `patches` changes is known only afterwards. */
export type Role =
  | 'nothing'
  | 'reads'
  | 'writes'
  | 'edits'
  | 'touches'
  | 'removes'
  | 'copies'
  | 'moves'
  | 'renames'
  | 'links'
  | 'makes-folders'
  | 'interprets'
  | 'patches';

/** How a program runs another command. */
export interface Runs {
  /** Rules always see behind a wrapper or a shell. A runner has an environment of its own, and needs `runners: true`. */
  as: 'wrapper' | 'shell' | 'runner';
  /** How many operands of its own, such as a container's name, stand before the command. */
  operands?: number;
  /** The flag that the command follows. Without that flag it runs none. */
  after?: string;
  /** The flags whose value is the command, as a line. */
  line?: string;
  /** The flags that name the folder to run the command in. */
  chdir?: string;
  /** Its success says nothing of the command's. */
  detached?: true;
  /** It adds operands from its input. */
  feeds?: true;
  /** The command runs in a container or on another machine. */
  isElsewhere?: true;
  /** A shell reads the words again. */
  joins?: true;
  /** The program that the words are given to. */
  starts?: string;
  /** Words that are its own subcommands, and no command to run. */
  except?: string;
  /** An `allow` pattern may stop at the command's own subcommand, as in `uv run pytest`. */
  launches?: true;
}

export function listed(list: string | undefined, word: string): boolean {
  return list !== undefined && ` ${list} `.includes(` ${word} `);
}
