// The one table of programs: their options and subcommands, what they read and write, and what they run.

import { once, rememberingFor } from '../../util/once.ts';
import type { Program, ProgramTable, Runs } from './program.ts';

const wrapper = (values?: string, runs?: Partial<Runs>): Program => ({ values, runs: { as: 'wrapper', ...runs } });
const runner = (values?: string, runs?: Partial<Runs>): Program => ({ values, runs: { as: 'runner', ...runs } });
const remote = (values: string, runs?: Partial<Runs>): Program => runner(values, { isElsewhere: true, ...runs });

const ANY = ['*'];
const COPYING = { values: '-t -S --target-directory --suffix', into: '-t --target-directory' };
const CONTEXT = '-A -B -C -m --after-context --before-context --context --max-count';
const PATTERN = '-e -f --regexp --file';

const FILE_TOOLS: ProgramTable = {
  ': [ true false test echo printf pwd ls wc tr stat file du which date sleep set export read exit': {
    does: 'nothing',
  },
  'basename dirname realpath seq rmdir mktemp fd tree': { does: 'nothing' },
  chmod: { does: 'nothing', isComplete: true },
  find: {
    does: 'nothing',
    values:
      '-name -iname -path -ipath -wholename -regex -iregex -lname -type -newer -samefile -perm -user -group -size -mtime -mmin -maxdepth -mindepth -printf -fprint',
    isComplete: true,
    wordOptions: true,
  },
  'cd chdir': { does: 'nothing', changesDir: 'go' },
  'pushd push-location': { does: 'nothing', changesDir: 'push' },
  'popd pop-location': { does: 'nothing', changesDir: 'pop' },

  'cat tac nl rev less more bat zcat strings base64 cmp comm paste column': { does: 'reads' },
  'source .': { does: 'reads', runsFile: true },
  'head tail': { does: 'reads', values: '-n -c --lines --bytes' },
  'xxd od hexdump': { does: 'reads', values: '-l -s -n -N -t -A' },
  'sort uniq cut': { does: 'reads', values: '-k -t -f -o' },
  diff: { does: 'reads', values: '-U -x --exclude --label' },
  'grep egrep fgrep': {
    does: 'reads',
    values: `${PATTERN} ${CONTEXT} -d -D --include --exclude --exclude-dir --exclude-from --label`,
    script: PATTERN,
    fileValues: '-f --file --include',
    searches: '-r -R --recursive',
  },
  'rg ag': {
    does: 'reads',
    values: `${PATTERN} ${CONTEXT} -g -t -T -r -M -j -E -d --glob --iglob --type --type-not --type-add --replace --max-depth --color --colors --max-columns --sort --sortr --threads --encoding --max-filesize --ignore-file`,
    script: PATTERN,
    fileValues: '-f --file -g --glob --iglob',
    searches: true,
    inert: '--files',
  },
  sed: {
    does: 'reads',
    values: '-e -f --expression --file',
    glued: '-i -I',
    script: '-e -f --expression --file',
    fileValues: '-f --file',
    inPlace: '-i -I --in-place',
  },
  'awk mawk': { does: 'reads', values: '-F -v -f -i', script: '-f', fileValues: '-f', inPlace: '-i' },
  jq: {
    does: 'reads',
    values: '-f --from-file --indent',
    pairs: '--arg --argjson --rawfile --slurpfile',
    script: '-f --from-file',
    fileValues: '-f --from-file --rawfile --slurpfile',
  },
  yq: {
    does: 'reads',
    values: '-o -p -I --indent --from-file',
    script: '--from-file',
    fileValues: '--from-file',
    inPlace: '-i --inplace',
  },

  'tee sponge': { does: 'writes', append: '-a --append' },
  dd: { does: 'writes' },
  truncate: { does: 'edits', values: '-s -r --size --reference' },
  touch: { does: 'touches', values: '-d -r -t --date --reference' },
  rm: { does: 'removes', isComplete: true },
  'unlink trash trash-put': { does: 'removes' },
  cp: { does: 'copies', ...COPYING, keeps: '-n --no-clobber' },
  ditto: { does: 'copies', values: '--arch --bom', copiesContents: true },
  install: { does: 'copies', ...COPYING, values: `${COPYING.values} -m -o -g --mode`, inert: '-d --directory' },
  mv: { does: 'moves', ...COPYING, keeps: '-n --no-clobber' },
  ln: { does: 'links', ...COPYING },
  mkdir: { does: 'makes-folders', values: '-m --mode' },
  'patch ed ex': { does: 'patches', inert: '--dry-run' },
};

const CMDLETS: ProgramTable = {
  'get-childitem': { does: 'nothing', aliases: 'ls dir gci' },
  'write-output': { does: 'nothing' },
  'set-location': { does: 'nothing', aliases: 'cd chdir sl', changesDir: 'go' },
  'get-content': { does: 'reads', aliases: 'cat gc type', positions: ['path'] },
  'select-string': { does: 'reads', aliases: 'sls', positions: ['pattern', 'path'] },
  'set-content': { does: 'writes', aliases: 'sc', positions: ['path', 'value'] },
  'add-content': { does: 'writes', aliases: 'ac', positions: ['path', 'value'], append: 'path' },
  'out-file': { does: 'writes', positions: ['path'], append: 'append' },
  'tee-object': { does: 'writes', aliases: 'tee', positions: ['path'], append: 'append' },
  'clear-content': { does: 'edits', aliases: 'clc', positions: ['path'] },
  'new-item': { does: 'touches', aliases: 'ni', positions: ['path'] },
  'remove-item': { does: 'removes', aliases: 'rm del erase ri rd rmdir', positions: ['path'] },
  'copy-item': { does: 'copies', aliases: 'cp copy cpi', positions: ['path', 'destination'] },
  'move-item': { does: 'moves', aliases: 'mv move mi', positions: ['path', 'destination'] },
  'rename-item': { does: 'renames', aliases: 'ren rni', positions: ['path', 'destination'] },
  'stop-process': { aliases: 'kill spps' },
  'invoke-expression': { aliases: 'iex' },
  'invoke-webrequest': { aliases: 'iwr' },
  'invoke-restmethod': { aliases: 'irm' },
};

const WRAPPERS: ProgramTable = {
  'sh bash zsh dash ksh ash fish': { runs: { as: 'shell' }, runsFile: true },
  su: { runs: { as: 'shell' } },
  'builtin busybox nohup noglob nocorrect': wrapper(),
  arch: { ...wrapper('-arch -d -e'), wordOptions: true },
  caffeinate: wrapper('-t -w'),
  command: { ...wrapper(), inert: '-v -V' },
  doas: wrapper('-u -C'),
  env: wrapper('-u -C --unset --chdir', { chdir: '-C --chdir' }),
  exec: wrapper('-a'),
  ionice: wrapper('-c -n --class --classdata'),
  nice: wrapper('-n --adjustment'),
  setsid: wrapper('', { detached: true }),
  stdbuf: wrapper('-i -o -e'),
  sudo: {
    ...wrapper('-u -g -h -p -C -D -R -r -t -T -U --user --group --host --prompt --chdir', { chdir: '-D --chdir' }),
    inert: '-l --list',
  },
  time: wrapper('-f -o --format --output'),
  timeout: wrapper('-s -k --signal --kill-after', { operands: 1 }),
  watch: wrapper('-n --interval', { detached: true }),
  xargs: wrapper('-a -d -E -I -J -L -n -P -s --arg-file --delimiter --max-args --max-procs --max-chars', {
    detached: true,
    feeds: true,
  }),
  xcrun: { ...wrapper('-sdk --sdk -toolchain --toolchain'), wordOptions: true, inert: '-f -find --find' },

  'corepack cross-env c8 nyc xvfb-run': runner(),
  rtk: { ...runner(), commands: { proxy: runner(), test: runner('', { joins: true }) } },
  'op doppler railway devbox': { commands: { run: runner() } },
  'dotenv env-cmd': runner('-e -f -c -v --env-file'),
  dotenvx: { commands: { run: runner('-e -f -c -v --env-file') } },
  'direnv aws-vault': { commands: { exec: runner('', { operands: 1 }) } },
  mise: { subcommands: ['*', 'run *'], commands: { 'exec x': runner() } },
  asdf: { commands: { exec: runner() } },
  nix: { commands: { develop: runner() } },
  'nix-shell': runner('-p --run --command', { line: '--run --command' }),
  ssh: remote('-b -c -D -E -e -F -I -i -J -L -l -m -O -o -p -R -S -W', { operands: 1, joins: true }),
  wsl: remote('-d -u --distribution --user --cd'),
  sail: remote(''),
  heroku: { commands: { run: remote('-a -s --app --size') } },
  'ddev devcontainer': { commands: { exec: remote('-s --service --workspace-folder') } },
  vagrant: { commands: { ssh: remote('-c --command', { line: '-c --command' }) } },
  'fly flyctl': {
    commands: { ssh: { commands: { console: remote('-a --app -C --command', { line: '-C --command' }) } } },
  },
};

const complete = (values: string, abbreviates?: string): Program => ({ values, isComplete: true, abbreviates });
const CHECKING_OUT =
  'patch merge ours theirs conflict pathspec-from-file ignore-skip-worktree-bits overlay progress quiet';
const MERGING = '-s -X --strategy --strategy-option';

const GIT: Program = {
  ...complete('-C -c --git-dir --work-tree --namespace --config-env'),
  subcommands: [
    '*',
    'stash|remote|worktree|submodule|bisect|notes|lfs|sparse-checkout|maintenance *',
    'reflog show|list',
    'config get|list',
  ],
  destroys: 'push origin :main',
  commands: {
    'status diff log show ls-files rev-parse': { does: 'nothing' },
    grep: { does: 'reads', values: `-e -f ${CONTEXT}`, script: '-e -f', fileValues: '-f', searches: true },
    add: { does: 'nothing', abbreviates: 'all dry-run force patch update verbose edit interactive intent-to-add' },
    apply: { does: 'patches', inert: '--check --cached --stat --numstat --summary' },
    branch: {
      does: 'nothing',
      ...complete(
        '-u --set-upstream-to --sort --format --points-at',
        'all color column contains copy create-reflog delete edit-description force format list merged move remotes quiet verbose',
      ),
    },
    checkout: {
      ...complete('-b -B --orphan --pathspec-from-file', `${CHECKING_OUT} detach force guess orphan track`),
      checksOut: true,
      destroys: '.',
    },
    clean: complete('-e --exclude', 'dry-run exclude force interactive quiet'),
    commit: {
      does: 'nothing',
      ...complete(
        '-m -F -C -c -t --message --file --author --date --fixup --squash --template --trailer --reuse-message --reedit-message --cleanup --pathspec-from-file',
        'all allow-empty allow-empty-message amend author dry-run edit file fixup message no-edit no-verify verbose verify signoff squash',
      ),
    },
    fetch: { does: 'nothing', abbreviates: 'all dry-run force prune prune-tags tags depth deepen progress' },
    gc: { abbreviates: 'aggressive auto force prune quiet' },
    init: { values: '-b --initial-branch' },
    merge: {
      ...complete(
        `-m -F --message --file ${MERGING}`,
        'abort continue message no-verify no-verify-signatures squash verbose verify verify-signatures',
      ),
      checksOut: true,
    },
    mv: { does: 'moves', inert: '-n --dry-run' },
    'am cherry-pick pull revert': { checksOut: true },
    push: {
      does: 'nothing',
      ...complete(
        '-o --push-option --repo --receive-pack --exec',
        'all atomic delete dry-run follow-tags force force-if-includes force-with-lease mirror no-verify porcelain progress prune push-option set-upstream tags verbose verify',
      ),
      destroys: 'origin +main',
    },
    rebase: {
      ...complete(
        `-x --onto --exec ${MERGING}`,
        'abort continue exec interactive no-verify onto skip signoff stat strategy verbose verify',
      ),
      checksOut: true,
    },
    reflog: { destroys: 'delete REF' },
    remote: { destroys: 'remove origin' },
    reset: {
      ...complete('--pathspec-from-file', 'hard keep merge mixed patch pathspec-from-file quiet soft'),
      checksOut: true,
    },
    restore: {
      ...complete('-s --source --pathspec-from-file', `${CHECKING_OUT} source staged worktree`),
      checksOut: true,
      destroys: '.',
    },
    rm: { does: 'removes', inert: '-n --dry-run --cached', abbreviates: 'cached dry-run force ignore-unmatch quiet' },
    stash: { ...complete('-m --message --pathspec-from-file'), checksOut: true, destroys: 'clear' },
    switch: {
      ...complete(
        '-c -C --create --force-create --orphan',
        'conflict create detach discard-changes force force-create guess merge orphan quiet track',
      ),
      checksOut: true,
    },
    tag: complete(
      '-m -F -u --message --file --local-user --sort --format',
      'annotate delete file force format list message sign sort verify',
    ),
    worktree: { ...complete('-b -B --reason --expire', 'detach dry-run force lock quiet'), destroys: 'remove PATH' },
  },
};

const NODE_INTERPRETER: Program = {
  does: 'interprets',
  values: '-e -r --eval --print --require --import --input-type',
  script: '-e -p --eval --print',
  inert: '-v --version --test',
  runsFile: true,
};
const WORKSPACE = '-C -F --dir --filter --cwd';
const NPX = runner(`${WORKSPACE} -p -w -c --package --workspace --prefix --call`, {
  line: '-c --call',
  launches: true,
});
const PACKAGE_SCRIPTS = ['*', 'run|run-script *', 'config|cache|store|pm *', 'workspace * *', 'workspace * run *'];
/** `pnpm vitest` runs a program, and `pnpm add vitest` does not. */
const BY_NAME = runner(WORKSPACE, {
  except: 'add install i remove rm update up link ln unlink patch test env init publish ls list',
});
const PYTHON_RUN = runner(
  '-p -w -n -e --python --with --from --spec --group --extra --package --project --directory --env-file --name --env',
  { launches: true },
);
const UV_RUN: Program = {
  ...PYTHON_RUN,
  switches:
    '--active --all-extras --all-groups --all-packages --compile-bytecode --dev --exact --frozen --gui-script --inexact --isolated --locked --managed-python --module --native-tls --offline --only-dev --preview --refresh --reinstall --script --upgrade',
};
const PYTHON_PROJECT: Program = {
  subcommands: ['*', 'pip|tool|python|env|cache|self *'],
  commands: { run: PYTHON_RUN },
};

const LANGUAGES: ProgramTable = {
  'node tsx': NODE_INTERPRETER,
  'npx pnpx bunx': NPX,
  npm: { values: '--prefix -w --workspace', subcommands: PACKAGE_SCRIPTS, commands: { 'exec x': NPX } },
  pnpm: {
    ...BY_NAME,
    subcommands: PACKAGE_SCRIPTS,
    commands: { 'exec dlx': { ...NPX, values: `${WORKSPACE} --package` } },
  },
  yarn: {
    ...BY_NAME,
    subcommands: PACKAGE_SCRIPTS,
    commands: {
      'exec dlx': NPX,
      run: runner(),
      workspace: runner('', { operands: 1, starts: 'yarn' }),
      workspaces: {
        ...runner('', { starts: 'yarn' }),
        commands: { foreach: runner('-j --jobs --include --exclude --from', { starts: 'yarn' }) },
      },
    },
  },
  bun: {
    ...NODE_INTERPRETER,
    ...BY_NAME,
    values: `${NODE_INTERPRETER.values} ${WORKSPACE} -p`,
    subcommands: ['test|install|i|add|remove|update|build|outdated|run', 'run|pm *'],
    commands: { x: NPX, run: { ...runner(), runsFile: true } },
  },
  deno: { subcommands: ['test|lint|fmt|check|bench|doc|info|install|add|run|task', 'task *'], runsFile: true },
  'ts-node pwsh powershell': { runsFile: true },
  turbo: { subcommands: ['*', 'run *'] },
  prisma: { subcommands: ['*', 'migrate|db *'] },
  vitest: { subcommands: ['run|watch|related|bench|list'] },
  vite: { subcommands: ['build|dev|preview'] },

  'python py': {
    ...runner('-c -m -W -X', { after: '-m', launches: true }),
    does: 'interprets',
    script: '-c',
    inert: '-m -V --version',
    subcommands: ['manage.py|./manage.py *'],
    runsFile: true,
  },
  uv: {
    ...PYTHON_PROJECT,
    values: '--directory --project',
    commands: { run: UV_RUN, tool: { commands: { run: UV_RUN } } },
  },
  uvx: UV_RUN,
  poetry: { ...PYTHON_PROJECT, values: '-C --directory --project' },
  'pdm hatch pipenv': PYTHON_PROJECT,
  conda: { ...PYTHON_PROJECT, commands: { run: runner(PYTHON_RUN.values) } },
  pipx: { subcommands: ANY, commands: { run: PYTHON_RUN } },
  'rye pixi': { commands: { run: runner(PYTHON_RUN.values) } },
  coverage: { commands: { run: runner('--source --rcfile') } },

  'perl ruby': {
    does: 'interprets',
    values: '-e -E -I -M -r',
    glued: '-i',
    script: '-e -E',
    inPlace: '-i',
    inert: '-v -c --version',
    runsFile: true,
  },
  bundle: { subcommands: ANY, commands: { exec: runner('', { launches: true }) } },
  php: {
    does: 'interprets',
    values: '-r -d',
    script: '-r',
    inert: '-v -l',
    subcommands: ['artisan *'],
    runsFile: true,
  },
  composer: { subcommands: ['*', 'run *'], commands: { exec: runner() } },
  go: { values: '-C', wordOptions: true, subcommands: ['*', 'mod|work|tool *'], runsFile: true },
  cargo: { values: '-C', subcommands: ['*', 'nextest|insta *'] },
  dotnet: {
    subcommands: [
      'build|test|run|restore|format|clean|publish|pack|list|add|new|watch',
      'ef|tool *',
      'ef migrations|database *',
    ],
    runsFile: true,
  },
  'java javac gcc clang openssl ffmpeg xcodebuild': { wordOptions: true },
  'hg svn jj pip pip3 gem rails mix swift flutter dart zig bazel brew apt apt-get dnf systemctl rustup': {
    subcommands: ANY,
  },
  'ruff biome playwright next ng pre-commit golangci-lint alembic': { subcommands: ANY },
};

const IN_CONTAINER: ProgramTable = {
  'exec run': {
    ...remote('-e -u -w -v -p -l -m -h -c -a', { operands: 1 }),
    switches:
      '--build --detach --init --interactive --oom-kill-disable --privileged --publish-all --quiet-pull --read-only --remove-orphans --replace --rm --service-ports --sig-proxy --tty --use-aliases',
  },
};
const COMPOSE: Program = {
  values: '-f -p --file --project-name --project-directory --profile --env-file',
  commands: IN_CONTAINER,
};
const CLUSTER = '-n --namespace --context --kube-context --kubeconfig';
const CLOUD = '--profile --region --project --subscription --output';
const CLOUD_VERBS = 'list|describe|show|get-*|read';

const PULL_REQUEST = `-t -b -F -B -H -a -l -m -p -r -T --title --body --body-file --base --head --milestone --template --recover ${['assignee', 'label', 'project', 'reviewer'].map((name) => `--${name} --add-${name} --remove-${name}`).join(' ')}`;

const SERVICES: ProgramTable = {
  'docker podman nerdctl': {
    values: '-H --host --context',
    subcommands: ['*', 'compose|container|image|volume|network|system|buildx|builder|context|manifest *'],
    destroys: 'volume rm NAME',
    commands: {
      ...IN_CONTAINER,
      compose: COMPOSE,
      container: { commands: IN_CONTAINER, destroys: 'rm NAME' },
      'image volume': { destroys: 'rm NAME' },
      system: { destroys: 'prune' },
    },
  },
  'docker-compose podman-compose': { ...COMPOSE, subcommands: ANY },
  'kubectl oc': {
    values: CLUSTER,
    subcommands: ['*', 'config|rollout|auth|top *'],
    destroys: 'delete namespace NAME',
    commands: {
      exec: { ...remote('-c', { operands: 1 }), switches: '--stdin --tty' },
      'apply create delete replace diff': { values: '-f -k -l -o' },
    },
  },
  helm: { values: CLUSTER, subcommands: ['*', 'repo|get|show|search|dependency *'], destroys: 'uninstall NAME' },
  'terraform tofu terragrunt': {
    wordOptions: true,
    subcommands: ['*', 'state|workspace|providers *'],
    destroys: 'destroy',
    commands: { state: { destroys: 'rm NAME' } },
  },
  aws: { values: CLOUD, subcommands: ['*', '* *'] },
  'gcloud az': { values: CLOUD, subcommands: [`* ${CLOUD_VERBS}`, `* * ${CLOUD_VERBS}`, `* * * ${CLOUD_VERBS}`] },
  gh: {
    values: '-R --repo',
    subcommands: [
      '*',
      'pr|issue|repo|run|workflow|release|gist|label|search|auth|cache|project|secret|variable|config *',
    ],
    destroys: 'repo delete',
    commands: {
      pr: {
        destroys: 'merge',
        commands: {
          checkout: { checksOut: true },
          'create new edit': complete(PULL_REQUEST),
        },
      },
      'repo release issue': { destroys: 'delete' },
    },
  },
  glab: { values: '-R --repo', subcommands: ['*', 'mr|issue|repo|ci|release|label|auth *'] },
  hookify: { values: '--scope --only --tested' },
};

export const PROGRAMS: ProgramTable = { ...FILE_TOOLS, ...CMDLETS, ...WRAPPERS, git: GIT, ...LANGUAGES, ...SERVICES };

/** The GNU tools that Homebrew installs with a `g` before their names. */
const GNU_TOOLS =
  /^g(?=(?:[ef]?grep|awk|sed|find|xargs|cat|tac|head|tail|sort|uniq|cut|diff|tee|dd|truncate|touch|rm|unlink|cp|install|mv|ln|mkdir|patch|chmod|env|nice|nohup|stdbuf|time|timeout)$)/;

/** The name that a program has in the table: `python3.12` is `python`, and `gsed` is `sed`. */
export function tableName(program: string): string {
  if (program.startsWith('python')) return 'python';
  return program.startsWith('g') && program !== 'git' ? program.replace(GNU_TOOLS, '') : program;
}

/** The rows of a table, by each of their names. */
export const rowsOf = rememberingFor((table: ProgramTable) => {
  const index = new Map<string, Program>();
  for (const names in table) for (const name of names.split(' ')) index.set(name, table[names] as Program);
  return index;
});

export function findProgram(name: string, parent?: Program): Program | undefined {
  return parent ? parent.commands && rowsOf(parent.commands).get(name) : rowsOf(PROGRAMS).get(tableName(name));
}

/** A cmdlet's name and its aliases, given any of them. */
export function cmdletNames(name: string): string[] | undefined {
  return cmdletIndex().get(name);
}

const cmdletIndex = once(() => {
  const lists = Object.entries(CMDLETS).flatMap(([name, { aliases }]) =>
    aliases ? [[name, ...aliases.split(' ')]] : [],
  );
  return new Map(lists.flatMap((names) => names.map((name) => [name, names])));
});
