import { groupBy } from '../util/group-by.ts';
import { type Consent, whose } from './consent.ts';
import type { RuleEntry } from './entries.ts';
import type { Config } from './merge-configs.ts';
import { packOf } from './packs.ts';
import type { Source } from './source.ts';
import { governs, isReplaceableNote, SCOPE_RANK } from './untrusted.ts';

/** Applies `disable`, and lets a rule replace those of its name in lower scopes. */
export function applyOverrides(entries: RuleEntry[], config: Config, consent: Consent): void {
  const byName = groupBy(entries, ({ rule }) => rule.name);
  /** A file that stands behind the rule, and that `by` has no say over. A pack's rule belongs to all who switch it on. */
  const otherOwner = (by: Source, { rule, source, displaces }: RuleEntry): Source | undefined => {
    if (displaces && !governs(by, displaces)) return displaces;
    const switchedOnBy: Source[] = source.copiedFrom
      ? [{ ...source, scope: 'user' }]
      : (config.packs.get(packOf(source)) ?? []);
    const owners = rule.scope === 'pack' ? switchedOnBy : [source];
    return isReplaceableNote(rule) ? undefined : owners.find((owner) => !governs(by, owner));
  };

  // Without a key that only a newer hookify knows, a rule might block too much.
  for (const { source: by } of config.unmet)
    for (const entry of entries)
      if (entry.hasUnknownKey && entry.rule.repository === by.place.repository?.main)
        Object.assign(entry, { status: 'off', disabledBy: by.file });

  for (const { name, source: by } of config.disable) {
    for (const entry of byName.get(name)?.filter(({ status }) => status !== 'off') ?? []) {
      const owner = otherOwner(by, entry);
      if (owner && !consent(by, { what: `loosen ${name}`, summary: `switches off ${whose(owner, by)} rule ${name}` }))
        continue;
      Object.assign(entry, { status: 'off', disabledBy: by.file });
    }
  }

  const mayReplace = ({ source: by, contentDigest, rule }: RuleEntry, lower: RuleEntry): boolean => {
    const owner = otherOwner(by, lower);
    if (!owner) return true;
    const summary = `replaces ${whose(owner, by)} rule ${rule.name} by this file${rule.enabled ? '' : ', which is switched off'}`;
    return consent(by, { what: `loosen ${rule.name} ${contentDigest}`, formerly: `loosen ${rule.name}`, summary });
  };
  for (const namesakes of byName.values()) {
    // From the top down, as a rule that is replaced replaces nothing.
    namesakes.sort((a, b) => SCOPE_RANK[b.rule.scope] - SCOPE_RANK[a.rule.scope]);
    for (const entry of namesakes.length > 1 ? namesakes : []) {
      if (entry.status === 'off' || entry.status === 'broken') continue;
      // A rule that waits for trust replaces nothing yet, but all that it would do is put to the user at once.
      const higher = namesakes.filter((other) => outranks(other, entry) && mayReplace(other, entry));
      if (higher.some(({ status }) => status !== 'untrusted')) entry.status = 'replaced';
    }
  }
}

function outranks({ rule, status, disabledBy }: RuleEntry, lower: RuleEntry): boolean {
  const stands = status !== 'broken' && status !== 'replaced' && !disabledBy;
  const sameKind = !rule.gate && !lower.rule.gate && !rule.contextSlot === !lower.rule.contextSlot;
  return stands && !rule.within && sameKind && SCOPE_RANK[rule.scope] > SCOPE_RANK[lower.rule.scope];
}
