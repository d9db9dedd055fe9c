// Programs that run another in an environment of their own. Unlike wrappers, they are seen through only on request.

import { shellQuote } from '../../util/shell-quote.ts';
import { listed } from '../programs/program.ts';
import type { Rule } from '../rule.ts';
import type { Facts } from '../world.ts';
import { hasOption } from './read-arguments.ts';
import type { SimpleCommand } from './shell-line.ts';
import { dirAfter } from './shell-state.ts';

const DEEPEST = 4;

/** The commands, each followed by those that it runs behind a runner. */
export function withRunners(commands: readonly SimpleCommand[], facts: Facts, depth = 0): SimpleCommand[] {
  return commands.flatMap((command) => {
    const line = depth < DEEPEST ? lineBehind(command) : undefined;
    if (line === undefined) return command;
    const isElsewhere = command.isElsewhere || command.row.runs?.isElsewhere;
    const placed = facts.parseShell(line).commands.map(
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

function lineBehind(command: SimpleCommand): string | undefined {
  const {
    row: { runs },
    words,
    end,
    stdin,
  } = command;
  if (runs?.as !== 'runner' || (runs.after && !hasOption(command, runs.after))) return undefined;
  // A flag that holds the line may follow the name of a machine, as in `vagrant ssh web -c make`.
  const last = runs.isElsewhere ? words.length : end;
  const flag = command.flags.find(({ name, at }) => at < last && listed(runs.line, name));
  if (flag) return flag.values[0] ?? flag.next?.text;

  // In `mise exec node@22 -- npm test`, what stands before the `--` names versions.
  const dashes = words.indexOf('--', end);
  const hasVersions = dashes > end && words.slice(end, dashes).every((word) => /^[\w-]+@[\w.]+$/.test(word));
  const [first, ...others] = words.slice(hasVersions ? dashes + 1 : end);
  if (first === undefined) return runs.joins && stdin?.text;
  if (runs.joins) return [first, ...others].join(' ');
  if (listed(runs.except, first)) return undefined;
  const quoted = (word: string): string =>
    word.replace(/^([A-Za-z_]\w*=)?(.*)/s, (_, name = '', value) => name + shellQuote(value));
  return [...(runs.starts ? [runs.starts] : []), first.replace(/(?<=.)@[^/]*$/, ''), ...others].map(quoted).join(' ');
}

/** The commands that a rule's patterns are tried on. */
export function seenBy({ rule, facts }: { rule: Rule; facts: Facts }, commands: SimpleCommand[]): SimpleCommand[] {
  return rule.runners && rule.action !== 'allow' ? withRunners(commands, facts) : commands;
}
