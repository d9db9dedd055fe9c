// Rules that approve or rewrite, where a mistake that widens the rule is worse than one that switches it off.
import type { Remark } from '../rules/finding.ts';
import { error, warning } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { MATCHING_KEYS } from '../rules/read/read-rule.ts';

export function lintApproval({ rule, keys }: ReadRule): Remark[] {
  if (rule.action !== 'allow' && rule.action !== 'rewrite') return [];
  const widening = keys.lost.filter(({ meant }) => MATCHING_KEYS.includes(meant) || meant === 'run');
  const remarks = widening.map(({ line, cause }) => {
    const message = `${cause} Without it the rule would ${rule.action === 'allow' ? 'approve' : 'rewrite'} more than was meant.`;
    return error('risky-allow', { line, message, fix: 'Correct it or remove it.' });
  });
  if (rule.action === 'allow' && rule.check) {
    const message = 'a rule acts when its check fails, so this one approves the call if "run" exits with an error.';
    const fix = 'Approve without "run", and put the check in a rule with "action: ask".';
    remarks.push(warning('risky-allow', { line: keys.line('run'), message, fix }));
  }
  return remarks;
}
