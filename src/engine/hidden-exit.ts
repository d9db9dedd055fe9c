import { safeExcerpt } from '../util/scrub.ts';
import { partsOfField } from './history.ts';
import { type PastCommand, pastCommands } from './history-fields.ts';
import type { MatchContext } from './match-context.ts';
import { allConditions, type Condition } from './rule.ts';
import { filledIn } from './slots.ts';
import { findPastCommand } from './test-condition.ts';
import { mayRunTests, runsTests } from './tests/test-commands.ts';
import { testStatus } from './tests/test-status.ts';

/** Why a command that Claude ran did not satisfy the rule, where the line that ran it hid its exit code. */
export function describeHiddenExit(context: MatchContext): string {
  const { unless = [] } = context.rule;
  const wanted = allConditions(context.rule).filter((each) => Boolean(each.negated) !== unless.includes(each));
  const attempts = wanted.map((condition) => lastAttempt(condition, context));
  const hidden = [...attempts, lastTestRun(context)].find((past) => past?.isHidden);
  if (!hidden) return '';
  const line = safeExcerpt(hidden.command.text, 200);
  return `\`${line}\` ran, but its exit code was hidden, as by a pipe or a \`;\`, so it does not count. Run it alone in the foreground, or start the line with \`set -o pipefail;\` and join its commands with \`&&\`.`;
}

function lastAttempt(written: Condition, context: MatchContext): PastCommand | undefined {
  const condition = filledIn(written, context);
  const [span, kind] = partsOfField(written.field);
  if (condition?.operator !== 'runs' || kind !== 'commands' || findPastCommand(condition.texts, condition, context))
    return undefined;
  return findPastCommand(condition.texts, { ...condition, field: `${span}.attempts` }, context);
}

function lastTestRun(context: MatchContext): PastCommand | undefined {
  const isAsked = allConditions(context.rule).some(({ field }) => field === 'tests.status');
  if (!isAsked || testStatus(context) === 'passed') return undefined;
  for (const past of pastCommands('since_edit.attempts', context, (line) => mayRunTests(line, context.facts)))
    if (runsTests(past.command, past.where) === 'yes') return past;
  return undefined;
}
