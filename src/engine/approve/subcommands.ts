// Which words say what a program is to do, and not what it is to do it to.

import { own } from '../../util/json.ts';
import { once } from '../../util/once.ts';
import { each, listed } from '../shell/options.ts';
import { programName } from '../shell/read-arguments.ts';
import { wildcardMatch } from '../wildcard.ts';

const SCRIPT_RUNNER = ['*', 'run|run-script *', 'config|cache|store|pm *', 'workspace * *', 'workspace * run *'];
const CONTAINERS = ['*', 'compose|container|image|volume|network|system|buildx|builder|context|manifest *'];
const TERRAFORM = ['*', 'state|workspace|providers *'];
const PYTHON_PROJECT = ['*', 'pip|tool|python|env|cache|self *'];
const CLOUD_VERBS = 'list|describe|show|get-*|read';

/** The subcommands of each program, in the words of a command pattern. */
const subcommands = once(
  (): Record<string, string[]> => ({
    git: [
      '*',
      'stash|remote|worktree|submodule|bisect|notes|lfs|sparse-checkout|maintenance *',
      'reflog show|list',
      'config get|list',
    ],
    gh: ['*', 'pr|issue|repo|run|workflow|release|gist|label|search|auth|cache|project|secret|variable|config *'],
    glab: ['*', 'mr|issue|repo|ci|release|label|auth *'],
    ...each('npm pnpm yarn', SCRIPT_RUNNER),
    bun: ['test|install|i|add|remove|update|build|outdated|run', 'run|pm *'],
    deno: ['test|lint|fmt|check|bench|doc|info|install|add|run|task', 'task *'],
    ...each('docker podman nerdctl', CONTAINERS),
    ...each('kubectl oc', ['*', 'config|rollout|auth|top *']),
    helm: ['*', 'repo|get|show|search|dependency *'],
    ...each('terraform tofu terragrunt', TERRAFORM),
    ...each('uv poetry pdm hatch pipenv conda', PYTHON_PROJECT),
    go: ['*', 'mod|work|tool *'],
    cargo: ['*', 'nextest|insta *'],
    dotnet: [
      'build|test|run|restore|format|clean|publish|pack|list|add|new|watch',
      'ef|tool *',
      'ef migrations|database *',
    ],
    aws: ['*', '* *'],
    ...each('gcloud az', [`* ${CLOUD_VERBS}`, `* * ${CLOUD_VERBS}`, `* * * ${CLOUD_VERBS}`]),
    ...each('composer mise turbo', ['*', 'run *']),
    ...each('prisma', ['*', 'migrate|db *']),
    ...each('docker-compose podman-compose hg svn jj pip pip3 pipx gem bundle rails mix swift flutter dart zig bazel', [
      '*',
    ]),
    ...each('brew apt apt-get dnf systemctl rustup ruff biome playwright next ng pre-commit golangci-lint alembic', [
      '*',
    ]),
    vitest: ['run|watch|related|bench|list'],
    vite: ['build|dev|preview'],
    ...each('python python3', ['manage.py|./manage.py *']),
    php: ['artisan *'],
  }),
);

/** The words after which the next one names another program. `-m` is Python's. */
const launchers = once(
  (): Record<string, string[]> => ({
    ...each('npx bunx pnpx uvx', ['']),
    ...each('npm pnpm yarn', ['exec', 'dlx']),
    ...each('uv poetry pdm hatch pipenv pipx', ['run']),
    bun: ['x'],
    bundle: ['exec'],
    ...each('python python3 py', ['-m']),
  }),
);

/** The options that take a value and may stand before a subcommand. After any other, the next word may be the subcommand. */
const leadingOptions = once(
  (): Record<string, string> => ({
    npm: '--prefix -w --workspace',
    pnpm: '-C --dir -F --filter',
    ...each('yarn bun', '--cwd --filter'),
    ...each('kubectl oc helm', '--context --kube-context --kubeconfig -n --namespace'),
    ...each('docker podman docker-compose', '--context -f --file -p --project-name --profile --env-file'),
    ...each('uv poetry', '--directory --project --with --group --extra --package'),
    ...each('aws gcloud az', '--profile --region --project --subscription --output'),
    ...each('gh glab', '-R --repo'),
    ...each('go cargo', '-C'),
  }),
);

export function isLeadingOption(program: string, flag: string): boolean {
  return listed(own(leadingOptions(), program), flag);
}

/** Whether these words, after the program, name a subcommand of it and nothing more. */
export function isSubcommand(program: string, words: readonly string[]): boolean {
  if (words.length === 0) return true;
  const launches = (launcher: string): boolean => {
    const [launched, ...rest] = launcher ? words.slice(1) : words;
    return launched !== undefined && (!launcher || launcher === words[0]) && isSubcommand(programName(launched), rest);
  };
  const names = (subcommand: string): boolean => {
    const parts = subcommand.split(' ');
    const fits = (part: string, i: number): boolean =>
      part.split('|').some((name) => wildcardMatch(name, words[i] ?? ''));
    return parts.length === words.length && parts.every(fits);
  };
  return (own(subcommands(), program) ?? []).some(names) || (own(launchers(), program) ?? []).some(launches);
}
