// Which rules `hookify check` holds a diff to, and which the base of that diff had.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readsText } from '../../engine/changes/text-needs.ts';
import type { Need } from '../../engine/fields.ts';
import { findField, needOf, ruleNeeds } from '../../engine/read-field.ts';
import { allConditions, type Condition, type Rule } from '../../engine/rule.ts';
import { compileAndLint } from '../../lint/compile-and-lint.ts';
import { isAboutFiles, REPORTED } from '../../prove/check-diff.ts';
import type { Diff } from '../../prove/diff-to-check.ts';
import { isOnCommit, judgesCommits } from '../../prove/replay-commits.ts';
import { bringIn } from '../../rules/bring-in.ts';
import { mayBeSource } from '../../rules/discover.ts';
import { movedRule, type RuleEntry } from '../../rules/entries.ts';
import { loadRulebook, type Rulebook } from '../../rules/load-rulebook.ts';
import { LINK_MODE, readObjects } from '../../util/ask-git.ts';
import { isWithin, realPath } from '../../util/files.ts';

const IN_DIFF: Need[] = ['change', 'disk', 'env', 'branch', 'git', 'work'];

/** Undefined if the rule counts. `hasRange`: there are commits to try. */
export function whyLeftOut(rule: Rule, { run, hasRange }: { run?: boolean; hasRange: boolean }): string | undefined {
  if (rule.ci === false) return 'it has "ci: false"';
  if (!REPORTED.includes(rule.action) || !(isAboutFiles(rule) || isOnCommit(rule)))
    return 'it is about what Claude does, and not about a diff';
  const isKnown = ({ field }: Condition): boolean => IN_DIFF.includes(needOf(field)) || !!findField(field)?.judges;
  if (rule.threshold || !(isOnCommit(rule) ? judgesCommits(rule) : allConditions(rule).every(isKnown)))
    return 'it needs a session';
  if (rule.judge) return 'it asks the judge';
  if (isOnCommit(rule) && rule.check) return 'its check runs only before a commit';
  if (isOnCommit(rule) && !rule.ci) return 'it is on git commit, and has no "ci: true"';
  if (isOnCommit(rule)) return hasRange ? undefined : 'there is no range of commits; give --since';
  if (rule.check) return run ? undefined : 'it runs a check; give --run';
  return rule.ci || readsText(rule) || ruleNeeds(rule, 'work')
    ? undefined
    : 'it matches only paths, and has no "ci: true"';
}

/** The rules that were in force at the base, and that the diff has removed, switched off or edited. */
export function droppedRules({ changes, base }: Diff, book: Rulebook, top: string): Rule[] {
  if (base.size === 0 || !changes.some(({ path }) => mayBeSource(path))) return [];
  const files = [...base].filter(([name, { mode }]) => mode !== LINK_MODE && mayBeSource(`/${name}`));
  const texts = readObjects(
    top,
    files.flatMap(([, { oid }]) => oid ?? []),
  );
  const copy = realPath(mkdtempSync(join(tmpdir(), 'hookify-base-')));
  try {
    mkdirSync(join(copy, '.git'));
    for (const [name, { oid = '' }] of files.filter(([each]) => isWithin(copy, join(copy, each)))) {
      mkdirSync(dirname(join(copy, name)), { recursive: true });
      writeFileSync(join(copy, name), texts.get(oid) ?? '');
    }
    const earlier = loadRulebook(copy, { compile: compileAndLint });
    bringIn(earlier, new Set(files.map(([name]) => dirname(join(copy, name)))), compileAndLint);
    return earlier.entries.flatMap(({ rule: old, status, contentDigest }) => {
      const rule = movedRule(old, copy, top);
      const isSame = (now: RuleEntry): boolean =>
        now.status === 'on' && now.contentDigest === contentDigest && now.rule.root === rule.root;
      return status === 'on' && !book.entries.some(isSame) ? rule : [];
    });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
