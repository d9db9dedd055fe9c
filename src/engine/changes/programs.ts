// What each program does to the files that it is given. What any other program writes is no Change.

import { each } from '../shell/options.ts';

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
  /** It runs a script that the line holds, or applies a patch: what it changes is known only afterwards. */
  | 'interprets'
  | 'patches';

/** Lists of flags are joined by spaces. */
export interface Program {
  does: Role;
  /** The flags that take a value, and those that take one only if it is glued on. */
  values?: string;
  glued?: string;
  /** The flags that take two. */
  pairs?: string;
  /** The flags that give its pattern or script. Without one, that is the first operand. */
  script?: string;
  /** With one of these it edits its files, appends, leaves existing files alone, or does nothing. */
  inPlace?: string;
  append?: string;
  keeps?: string;
  inert?: string;
  /** The flags that name the folder to put files in. */
  into?: string;
  /** For a PowerShell cmdlet, the parameters that its bare words stand for. */
  positions?: string[];
}

const TARGET = { values: '-t -S --target-directory --suffix', into: '-t --target-directory' };
const KEEPS = '-n --no-clobber';
const CONTEXT = '-A -B -C -m --after-context --before-context --context --max-count';

export const PROGRAMS: Record<string, Program> = {
  ...each(
    ': [ true false test echo printf cd pushd popd pwd ls wc tr stat file du which date sleep set export read exit',
    { does: 'nothing' },
  ),
  ...each('basename dirname realpath seq chmod rmdir mktemp find fd tree get-childitem write-output', {
    does: 'nothing',
  }),
  ...each('cat tac nl rev less more bat zcat strings base64 cmp comm paste column source .', { does: 'reads' }),
  ...each('head tail', { does: 'reads', values: '-n -c --lines --bytes' }),
  ...each('xxd od hexdump', { does: 'reads', values: '-l -s -n -N -t -A' }),
  ...each('sort uniq cut', { does: 'reads', values: '-k -t -f -o' }),
  diff: { does: 'reads', values: '-U -x --exclude --label' },
  ...each('grep egrep fgrep', {
    does: 'reads',
    values: `-e -f --regexp --file --include --exclude --exclude-dir ${CONTEXT}`,
    script: '-e -f --regexp --file',
  }),
  ...each('rg ag', {
    does: 'reads',
    values: `-e -f -g -t -T -r --regexp --file --glob --type --type-not --replace --max-depth --iglob --color --colors -M --max-columns --sort --sortr -j --threads -E --encoding --max-filesize --ignore-file ${CONTEXT}`,
    script: '-e -f --regexp --file',
    inert: '--files',
  }),
  ...each('sed gsed', {
    does: 'reads',
    values: '-e -f --expression --file',
    glued: '-i',
    script: '-e -f --expression --file',
    inPlace: '-i --in-place',
  }),
  ...each('awk gawk mawk', { does: 'reads', values: '-F -v -f -i', script: '-f', inPlace: '-i' }),
  jq: { does: 'reads', values: '-f --from-file --indent', pairs: '--arg --argjson', script: '-f --from-file' },
  yq: { does: 'reads', values: '-o -p --from-file', script: '--from-file', inPlace: '-i --inplace' },

  ...each('tee sponge', { does: 'writes', append: '-a --append' }),
  dd: { does: 'writes' },
  truncate: { does: 'edits', values: '-s -r --size --reference' },
  touch: { does: 'touches', values: '-d -r -t --date --reference' },
  ...each('rm unlink', { does: 'removes' }),
  cp: { does: 'copies', ...TARGET, keeps: KEEPS },
  install: { does: 'copies', ...TARGET, values: `${TARGET.values} -m -o -g --mode`, inert: '-d --directory' },
  mv: { does: 'moves', ...TARGET, keeps: KEEPS },
  ln: { does: 'links', ...TARGET },
  mkdir: { does: 'makes-folders', values: '-m --mode' },

  ...each('python py', { does: 'interprets', values: '-c -m -W -X', script: '-c', inert: '-m -V --version' }),
  ...each('node bun tsx', {
    does: 'interprets',
    values: '-e -p -r --eval --print --require --import --input-type',
    script: '-e -p --eval --print',
    inert: '-v --version --test',
  }),
  ...each('perl ruby', {
    does: 'interprets',
    values: '-e -E -I -M -r',
    glued: '-i',
    script: '-e -E',
    inPlace: '-i',
    inert: '-v -c --version',
  }),
  php: { does: 'interprets', values: '-r -d', script: '-r', inert: '-v -l' },
  ...each('patch ed ex', { does: 'patches', inert: '--dry-run' }),

  'git mv': { does: 'moves', inert: '-n --dry-run' },
  'git rm': { does: 'removes', inert: '-n --dry-run --cached' },
  'git apply': { does: 'patches', inert: '--check --cached --stat --numstat --summary' },
  ...each('status diff log show grep ls-files rev-parse branch add commit push fetch', { does: 'nothing' }, 'git '),

  'get-content': { does: 'reads', positions: ['path'] },
  'select-string': { does: 'reads', positions: ['pattern', 'path'] },
  'set-content': { does: 'writes', positions: ['path', 'value'] },
  'add-content': { does: 'writes', positions: ['path', 'value'], append: 'path' },
  ...each('out-file tee-object', { does: 'writes', positions: ['path'], append: 'append' }),
  'clear-content': { does: 'edits', positions: ['path'] },
  'new-item': { does: 'touches', positions: ['path'] },
  'remove-item': { does: 'removes', positions: ['path'] },
  'copy-item': { does: 'copies', positions: ['path', 'destination'] },
  'move-item': { does: 'moves', positions: ['path', 'destination'] },
  'rename-item': { does: 'renames', positions: ['path', 'destination'] },
};

/** The name that a program has in the table: `python3.12` is `python`. */
export function tableName(program: string): string {
  return program.startsWith('python') ? 'python' : program;
}
