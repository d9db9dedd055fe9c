import type { Disk } from '../engine/changes/change.ts';
import { readsFile } from '../engine/changes/text-needs.ts';
import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import { packageManagerAt } from '../engine/file-fields.ts';
import { assumedGit } from '../engine/git-fields.ts';
import { fieldsRead, needOf, ruleNeeds } from '../engine/read-field.ts';
import { allConditions, type Condition, type Rule } from '../engine/rule.ts';
import { NO_WORK } from '../engine/work/work.ts';
import type { Facts, Invocation } from '../engine/world.ts';
import type { PastSession } from '../hosts/claude/find-sessions.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { playBack } from '../hosts/claude/play-back.ts';
import { readSteps, type Step, withSubagents } from '../hosts/claude/transcript.ts';
import { movedRule } from '../rules/entries.ts';
import { findCheckout } from '../util/git.ts';
import { once } from '../util/once.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { dryWorld, newCounters } from '../world/dry-world.ts';
import { openHistory } from '../world/history.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { imaginaryDisk } from '../world/real-disk.ts';

export interface ReplayHit {
  rule: string;
  session: string;
  text: string;
  action: string;
  time: string;
}

/** Told of each call on which a rule needed more than the transcript shows. */
export type Unjudged = (rule: Rule) => void;

export interface ReplayOptions {
  project: string;
  testCommands: string[];
  unjudged: Unjudged;
}

/** A transcript names the branch. For the rest of git's state, replay takes the ordinary value. */
export function assumedFields(rule: Rule): string[] {
  return [...new Set(allConditions(rule).flatMap(({ field }) => (needOf(field) === 'git' ? field : [])))];
}

/** Only the checkout of that day could show a whole turn or commit. */
export function canBeReplayed(rule: Rule): boolean {
  const isUnknown = ({ field, of }: Condition): boolean =>
    of !== undefined || ['work', 'usage'].includes(needOf(field));
  return !allConditions(rule).some(isUnknown) && !rule.when.every((moment) => moment === 'stop' || moment === 'commit');
}

/** What the rules would have done in a past session. Only that one session is held in memory. */
export async function* replaySession(
  given: readonly Rule[],
  session: PastSession,
  { project, unjudged, testCommands }: ReplayOptions,
): AsyncGenerator<ReplayHit> {
  const root = rootOf(session, project);
  const rules = given.filter(canBeReplayed).map((rule) => movedRule(rule, project, root));
  const [onFiles, others] = [rules.filter(readsFile), rules.filter((rule) => !readsFile(rule))];
  const today = machineFacts(root);
  // What git tracks today is the best guess at what it tracked then.
  const historyAt = (now?: () => number): Facts['past'] =>
    openHistory(
      () => session.file,
      () => ({ facts: machineFacts(root, { disk, testCommands }) }),
      now,
    );
  const wholeSession = historyAt();
  const isCommitted = (path: string): boolean =>
    !wholeSession('session', 'created').some(({ created }) => created?.includes(path));
  const disk: Disk = { ...imaginaryDisk(new Map()), tracked: today.disk.tracked, isCommitted };
  let step: Step;
  const past = historyAt(() => step.time);
  const manager = once(() => packageManagerAt({ cwd: project, root: project, facts: today }));
  const keepsLines = rules.some((rule) => fieldsRead(rule).includes('transcript'));

  for (const file of withSubagents(session.file)) {
    const counters = newCounters();
    const lines: string[] = [];
    let invoked: Invocation[] = [];
    const known: Partial<Facts> = {
      git: () => (step.branch ? assumedGit(step.branch) : undefined),
      past,
      work: NO_WORK,
      testCommands,
      stated: (field) => (field === 'package_manager' ? manager() : undefined),
      invoked: () => invoked,
      transcript: () => lines,
    };
    const facts = machineFacts(root, { ...known, disk });
    for (const [payload, current] of playBack(file, file !== session.file)) {
      step = current;
      const event = toEvent(payload, root);
      if (!event) continue;
      if (keepsLines && lines.at(-1) !== step.line) lines.push(step.line);
      if (event.subjects.prompt) [counters.turn, invoked] = [new Map(), []];
      if (event.subjects.skill && step.kind !== 'call')
        invoked.push({ name: event.field('skill_name')?.[0] ?? '', typed: !event.tool });

      // What a file held before an edit is in the result, so the rules that need it wait for that.
      const isEdit = event.subjects.file !== undefined;
      const { firings, misses } = await decide(isEdit ? others : rules, event, dryWorld(facts, counters));
      for (const [rule, { code }] of misses) if (code === 'known-later') unjudged(rule);
      const call = isEdit && step.kind === 'result' && toEvent({ ...payload, hook_event_name: 'PreToolUse' }, root);
      for (const rule of call ? onFiles : []) {
        const earlier = diskBefore(event, () => unjudged(rule));
        const world = dryWorld(machineFacts(root, { ...known, disk: { ...earlier.disk, isCommitted } }), counters);
        const found = (await decide([rule], (rule.when.includes('before') && call) || event, world)).firings;
        if (earlier.isKnown || !ruleNeeds(rule, 'change')) firings.push(...found);
      }
      for (const { rule, action, subject } of firings) {
        const text = safeExcerpt(subject, 300);
        yield { rule: rule.name, session: session.id, text, action, time: new Date(step.time).toISOString() };
      }
    }
  }
}

/** The edited file as the result says it was. If it does not say, `missed` is called when the file is asked for. */
function diskBefore(result: Event, missed: () => void): { disk: Disk; isKnown: boolean } {
  const [report] = result.reported();
  const disk = imaginaryDisk(new Map(report?.kind === 'modify' ? [[report.path, report.original]] : []));
  const tell = once(missed);
  const kind: Disk['kind'] = () => void tell();
  return { disk: report ? disk : { ...disk, kind }, isKnown: report !== undefined };
}

/** The checkout that the session ran in, which may be a worktree that is gone by now. */
function rootOf({ file }: PastSession, project: string): string {
  for (const { cwd } of readSteps(file)) {
    const removed = /^.*[/\\]\.(?:claude[/\\])?worktrees[/\\][^/\\]+/.exec(cwd)?.[0];
    const checkout = findCheckout(cwd || project);
    return removed ?? (checkout && checkout.main === findCheckout(project)?.main ? checkout.top : project);
  }
  return project;
}
