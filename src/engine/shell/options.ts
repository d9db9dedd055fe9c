// What is known of programs' options. Elsewhere the word after a flag counts both as its value and as an operand.

/** The flags that take a value, by program or git subcommand. No other flag of these takes one. */
export const VALUE_FLAGS: Record<string, string> = {
  git: '-C -c --git-dir --work-tree --namespace --config-env',
  'git branch': '-u --set-upstream-to --sort --format --points-at',
  'git checkout': '-b -B --orphan --pathspec-from-file',
  'git clean': '-e --exclude',
  'git commit': '-m -F -C -c -t --message --file --author --date --fixup --squash --template --trailer',
  'git merge': '-m -F -s -X --message --file --strategy --strategy-option',
  'git push': '-o --push-option --repo --receive-pack --exec',
  'git rebase': '-s -X -x --onto --exec --strategy --strategy-option',
  'git reset': '--pathspec-from-file',
  'git restore': '-s --source --pathspec-from-file',
  'git stash': '-m --message --pathspec-from-file',
  'git switch': '-c -C --create --force-create --orphan',
  'git tag': '-m -F -u --message --file --local-user --sort --format',
  'git worktree': '-b -B --reason --expire',
  chmod: '',
  find: '-name -iname -path -ipath -wholename -regex -iregex -lname -type -newer -samefile -perm -user -group -size -mtime -mmin -maxdepth -mindepth -printf -fprint',
  rm: '',
};

/** Flags that take no value in any common program. */
export const SWITCH = /^--(?:no-.*|force|verbose|quiet|silent|global|yes|all|recursive|dry-run)$/;

/** Programs whose `-word` is one option and not a cluster of letters. */
export const WORD_OPTIONS = /^(?:find|go|java|javac|gcc|clang|terraform|tofu|terragrunt|openssl|ffmpeg|xcodebuild)$/;

/** The flags of `find` that start another command. */
export const FIND_ACTION = /^-(?:exec|ok)(?:dir)?$/;

/** Programs whose first operand is a pattern or a script, and not a file. */
export const PATTERN_FIRST = /^(?:[ef]?grep|rg|ag|sed|g?awk|jq|yq)$/;

export interface Wrapper {
  /** Its flags that take a value. */
  values?: string;
  /** How many operands of its own stand before the command. */
  operands?: number;
  /** Flags with which it describes the command and does not run it. */
  inert?: string;
  /** Its success says nothing of the command's. */
  detached?: boolean;
  /** Its flags that name the folder to run the command in. */
  chdir?: string;
}

/** Programs that run the rest of their arguments as a command. */
export const WRAPPERS: Record<string, Wrapper> = {
  builtin: {},
  busybox: {},
  caffeinate: { values: '-t -w' },
  command: { inert: '-v -V' },
  doas: { values: '-u -C' },
  env: { values: '-u -C --unset --chdir', chdir: '-C --chdir' },
  exec: { values: '-a' },
  ionice: { values: '-c -n --class --classdata' },
  nice: { values: '-n --adjustment' },
  nohup: {},
  setsid: { detached: true },
  stdbuf: { values: '-i -o -e' },
  sudo: {
    values: '-u -g -h -p -C -D -R -r -t -T -U --user --group --host --prompt --chdir',
    inert: '-l --list',
    chdir: '-D --chdir',
  },
  time: { values: '-f -o --format --output' },
  timeout: { values: '-s -k --signal --kill-after', operands: 1 },
  watch: { values: '-n --interval', detached: true },
  xargs: {
    values: '-a -d -E -I -J -L -n -P -s --arg-file --delimiter --max-args --max-procs --max-chars',
    detached: true,
  },
};

export function listed(list: string | undefined, flag: string): boolean {
  return list !== undefined && ` ${list} `.includes(` ${flag} `);
}

/** The same row of a table for several programs. */
export function each<T>(programs: string, row: T, prefix = ''): Record<string, T> {
  const rows: Record<string, T> = {};
  for (const program of programs.split(' ')) rows[prefix + program] = row;
  return rows;
}
