// Rules that approve or rewrite, where a mistake that widens the rule is worse than one that switches it off.
import { each } from '../engine/shell/options.ts';
import { GAP, parsePattern } from '../engine/shell/parse-pattern.ts';
import { wildcardMatch } from '../engine/wildcard.ts';
import type { Remark } from '../rules/finding.ts';
import { error, warning } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { MATCHING_KEYS } from '../rules/read/read-rule.ts';

/** Where a pattern stops, and an operand after that which destroys something. */
const DESTRUCTIVE: Record<string, string> = {
  git: 'push origin :main',
  'git push': 'origin +main',
  'git stash': 'clear',
  ...each('checkout restore', '.', 'git '),
  'git remote': 'remove origin',
  'git worktree': 'remove PATH',
  'git reflog': 'delete REF',
  gh: 'repo delete',
  ...each('repo release issue', 'delete', 'gh '),
  'gh pr': 'merge',
  docker: 'volume rm NAME',
  ...each('volume container image', 'rm NAME', 'docker '),
  'docker system': 'prune',
  kubectl: 'delete namespace NAME',
  helm: 'uninstall NAME',
  terraform: 'destroy',
  'terraform state': 'rm NAME',
};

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
  const patterns =
    rule.action === 'allow' && !(rule.paths ?? rule.pattern ?? rule.conditions ?? rule.unless)
      ? rule.command
      : undefined;
  for (const [pattern, line] of (patterns ?? []).map((text) => [text, destructiveLine(text)])) {
    const message = `"${pattern}" takes any operands, so it also approves "${line}".`;
    const fix = 'Name the operands that you mean, as in "git push origin feature/*" or "git stash list".';
    if (line) remarks.push(warning('risky-allow', { line: keys.line('command'), message, fix }));
  }
  return remarks;
}

function destructiveLine(pattern: string): string | undefined {
  const { program, operands, setAside } = parsePattern(pattern);
  const words = [program, ...operands.filter((word) => word !== GAP)];
  const stopsAt = (start: string): boolean => {
    const parts = start.split(' ');
    return (
      parts.length === words.length &&
      words.every((choice, i) => choice.some((word) => wildcardMatch(word, parts[i] ?? '')))
    );
  };
  const isOpenPush = operands.includes(GAP) && operands[0]?.includes('push') && program.includes('git');
  if (isOpenPush && setAside.length === 0) return 'git push origin +main';
  const start = setAside.length > 0 ? undefined : Object.keys(DESTRUCTIVE).find(stopsAt);
  return start && `${start} ${DESTRUCTIVE[start]}`;
}
