// What the user is told of the rules that Claude wants to save.

import { structuredPatch } from 'diff';
import { isPrivateField, placeholdersIn } from '../engine/read-field.ts';
import type { Rule } from '../engine/rule.ts';
import type { LintedDraft } from '../lint/lint-drafts.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { describePowers, needsTrust } from '../rules/read/powers.ts';
import { beyondLimits } from '../rules/untrusted.ts';
import { decode } from '../util/encoding.ts';
import { readText } from '../util/files.ts';
import { excerpt } from '../util/text.ts';

const MOST_DIFF_LINES = 24;

/** `powers` is what needs the user's trust. `rest` has a line for each rule, and then how each replaced rule changes. */
export function describeDrafts(drafts: LintedDraft[], { entries }: Rulebook): { powers: string[]; rest: string[] } {
  const namesakes = ({ name }: Rule): Rule[] => entries.map(({ rule }) => rule).filter((rule) => rule.name === name);
  const powers = drafts.flatMap(({ rule }) => {
    const shown = placeholdersIn(rule.message).filter(isPrivateField);
    const effects = [
      shown.length > 0 && `shows Claude ${shown.join(', ')}`,
      beyondLimits(rule),
      ...namesakes(rule).map(
        ({ scope }) => `replaces the ${scope} rule of that name${rule.enabled ? '' : ', and is switched off'}`,
      ),
    ];
    return [...powersOf(rule), ...effects.flatMap((effect) => (effect ? `${rule.name} ${effect}` : []))];
  });
  const diffs = drafts.flatMap(({ rule, bytes }) =>
    namesakes(rule)
      .slice(0, 1)
      .flatMap((old) => describeDiff(old, decode(bytes).text)),
  );
  return { powers, rest: [...drafts.map(({ rule }) => `  ${summaryLine(rule)}`), ...diffs] };
}

function summaryLine(rule: Rule): string {
  const { name, action, events, message } = rule;
  return excerpt(`${name}: ${action} on ${events.join(', ')}. ${message.replace(/\s+/g, ' ')}`, 110);
}

function describeDiff({ name, file }: Rule, text: string): string[] {
  const [before, after] = [readText(file) ?? '', text].map((each) => `${each.trim()}\n`);
  const patch = structuredPatch('', '', before ?? '', after ?? '', '', '', {
    context: 0,
    stripTrailingCr: true,
    maxEditLength: 500,
  });
  const lines = patch?.hunks.flatMap((hunk) => hunk.lines) ?? ['(all of it)'];
  const more = lines.length > MOST_DIFF_LINES ? [`and ${lines.length - MOST_DIFF_LINES} more lines`] : [];
  const shown = [...lines.slice(0, MOST_DIFF_LINES).map((line) => excerpt(line, 160)), ...more];
  return lines.length > 0 ? [`${name} changes:`, ...shown.map((line) => `  ${line}`)] : [];
}

export function powersOf(rule: Rule): string[] {
  return needsTrust(rule) ? [describePowers(rule)] : [];
}
