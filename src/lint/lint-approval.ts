// Rules that approve or rewrite, where a mistake that widens the rule is worse than one that switches it off.
import type { ProgramTable } from '../engine/programs/program.ts';
import { PROGRAMS, rowsOf } from '../engine/programs/programs.ts';
import type { Choice } from '../engine/shell/parse-pattern.ts';
import { GAP, parsePattern } from '../engine/shell/parse-pattern.ts';
import { wildcardMatch } from '../engine/wildcard.ts';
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
  if (setAside.length > 0) return undefined;
  // With `...`, the operands that follow a named one are open too.
  return (
    firstDestructive(words, PROGRAMS) ??
    (operands.includes(GAP) && words[1]?.includes('push') ? firstDestructive(words.slice(0, 2), PROGRAMS) : undefined)
  );
}

function firstDestructive([choice = [], ...rest]: Choice[], table: ProgramTable = {}): string | undefined {
  for (const [name, { destroys, commands }] of rowsOf(table)) {
    if (!choice.some((word) => wildcardMatch(word, name))) continue;
    const found = rest.length > 0 ? firstDestructive(rest, commands) : destroys;
    if (found) return `${name} ${found}`;
  }
  return undefined;
}
