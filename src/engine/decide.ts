import { REDACTED, safeExcerpt } from '../util/scrub.ts';
import type { Event } from './event.ts';
import { mainText } from './event.ts';
import type { Evaluation, Hit } from './find-hits.ts';
import { findHits, giveUp, OUT_OF_TIME } from './find-hits.ts';
import { fire } from './fire.ts';
import { replaceAll } from './regex.ts';
import type { Rule } from './rule.ts';
import type { SelectedRule } from './select-rules.ts';
import { selectRules } from './select-rules.ts';
import type { Verdict } from './verdict.ts';
import { emptyVerdict } from './verdict.ts';
import type { World } from './world.ts';

/** The one path from an event to a verdict. Messages keep the order of `rules`. */
export async function decide(rules: readonly Rule[], original: Event, world: World): Promise<Verdict> {
  const verdict = emptyVerdict();
  const selected = selectRules(rules, original, world.facts);
  if (selected.length === 0) return verdict;

  const { changed, applied } = await applyChanges(selected.filter(changesCall), { event: original, world, verdict });
  if (changed.input !== original.input) verdict.input = changed.input;
  if (changed.output !== original.output) verdict.output = changed.output;

  // The other rules judge the input that will run, and the output as it really was.
  const evaluation = { event: verdict.input === undefined ? original : changed, world, verdict };
  const hits = await findHits(
    selected.filter((each) => !changesCall(each)),
    evaluation,
  );
  const secrets = applied.flatMap(({ rule, action }) => (action === 'redact' ? (rule.pattern ?? []) : []));
  for (const hit of [...applied, ...hits]) fire(hit, secrets, evaluation);
  return verdict;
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
    const [hit] = await findHits([each], evaluation);
    if (!hit) continue;
    const [after] = start.world.within([hit], () => applyChange(hit, evaluation.event));
    if (!after) giveUp(hit, OUT_OF_TIME, evaluation);
    else if (hit.action === 'redact') applied.push(hit);
    else if (JSON.stringify(after.input) === JSON.stringify(changed.input)) continue;
    else applied.push({ ...hit, detail: `Rewritten to: ${safeExcerpt(mainText(after), 500)}` });
    changed = after ?? changed;
  }
  return { changed, applied };
}

function applyChange({ rule: { pattern = [], replace = '' }, action }: Hit, event: Event): Event {
  if (action === 'redact') return event.withOutput((text) => replaceAll(pattern, text, REDACTED));
  return event.withMainText((text) => replaceAll(pattern, text, replace));
}
