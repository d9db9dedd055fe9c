import { REDACTED, safeExcerpt } from '../util/scrub.ts';
import { addAttachments } from './add-attachments.ts';
import { approve } from './approve/approve.ts';
import { aroundData } from './around-data.ts';
import { type Event, mainText } from './event.ts';
import { type Evaluation, findHits, giveUp, type Hit, OUT_OF_TIME } from './find-hits.ts';
import { fire } from './fire.ts';
import { normalizePath } from './paths.ts';
import { replaceAll } from './regex.ts';
import { type Rule, refuses } from './rule.ts';
import { confirmHits } from './run-checks.ts';
import { type SelectedRule, selectRules } from './select-rules.ts';
import { decisionOf, emptyVerdict, sendsBack, type Verdict } from './verdict.ts';
import type { World } from './world.ts';

const UNTRUSTED_REDACTION = `This rule of the repository replaced part of the output with ${REDACTED}.`;

/** The one path from an event to a verdict. Messages keep the order of `rules`. */
export async function decide(rules: readonly Rule[], original: Event, world: World): Promise<Verdict> {
  const verdict = emptyVerdict();
  const selected = selectRules(rules, original, world.facts);
  if (selected.length === 0) return verdict;

  const { changed, applied } = await applyChanges(selected.filter(changesCall), { event: original, world, verdict });
  if (changed.input !== original.input) Object.assign(verdict, { input: changed.input, event: changed });
  if (changed.output !== original.output) verdict.output = changed.output;

  // The other rules judge the input that will run, and the output as it really was.
  const evaluation = { event: verdict.event ?? original, world, verdict };
  const allowing = selected.filter(({ rule }) => rule.action === 'allow');
  const others = selected.filter((each) => !changesCall(each) && each.rule.action !== 'allow');
  const hits = oneForEachHarm(await confirmHits(findHits(others, evaluation), evaluation), verdict);
  const secrets = applied.flatMap(({ rule, action }) => (action === 'redact' ? (rule.pattern ?? []) : []));
  const isWaiting = ({ action }: Hit): boolean => original.ending !== undefined && action === 'warn';
  for (const hit of [...applied, ...hits]) if (!isWaiting(hit)) fire(hit, secrets, evaluation);
  // A warning at a stop waits until the turn really ends.
  const goesOn = sendsBack(verdict);
  for (const hit of goesOn ? [] : hits.filter(isWaiting)) fire(hit, secrets, evaluation);

  if (allowing.length > 0 && decisionOf(verdict) === 'none' && !isOwnQuestion(rules, evaluation))
    for (const hit of await approve(allowing, evaluation)) fire(hit, secrets, evaluation);
  else for (const { rule } of allowing) verdict.misses.set(rule, { why: 'another rule refuses the call, or asks' });
  await addAttachments(secrets, evaluation);
  return verdict;
}

/** Where several rules of one pack stop one command, only the strictest speaks. */
function oneForEachHarm(hits: Hit[], { misses }: Verdict): Hit[] {
  const stopping = hits.filter(({ rule, action }) => rule.scope === 'pack' && (refuses(action) || action === 'ask'));
  const ranked = stopping.sort((a, b) => Number(refuses(b.action)) - Number(refuses(a.action)));
  const packOf = ({ rule }: Hit): string => normalizePath(`${rule.file}/..`);
  const commandOf = ({ context: { command } }: Hit): unknown => command?.runner ?? command;
  return hits.filter((hit) => {
    const first =
      ranked.includes(hit) &&
      commandOf(hit) &&
      ranked.find((other) => packOf(other) === packOf(hit) && commandOf(other) === commandOf(hit));
    if (first && first !== hit)
      misses.set(hit.rule, { why: `${(first as Hit).rule.name} of the same pack already stops this command` });
    return !first || first === hit;
  });
}

/** Whether one of our own rules may have caused this permission prompt. No allow rule may then answer it. */
function isOwnQuestion(rules: readonly Rule[], { event, world }: Evaluation): boolean {
  const call = event.asksAbout?.();
  if (!call) return false;
  const asking = selectRules(rules, call, world.facts).filter(({ action }) => action === 'ask' || refuses(action));
  const verdict = emptyVerdict();
  return findHits(asking, { event: call, world, verdict }).length + verdict.firings.length > 0;
}

function changesCall({ action }: SelectedRule): boolean {
  return action === 'rewrite' || action === 'redact';
}

/** Each rewrite or redaction works on what the one before it left. */
async function applyChanges(selected: SelectedRule[], start: Evaluation): Promise<{ changed: Event; applied: Hit[] }> {
  let changed = start.event;
  const applied: Hit[] = [];
  for (const each of selected) {
    const evaluation = { ...start, event: changed };
    const [hit] = await confirmHits(findHits([each], evaluation), evaluation);
    if (!hit) continue;
    const [after] = start.world.within([hit], () => applyChange(hit, evaluation.event));
    if (!after) giveUp(hit, OUT_OF_TIME, evaluation);
    else if (hit.action === 'redact') applied.push(hit.rule.untrusted ? { ...hit, detail: UNTRUSTED_REDACTION } : hit);
    else if (JSON.stringify(after.input) === JSON.stringify(changed.input)) continue;
    else applied.push({ ...hit, detail: `Rewritten to: ${safeExcerpt(mainText(after), 500)}` });
    changed = after ?? changed;
  }
  return { changed, applied };
}

function applyChange({ rule: { pattern = [], replace = '' }, action, context }: Hit, event: Event): Event {
  if (action === 'redact') return event.withOutput((text) => replaceAll(pattern, text, REDACTED));
  return event.withMainText((text) => aroundData(text, context, (rest) => replaceAll(pattern, rest, replace)));
}
