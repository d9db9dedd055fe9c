import { mayRead } from './changes/may-touch.ts';
import { mayConcern } from './changes/text-needs.ts';
import { type Event, lineOf } from './event.ts';
import { isPathField } from './read-field.ts';
import { mayMatch } from './regex.ts';
import type { Rule } from './rule.ts';
import { type FileView, noFiles, type SelectedRule } from './select-rules.ts';
import { mayRun } from './shell/prefilter.ts';
import type { Miss } from './verdict.ts';

/** Why a rule's `command` and `paths` picked nothing. */
export function describeNoTarget({ command, paths }: Rule): string {
  const globs = paths?.map(({ text }) => text).join(', ');
  if (!command) return `no file matches its paths (${globs})`;
  return `no command matches "${command.join('" or "')}"${globs ? ` on a file in ${globs}` : ''}`;
}

export const PATTERN_MISSES: Miss = { code: 'unrelated', why: 'its pattern does not match' };
/** Past this, even looking for plain texts needs the time budget. */
const LONGEST_TEXT = 100_000;

/** Why the rule cannot match, if a search for plain texts shows that. It takes no regex and no parse, so it needs no budget. */
export function prefilter({ rule, main, views }: SelectedRule, event: Event): Miss | undefined {
  if (views?.some((view) => mayHaveFiles(view, rule, event))) return undefined;
  if (views && !main) return { why: noFiles(views) };

  const { pattern, command, action } = rule;
  const hasOneSpelling = pattern && action !== 'redact' && !isPathField(main) && event.decoded(main).length === 0;
  const text = hasOneSpelling ? soleText(event.field(main)) : undefined;
  if (text !== undefined && !pattern?.some((regex) => mayMatch(regex, text))) return PATTERN_MISSES;
  const line = command && soleText(event.field('command'));
  const mayMatchLine = line === undefined || command?.some((each) => mayRun(each, line));
  return mayMatchLine ? undefined : { code: 'unrelated', why: describeNoTarget(rule) };
}

function mayHaveFiles(view: FileView, rule: Rule, event: Event): boolean {
  if (view === 'commit') return mayRun('git commit', lineOf(event));
  return view === 'stop' || (view === 'file' ? mayConcern(rule, event) : mayRead(event));
}

function soleText(values: string[] | undefined): string | undefined {
  const text = values?.length === 1 ? values[0] : undefined;
  return text !== undefined && text.length <= LONGEST_TEXT ? text : undefined;
}
