// Programs that run another in an environment of their own. Unlike wrappers, they are seen through only on request.

import { own } from '../../util/json.ts';
import { once } from '../../util/once.ts';
import { shellQuote } from '../../util/shell-quote.ts';
import { tableName } from '../changes/programs.ts';
import type { Rule } from '../rule.ts';
import type { Facts } from '../world.ts';
import { listed } from './options.ts';
import { splitCluster } from './read-arguments.ts';
import { readOptions, valuesOf } from './read-options.ts';
import type { SimpleCommand } from './shell-line.ts';
import { isAssignment } from './shell-line.ts';
import { dirAfter } from './shell-state.ts';

interface Runner {
  /** The flags that take a value, wherever they stand before the command. */
  values?: string;
  /** How many operands of its own, such as a container's name, stand before the command. */
  operands?: number;
  /** The flags whose value is the command, as a line. */
  script?: string;
  /** The command runs in a container or on another machine. */
  isElsewhere?: boolean;
  /** A shell reads the words again. */
  joins?: boolean;
  /** The program that the words are given to. */
  starts?: string;
}

const NODE = '-p --package -w --workspace --prefix -C --dir -F --filter --cwd';
const PYTHON =
  '-p --python -w --with --from --spec --group --extra --package --project --directory --env-file -n --name -e --env';
const CONTAINER =
  '-e -u -w -v -p -f -l -m -H -c --env --env-file --user --workdir --volume --publish --file --name --network --entrypoint --platform --mount --label --memory --cpus --profile --project-name --project-directory --context --host --index --add-host --gpus --pull';
const CONTAINERS: Runner = { values: CONTAINER, operands: 1, isElsewhere: true };

/** By program and subcommands. The longest that fits counts. */
const runners = once(
  (): Record<string, Runner> => ({
    ...rows('npx,pnpx,bunx,bun x,npm exec,npm x,pnpm exec,pnpm dlx,yarn exec,yarn dlx', {
      values: NODE,
      script: '-c --call',
    }),
    ...rows('pnpm,yarn,bun,yarn run,bun run', { values: NODE.replace('-w ', '') }),
    'yarn workspace': { operands: 1, starts: 'yarn' },
    'yarn workspaces foreach': { values: '-j --jobs --include --exclude --from', starts: 'yarn' },
    'yarn workspaces': { starts: 'yarn' },
    ...rows('uvx,uv run,uv tool run,poetry run,pipenv run,pipx run,pdm run,hatch run,rye run,pixi run,conda run', {
      values: PYTHON,
    }),
    ...rows('coverage run,python -m,py -m', { values: '--source --rcfile' }),
    ...rows('bundle exec,composer exec,rtk,rtk proxy,cross-env,c8,nyc,xvfb-run,op run,doppler run,railway run', {}),
    'rtk test': { joins: true },
    ...rows('dotenv,dotenvx run,env-cmd', { values: '-e -f -c -v --env-file' }),
    ...rows('direnv exec,aws-vault exec', { operands: 1 }),
    ...rows('mise exec,mise x,asdf exec,devbox run,nix develop', {}),
    'nix-shell': { values: '-p', script: '--run --command' },
    ...Object.assign(
      {},
      ...[
        'docker',
        'podman',
        'nerdctl',
        'docker container',
        'docker compose',
        'podman compose',
        'docker-compose',
        'podman-compose',
      ].map((tool) => rows(`${tool} exec,${tool} run`, CONTAINERS)),
    ),
    ...rows('kubectl exec,oc exec', { ...CONTAINERS, values: '-n -c --namespace --container --context --kubeconfig' }),
    ssh: {
      values: '-b -c -D -E -e -F -I -i -J -L -l -m -O -o -p -R -S -W',
      operands: 1,
      isElsewhere: true,
      joins: true,
    },
    wsl: { values: '-d -u --distribution --user --cd', isElsewhere: true },
    ...rows('heroku run,ddev exec,devcontainer exec,sail', {
      values: '-a -s --app --workspace-folder',
      isElsewhere: true,
    }),
    ...rows('vagrant ssh,fly ssh console,flyctl ssh console', {
      values: '-a --app',
      script: '-c -C --command',
      isElsewhere: true,
    }),
  }),
);

/** After a package manager's bare name, these are its own subcommands and no program. */
const OWN_SUBCOMMAND = /^(?:add|install|i|remove|rm|update|up|link|ln|unlink|patch|test|env|init|publish|ls|list)$/;
const MOST_SUBCOMMANDS = 3;
const DEEPEST = 4;

function rows(names: string, runner: Runner): Record<string, Runner> {
  return Object.fromEntries(names.split(',').map((name) => [name, runner]));
}

/** The commands, each followed by those that it runs behind a runner. */
export function withRunners(commands: readonly SimpleCommand[], facts: Facts, depth = 0): SimpleCommand[] {
  return commands.flatMap((command) => {
    const inner = depth < DEEPEST ? lineBehind(command) : undefined;
    if (!inner) return command;
    const isElsewhere = command.isElsewhere || inner.isElsewhere;
    const placed = facts.parseShell(inner.text).commands.map(
      (each): SimpleCommand => ({
        ...each,
        dir: each.dir === '.' ? command.dir : dirAfter(command.dir, each.dir),
        assignments: each.assignments ?? command.assignments,
        after: command.after,
        stdin: each.stdin ?? command.stdin,
        runner: command.runner ?? command,
        isElsewhere,
      }),
    );
    return [command, ...withRunners(placed, facts, depth + 1)];
  });
}

function lineBehind({ program, words, stdin }: SimpleCommand): { text: string; isElsewhere?: boolean } | undefined {
  const found = findRunner(tableName(program), words);
  if (!found) return undefined;
  const { runner, rest } = found;
  const { isElsewhere, starts } = runner;
  const [script] = valuesOf(readOptions(rest.slice(0, 6), `${runner.values} ${runner.script}`), runner.script);
  const inner = commandWords(runner, rest);
  if (script !== undefined && (inner.length === 0 || inner[0] === script || isElsewhere))
    return { text: script, isElsewhere };
  const [first, ...others] = inner;
  if (first === undefined) return runner.joins && stdin ? { text: stdin.text, isElsewhere } : undefined;
  if (runner.joins) return { text: inner.join(' '), isElsewhere };
  if (found.isBare && OWN_SUBCOMMAND.test(first)) return undefined;
  const named = [...(starts ? [starts] : []), first.replace(/(?<=.)@[^/]*$/, ''), ...others];
  return {
    text: named
      .map((word) =>
        isAssignment(word) ? word.replace(/=(.*)/s, (_, value) => `=${shellQuote(value)}`) : shellQuote(word),
      )
      .join(' '),
    isElsewhere,
  };
}

function findRunner(program: string, words: string[]): { runner: Runner; rest: string[]; isBare: boolean } | undefined {
  const bare = own(runners(), program);
  let found = bare && { runner: bare, rest: words, isBare: ['pnpm', 'yarn', 'bun'].includes(program) };
  let [name, rest] = [program, words];
  for (let i = 0; i < MOST_SUBCOMMANDS && rest.length > 0; i++) {
    const isModule = rest[0] === '-m' && program.startsWith('py');
    const [next, ...others] = isModule
      ? rest
      : afterOptions(rest, `${CONTAINER} ${NODE.replace('-w ', '')} -n --namespace --kubeconfig --directory --project`);
    [name, rest] = [`${name} ${next}`, others];
    const runner = own(runners(), name);
    if (runner) found = { runner, rest, isBare: false };
  }
  return found;
}

function commandWords({ values, operands = 0 }: Runner, words: string[]): string[] {
  let rest = words;
  for (let i = 0; i < operands; i++) rest = afterOptions(rest, values).slice(1);
  // In `mise exec node@22 -- npm test`, what stands before the `--` names versions.
  const end = rest.indexOf('--');
  return afterOptions(
    end > 0 && rest.slice(0, end).every((word) => /^[\w-]+@[\w.]+$/.test(word)) ? rest.slice(end) : rest,
    values,
  );
}

function afterOptions(words: string[], values: string | undefined): string[] {
  let at = 0;
  for (let word = words[at]; word?.startsWith('-'); word = words[at]) {
    const { letters, glued } = splitCluster(word, values);
    at += !glued && listed(values, letters.at(-1) ?? word) ? 2 : 1;
    if (word === '--') break;
  }
  return words.slice(at);
}

/** The commands that a rule's patterns are tried on. */
export function seenBy({ rule, facts }: { rule: Rule; facts: Facts }, commands: SimpleCommand[]): SimpleCommand[] {
  return rule.runners && rule.action !== 'allow' ? withRunners(commands, facts) : commands;
}
