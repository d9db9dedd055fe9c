import { MOST_FILES } from './changes/match-files.ts';
import type { Event } from './event.ts';
import { type Evaluation, giveUp, type Hit, OUT_OF_TIME } from './find-hits.ts';
import { matchedParts } from './matched-parts.ts';
import { locate } from './paths.ts';
import { identity, isAlwaysHeard, isSilenced } from './repeat-limits.ts';
import { type Rule, refuses } from './rule.ts';
import { possibleAction } from './select-rules.ts';
import { workingDir } from './shell/normalize-path.ts';
import type { CheckResult } from './world.ts';

/** Of the rules that matched, those that fire: past their threshold, with a check that fails and a judge that says yes. */
export async function confirmHits(matched: Hit[], evaluation: Evaluation): Promise<Hit[]> {
  const counted = matched.filter((hit) => isPastThreshold(hit, evaluation));
  return askJudges(await runChecks(counted, evaluation), evaluation);
}

export function isPastThreshold({ rule, times }: Pick<Hit, 'rule' | 'times'>, { world, verdict }: Evaluation): boolean {
  const matches = rule.threshold ? (world.count(`threshold ${identity(rule)}`, 'session', times) ?? 1) : 1;
  if (matches >= (rule.threshold ?? 1)) return true;
  verdict.misses.set(rule, { why: `this is match ${matches}, and it fires from match ${rule.threshold}` });
  return false;
}

/** A question costs money, so it is asked last, and only where its answer can matter. */
async function askJudges(hits: Hit[], evaluation: Evaluation): Promise<Hit[]> {
  const { event, world, verdict } = evaluation;
  const firing = new Map(hits.map((hit) => [hit, hit.rule.judge ? undefined : hit]));
  for (const hit of hits.filter(({ rule }) => rule.judge)) {
    if ([...firing.values()].some((other) => other && settles(other, hit, event))) {
      verdict.misses.set(hit.rule, { why: 'the judge is not asked, because the call is refused already' });
    } else if (!isSilenced(hit, event, world)) {
      const [matched] = world.within([hit], matchedParts);
      const { answer, reason = '' } = matched
        ? await world.judge(hit.rule, { events: hit.files ?? [event], matched })
        : {};
      if (answer === 'yes') firing.set(hit, { ...hit, detail: [hit.detail, reason].filter(Boolean).join('\n') });
      else if (answer) verdict.misses.set(hit.rule, { why: 'the judge says no' });
      else giveUp(hit, matched ? { why: reason } : OUT_OF_TIME, evaluation);
    }
  }
  return [...firing.values()].flatMap((hit) => hit ?? []);
}

/** Runs the checks of the rules that matched, in order, where they can matter. Returns the rules that still fire. */
async function runChecks(matched: Hit[], evaluation: Evaluation): Promise<Hit[]> {
  if (!matched.some(({ rule }) => rule.check)) return matched;
  const { event, world, verdict } = evaluation;
  const unchecked = matched.filter(({ rule }) => !rule.check);
  const firing: Hit[] = [];
  const ran = new Set<Hit>();
  const refusedSequences = new Set<string | undefined>();

  const run = async (hit: Hit): Promise<void> => {
    const { gate } = hit.rule;
    if (ran.has(hit) || (gate && refusedSequences.has(gate.sequence))) return;
    ran.add(hit);
    if ([...unchecked, ...firing].some((other) => !other.rule.judge && settles(other, hit, event))) {
      verdict.misses.set(hit.rule, { why: 'its check is not run, because the call is refused already' });
      return;
    }
    if (isSilenced(hit, event, world)) return;
    const { outcome, output, files, isMissing } = await checkEach(hit, evaluation);
    // Claude can do nothing about that, and would only be sent back for it again and again.
    if (isMissing && event.ending) {
      verdict.notices.push(`[${hit.rule.name}] was not checked, because its program is missing:\n${output}`);
      return;
    }
    const passed = outcome === 'passed';
    if (!gate) {
      if (passed) verdict.misses.set(hit.rule, { why: 'its check passes' });
      else firing.push({ ...hit, files, detail: output });
      return;
    }
    const { action, next } = passed ? gate.onPass : gate.onFail;
    const detail = `The gate ${passed ? 'passed' : 'failed'}.\n${output}`.trimEnd();
    if (action) firing.push({ ...hit, action: possibleAction(action, event), detail });
    if (refuses(action)) refusedSequences.add(gate.sequence);
    const follower = matched.find(({ rule }) => rule.name === next && rule.gate?.sequence === gate.sequence);
    if (follower) await run(follower);
  };

  for (const hit of matched) {
    if (!hit.rule.check) firing.push(hit);
    else if (!hit.rule.gate?.chained) await run(hit);
  }
  return firing;
}

/** A check runs once for each file of a shell line. `files` are those that it did not pass. */
async function checkEach(hit: Hit, { event, world, verdict }: Evaluation): Promise<CheckResult & Pick<Hit, 'files'>> {
  const { rule, files } = hit;
  if (!files) return world.runCheck(inCommandsWorktree(hit), event);
  if (files.length > MOST_FILES) {
    const text = `[${rule.name}] The check stopped after ${MOST_FILES} files. The others were not checked.`;
    verdict.ownMessages.push({ action: 'warn', text });
  }
  const failures = new Map<Event, CheckResult>();
  for (const file of files.slice(0, MOST_FILES)) {
    const result = await world.runCheck(rule, file);
    if (result.outcome !== 'passed') failures.set(file, result);
  }
  const results = [...failures.values()];
  const output = [...new Set(results.map((result) => result.output))].join('\n');
  return { outcome: results[0]?.outcome ?? 'passed', output, files: [...failures.keys()] };
}

/** The rule with its root in the worktree that `cd` or `-C` has taken the matched command into. */
function inCommandsWorktree({ rule, context }: Hit): Rule {
  const dir = context.command && workingDir(context.command, context);
  const place = dir === undefined ? undefined : locate(dir, context).at(-1);
  return place?.ownRoot && context.facts.disk.kind(place.root) === 'folder' ? { ...rule, root: place.root } : rule;
}

/** Whether a refusal keeps the call or prompt from happening at all, so that another rule's check could add nothing. */
function settles(refusal: Hit, { rule, action }: Hit, event: Event): boolean {
  const isAhead = !event.ending && (event.stage ?? 'before') === 'before';
  const isCertain = isAlwaysHeard(refusal, event) || !(refusal.rule.once || refusal.rule.every);
  const mayHalt =
    action === 'halt' || [rule.gate?.onPass, rule.gate?.onFail].some((step) => step?.action === 'halt' || step?.next);
  return isAhead && isCertain && (refusal.action === 'halt' || (refusal.action === 'block' && !mayHalt));
}
