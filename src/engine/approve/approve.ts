// All that `action: allow` can approve is decided in this folder. Every doubt ends in "not approved".

import { newestFirst } from '../../util/chain.ts';
import { changedMatches } from '../changes/changed-matches.ts';
import { matchInRegion } from '../changes/match-text.ts';
import { eachSubject } from '../each-match.ts';
import { type Event, editedFile, lineOf, mainText } from '../event.ts';
import { type Evaluation, giveUp, type Hit, OUT_OF_TIME, passesPrefilter } from '../find-hits.ts';
import { contextFor, type MatchContext } from '../match-context.ts';
import { identity } from '../repeat-limits.ts';
import { isPastThreshold } from '../run-checks.ts';
import type { SelectedRule } from '../select-rules.ts';
import { changesDir, type SimpleCommand } from '../shell/shell-line.ts';
import { toolMatches, wrongTool } from '../tool-matches.ts';
import { pathsCover } from './paths-cover.ts';
import { patternCovers } from './pattern-covers.ts';
import { conditionsSurelyHold, globsSurelyMatch, surelyHolds } from './surely-holds.ts';

/** The commands of the line that a rule covers, or without a line, the call itself. */
type Covered = { parts: (SimpleCommand | Event)[]; why: string };

/** The allow rules that approve the call: each by itself, or for a shell line, all of them between them. */
export async function approve(selected: SelectedRule[], evaluation: Evaluation): Promise<Hit[]> {
  const { event, world, verdict } = evaluation;
  const candidates = selected.filter(
    (each) => each.action === 'allow' && !each.rule.judge && passesPrefilter(each, evaluation),
  );
  const results = world.within(candidates, (each) => cover(each, contextFor(each.rule, event, world.facts)));
  let covering = new Map<SelectedRule, Covered['parts']>();
  for (const [i, each] of candidates.entries()) {
    const result = results[i];
    if (!result) giveUp(each, OUT_OF_TIME, evaluation);
    else if (result.parts.length === 0) verdict.misses.set(each.rule, result);
    else if (isPastThreshold(each, evaluation)) covering.set(each, result.parts);
  }
  const coversCall = (): boolean => {
    const parts = new Set([...covering.values()].flat());
    const commands = (): SimpleCommand[] => world.facts.parseShell(lineOf(event)).commands;
    return parts.has(event) || (parts.size > 0 && commands().every((command) => parts.has(command)));
  };

  if (coversCall()) covering = await withoutUnconfirmed(covering, evaluation);
  if (!coversCall()) {
    for (const { rule } of covering.keys())
      verdict.misses.set(rule, { why: 'the line holds a command that no allow rule covers' });
    return [];
  }
  const match = editedFile(event) ?? mainText(event);
  const speaking = [...covering.keys()].filter(({ rule }) => world.claim(identity(rule)));
  return speaking.map((each) => ({ ...each, kind: 'hit', match, context: contextFor(each.rule, event, world.facts) }));
}

/** A rule with `run` acts when its check fails. A check that could not run has not failed. */
async function withoutUnconfirmed<T>(
  covering: Map<SelectedRule, T>,
  { event, world, verdict }: Evaluation,
): Promise<Map<SelectedRule, T>> {
  const confirmed = new Map(covering);
  for (const each of covering.keys()) {
    if (!each.rule.check) continue;
    const { outcome, output } = await world.runCheck(each.rule, event);
    if (outcome !== 'failed') confirmed.delete(each);
    if (outcome === 'broken')
      verdict.notices.push(`[${each.rule.name}] approves nothing, because its check could not run:\n${output}`);
  }
  return confirmed;
}

function cover({ rule, main }: SelectedRule, context: MatchContext): Covered {
  const { event } = context;
  if (!toolMatches(context)) return refusal(wrongTool(rule));
  if (rule.command || event.shell) return coverCommands(main, context);
  const files = event.field('file_path') ?? [];
  const { paths } = rule;
  if (paths && !(files.length > 0 && files.every((file) => globsSurelyMatch(paths, file, context)))) {
    return refusal('its paths do not cover every file');
  }
  return otherKeysHold(main, context) ? { parts: [event], why: '' } : refusal(OTHER_KEYS_FAIL);
}

const OTHER_KEYS_FAIL = 'its pattern or conditions do not hold for all of the call';

function coverCommands(main: string, context: MatchContext): Covered {
  const { rule, event, facts } = context;
  if (!rule.command || event.shell === 'powershell')
    return refusal('it can approve only bash lines, by their commands');
  const { commands, plain } = facts.parseShell(lineOf(event));
  if (!plain) return refusal('the line has a wrapper, an expansion or other syntax that no rule can approve');

  let why = 'the line has a command, flag or operand that the rule does not name';
  const covered = commands.filter((command) =>
    inEveryFolder(command, commands)?.every((placed) =>
      rule.command?.some((pattern) => {
        const { covered, hint = why } = patternCovers(pattern, placed, context);
        why = hint;
        return covered && pathsCover(pattern, placed, context);
      }),
    ),
  );
  // Where rules share a line, the text of another rule's command must not satisfy this rule's conditions.
  const isShared = covered.length < commands.length;
  const parts = covered.filter((command) => {
    const alone = (): Event => event.withMainText(() => command.text);
    return (
      otherKeysHold(main, { ...context, command }) &&
      (!isShared || otherKeysHold(main, { ...context, command, event: alone() }))
    );
  });
  return { parts, why: covered.length > 0 ? OTHER_KEYS_FAIL : why };
}

/** The command in each folder that it may run in: only `&&` says that a `cd` before it has succeeded. */
function inEveryFolder(command: SimpleCommand, commands: SimpleCommand[]): SimpleCommand[] | undefined {
  if (command.dir === '.') return [command];
  const sure = new Set(newestFirst(command.after));
  const unsure = commands.slice(0, commands.indexOf(command)).filter((each) => changesDir(each) && !sure.has(each));
  const [cd] = unsure;
  if (!cd) return [command];
  return commands.filter(changesDir).length > 1 ? undefined : [command, { ...command, dir: cd.dir }];
}

function otherKeysHold(main: string, context: MatchContext): boolean {
  const { pattern: regexes } = context.rule;
  const matchesPattern = !regexes || surelyHolds({ field: main, operator: 'regex_match', regexes }, context) === true;
  const isInRegion = !regexes || !context.rule.regions || matchInRegion(context) !== undefined;
  if (!matchesPattern || !isInRegion) return false;
  const found = changedMatches(context);
  const subjects = found?.length === 0 ? [] : eachSubject(context, found, main);
  return subjects.length > 0 && subjects.every(conditionsSurelyHold);
}

function refusal(why: string): Covered {
  return { parts: [], why };
}
