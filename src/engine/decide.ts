import { REDACTED, safeExcerpt } from '../util/scrub.ts';
import { allowance, identity } from './allowance.ts';
import { type Event, editedFile, mainText } from './event.ts';
import { fillMessage } from './fill-message.ts';
import { type MatchResult, matchRule, prefilter } from './match-rule.ts';
import { replaceAll } from './regex.ts';
import { type Regex, type Rule, refuses } from './rule.ts';
import { runChecks } from './run-checks.ts';
import { type SelectedRule, selectRules } from './select-rules.ts';
import { emptyVerdict, type Verdict } from './verdict.ts';
import type { World } from './world.ts';

type Hit = SelectedRule & Extract<MatchResult, { kind: 'hit' }> & { detail?: string };

const OUT_OF_TIME = { kind: 'unsure', why: 'matching took too long' } as const;

/** The one path from an event to a verdict. Messages keep the order of `rules`. */
export async function decide(rules: readonly Rule[], original: Event, world: World): Promise<Verdict> {
  const verdict = emptyVerdict();
  const listening = selectRules(rules, original, world.facts);
  if (listening.length === 0) return verdict;
  const changes = ({ action }: SelectedRule): boolean => action === 'rewrite' || action === 'redact';

  let changed = original;
  const changers: Hit[] = [];
  for (const selected of listening.filter(changes)) {
    for (const hit of await findHits([selected], changed, world, verdict)) {
      const before = changed;
      const [after] = world.within([hit], () => applyChange(hit, before));
      if (!after) giveUp(hit, OUT_OF_TIME.why, before, verdict);
      else if (hit.action === 'redact' || JSON.stringify(after.input) !== JSON.stringify(before.input)) {
        changed = after;
        changers.push(hit.action === 'rewrite' ? { ...hit, detail: rewritten(after) } : hit);
      }
    }
  }
  if (changed.input !== original.input) verdict.input = changed.input;
  if (changed.output !== original.output) verdict.output = changed.output;

  // The other rules judge the input that will run, and the output as it really was.
  const event = verdict.input === undefined ? original : changed;
  const hits = await findHits(
    listening.filter((selected) => !changes(selected)),
    event,
    world,
    verdict,
  );
  const secrets = changers.flatMap(({ rule, action }) => (action === 'redact' ? (rule.pattern ?? []) : []));
  for (const hit of [...changers, ...hits]) fire(hit, event, secrets, world, verdict);
  return verdict;
}

async function findHits(listening: SelectedRule[], event: Event, world: World, verdict: Verdict): Promise<Hit[]> {
  const candidates = listening.filter((selected) => {
    const why = prefilter(selected, event);
    if (why) verdict.misses.set(selected.rule, why);
    return !why;
  });
  const results = world.within(candidates, (selected) => matchRule(selected, event, world.facts));
  const hits: Hit[] = [];
  for (const [i, selected] of candidates.entries()) {
    const result = results[i] ?? OUT_OF_TIME;
    if (result.kind === 'miss') verdict.misses.set(selected.rule, result.why);
    else if (result.kind === 'unsure') giveUp(selected, result.why, event, verdict);
    else if (world.claim(identity(selected.rule))) hits.push({ ...selected, ...result });
  }
  return hits.some(({ rule }) => rule.check) ? runChecks(hits, event, world) : hits;
}

/** A guard that cannot tell leaves the choice to the user. */
function giveUp({ rule, action }: SelectedRule, why: string, event: Event, verdict: Verdict): void {
  const text = `[${rule.name}] hookify cannot tell whether this rule applies: ${why}.`;
  if ((refuses(action) || action === 'ask') && event.can.includes('ask')) {
    verdict.firings.push({ rule, action: 'ask', text: `${text}\n${rule.message}`, subject: mainText(event) });
    return;
  }
  verdict.misses.set(rule, why);
  if (why === OUT_OF_TIME.why) verdict.notices.push(`${text} It was skipped. Check it with: hookify lint`);
}

function applyChange({ rule: { pattern = [], replace = '' }, action }: Hit, event: Event): Event {
  if (action === 'redact') return event.withOutput((text) => replaceAll(pattern, text, REDACTED));
  return event.withMainText((text) => replaceAll(pattern, text, replace));
}

function rewritten(event: Event): string {
  return `Rewritten to: ${safeExcerpt(mainText(event), 500)}`;
}

function fire(hit: Hit, event: Event, secrets: Regex[], world: World, verdict: Verdict): void {
  const { rule, action } = hit;
  if (!action) return;
  const allowed = allowance(rule, action, event, world);
  if (allowed === 'spent') {
    verdict.notices.push(`[${rule.name}] has sent Claude back as often as max_blocks allows, so it lets the turn end.`);
  }
  if (allowed === 'spent' || allowed === 'skipped') return;
  const needsBudget = secrets.length > 0 || rule.message.includes('{{');
  const [words] = needsBudget
    ? world.within([hit], () => wordsFor(hit, event, secrets))
    : [wordsFor(hit, event, secrets)];
  const { message = rule.message, subject = '' } = words ?? {};
  verdict.firings.push({
    rule,
    action,
    text: allowed === 'silent' ? '' : `[${rule.name}] ${message}`.trimEnd(),
    subject,
  });
}

/** What was redacted from the output must not come back in a message, or in the log. */
function wordsFor(
  { context, target, match, detail = '' }: Hit,
  event: Event,
  secrets: Regex[],
): { message: string; subject: string } {
  const conceal = (text: string): string => replaceAll(secrets, text, REDACTED);
  const subject = conceal(target?.text ?? editedFile(event) ?? mainText(event));
  const lines = [
    fillMessage(context, match, conceal),
    target?.command && `Matched: ${safeExcerpt(subject, 200)}`,
    conceal(detail),
  ];
  return { message: lines.filter(Boolean).join('\n'), subject };
}
