import { REDACTED, safeExcerpt } from '../util/scrub.ts';
import { countIn } from '../util/text.ts';
import { headOf } from './changes/changed-matches.ts';
import { describeFiles, describeLine } from './changes/describe-files.ts';
import { changeOf } from './changes/file-views.ts';
import { readsText } from './changes/text-needs.ts';
import { type Event, editedFile, mainText } from './event.ts';
import { fillMessage } from './fill-message.ts';
import type { Evaluation, Hit } from './find-hits.ts';
import { describeHiddenExit } from './hidden-exit.ts';
import { citeSource } from './quotes.ts';
import { ruleNeeds } from './read-field.ts';
import { replaceAll } from './regex.ts';
import { type Limited, limitFiring, limitMatch, MOST_UNTRUSTED_BLOCKS } from './repeat-limits.ts';
import type { Regex } from './rule.ts';
import type { Firing } from './verdict.ts';

const LET_GO: Partial<Record<Limited, string>> = {
  spent: 'Claude has been sent back as often as this rule allows, and stops with it unmet:',
  capped: `Rules that you have not trusted have sent Claude back ${MOST_UNTRUSTED_BLOCKS} times, so it stops with this unmet:`,
};

/** Adds a hit to the verdict, as far as its limits allow. `secrets` are what was redacted from the output. */
export function fire(hit: Hit, secrets: Regex[], { event, world, verdict }: Evaluation): void {
  const { rule, action } = hit;
  if (!action) return;
  const forMatch = limitMatch(hit, event, world);
  const allowed = forMatch === 'speaks' ? limitFiring(hit, event, world) : forMatch;
  if (allowed === 'skipped') return;
  const needsBudget =
    secrets.length > 0 || rule.message.includes('{{') || ruleNeeds(rule, 'history') || rule.quotes !== undefined;
  const write = (): Words => wordsFor(hit, event, secrets);
  const [words] = needsBudget ? world.within([hit], write) : [write()];
  const { message = rule.message, details = [], subject = '' } = words ?? {};
  const whole = [message, ...details].filter(Boolean).join('\n');
  if (LET_GO[allowed]) {
    verdict.unmet = [...(verdict.unmet ?? []), rule];
    verdict.notices.push(`[${rule.name}] ${LET_GO[allowed]}\n${whole}`);
    return;
  }
  const toUndo = hit.isAfterTheFact ? hit.files?.flatMap(({ change }) => change ?? []) : undefined;
  const text = allowed === 'silent' ? '' : `[${rule.name}] ${whole}`.trimEnd();
  const about = action === 'warn' || hit.isAfterTheFact ? addedText(hit) : undefined;
  verdict.firings.push({ rule, action, text, message, subject, toUndo, about });
}

/** What a rule on text has found among the new lines of a file. */
function addedText({ context: { event, facts, found, rule }, match }: Hit): Firing['about'] {
  const change = readsText(rule) && !event.ending && !event.set ? changeOf(event, facts) : undefined;
  const texts = change?.texts();
  const text = found ? headOf(found) : match;
  if (!change || !texts || texts.isPart || text.trim() === '') return undefined;
  const before = countIn(texts.before, text);
  return countIn(texts.after, text) > before ? { path: change.path, text, before } : undefined;
}

interface Words {
  message: string;
  details: (string | undefined)[];
  subject: string;
}

/** What was redacted from the output must not come back in a message, or in the log. */
function wordsFor(hit: Hit, event: Event, secrets: Regex[]): Words {
  const { context, target, match, detail = '' } = hit;
  const conceal = (text: string): string => replaceAll(secrets, text, REDACTED);
  const subject = conceal(target?.text ?? context.event.view?.path ?? editedFile(event) ?? mainText(event));
  const details = [
    target?.command && `Matched: ${safeExcerpt(subject, 200)}`,
    conceal(describeLine(hit)),
    describeFiles(hit),
    citeSource(context),
    conceal(describeHiddenExit(context)),
    conceal(detail),
  ];
  return { message: fillMessage(context, match, conceal), details, subject };
}
