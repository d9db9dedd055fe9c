// `include` and `show`: what follows a message that is delivered.

import { REDACTED } from '../util/scrub.ts';
import type { Evaluation } from './find-hits.ts';
import { inside, resolve } from './paths.ts';
import { replaceAll } from './regex.ts';
import type { Regex, Rule } from './rule.ts';
import type { Facts } from './world.ts';

/** An attachment and its message together must fit in what Claude Code hands the model. */
const LONGEST_DOCUMENT = 8000;

export async function addAttachments(secrets: Regex[], { event, world, verdict }: Evaluation): Promise<void> {
  for (const firing of verdict.firings) {
    const { rule, text } = firing;
    if (!text || !(rule.include ?? rule.show)) continue;
    const included = rule.include === undefined ? { text: '' } : readIncluded(rule, world.facts);
    if ('fault' in included) verdict.notices.push(`[${rule.name}] cannot include ${rule.include}: ${included.fault}.`);
    const shown = rule.show && (await world.runCheck({ ...rule, check: rule.show }, event)).output;
    const attached = ['text' in included && included.text, shown].filter(Boolean).join('\n\n');
    if (attached) firing.text += `\n\n${replaceAll(secrets, attached, REDACTED)}`;
  }
}

/** Only markdown of the repository, with links resolved, so that a clone cannot have any other file read out. */
export function readIncluded({ include = '', root }: Rule, facts: Facts): { text: string } | { fault: string } {
  const path = facts.realPath(resolve(root, include, facts.home));
  const top = facts.realPath(facts.checkout(root)?.top ?? root);
  if (!/\.md$/i.test(path) || inside(top, path) === undefined)
    return { fault: 'it is not a .md file inside the repository' };
  const text = facts.disk.text(path)?.trim();
  if (text === undefined) return { fault: 'there is no such text file' };
  return {
    text: text.length > LONGEST_DOCUMENT ? `${text.slice(0, LONGEST_DOCUMENT)}…\nThe rest is in ${path}` : text,
  };
}
