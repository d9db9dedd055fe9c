import { decide } from '../engine/decide.ts';
import type { Rule } from '../engine/rule.ts';
import { readsField } from '../engine/rule.ts';
import type { Facts, Invocation } from '../engine/world.ts';
import type { PastSession } from '../hosts/claude/find-sessions.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { playBack } from '../hosts/claude/play-back.ts';
import { withSubagents } from '../hosts/claude/transcript.ts';
import { isUsualDefault } from '../util/git.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { untimed } from '../world/budget.ts';
import { dryWorld, newCounters } from '../world/dry-world.ts';
import { pastCalls, readHistory } from '../world/history.ts';
import { machineFacts } from '../world/machine-facts.ts';

export interface ReplayHit {
  rule: string;
  session: string;
  text: string;
  action: string;
  time: string;
}

/** What the rules would have done in a past session. Only that one session is held in memory. */
export async function* replaySession(
  rules: readonly Rule[],
  session: PastSession,
  project: string,
): AsyncGenerator<ReplayHit> {
  const machine = machineFacts();
  const history = untimed(() => readHistory(session.file, project));
  const keepsLines = rules.some((rule) => readsField(rule, ['transcript']));
  for (const file of withSubagents(session.file)) {
    const counters = newCounters();
    const lines: string[] = [];
    let invoked: Invocation[] = [];
    for (const [payload, { time, branch, line, kind }] of playBack(file, file !== session.file)) {
      const event = toEvent(payload, project);
      if (!event) continue;
      if (keepsLines && lines.at(-1) !== line) lines.push(line);
      if (event.subjects.prompt) [counters.turn, invoked] = [new Map(), []];
      if (event.subjects.skill && kind !== 'call')
        invoked.push({ name: event.field('skill_name')?.[0] ?? '', typed: !event.tool });
      const facts: Facts = {
        ...machine,
        git: () => (branch ? { branch, isDefault: isUsualDefault(branch) } : undefined),
        past: (span, what) => pastCalls(history(), { span, kind: what, now: time }),
        invoked: () => invoked,
        transcript: () => lines,
      };
      for (const { rule, action, subject } of (await decide(rules, event, dryWorld(facts, counters))).firings) {
        // A slice of a string keeps the whole of it alive; a copy does not.
        const text = Buffer.from(safeExcerpt(subject, 300)).toString();
        yield { rule: rule.name, session: session.id, text, action, time: new Date(time).toISOString() };
      }
    }
  }
}
