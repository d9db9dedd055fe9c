// Rules that approve or rewrite, where a mistake that widens the rule is worse than one that switches it off.

import type { ProgramTable } from '../engine/programs/program.ts';
import { PROGRAMS, rowsOf } from '../engine/programs/programs.ts';
import { type Choice, GAP, parsePattern } from '../engine/shell/parse-pattern.ts';
import { wildcardMatch } from '../engine/wildcard.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { findKey } from '../rules/read/rule-keys.ts';
import { excerpt } from '../util/text.ts';

export function* lintApproval({ rule, keys }: ReadRule): Iterable<Diagnostic> {
  if (rule.action !== 'allow' && rule.action !== 'rewrite') return;
  for (const { line, meant, cause } of keys.lost) {
    const role = findKey(meant)?.role;
    const message = `${cause} Without it the rule would ${rule.action === 'allow' ? 'approve' : 'rewrite'} more than was meant.`;
    if (role === 'matches' || role === 'narrows')
      yield at(line).error('risky-allow', message, 'Correct it or remove it.');
  }
  if (rule.action !== 'allow') return;
  if (rule.judge) {
    const fix = 'Turn the question round, with "action: ask".';
    yield keys.at('judge').error('risky-allow', 'the judge never approves anything.', fix);
  }
  if (rule.check) {
    const message = 'a rule acts when its check fails, so this one approves the call if "run" exits with an error.';
    const fix = 'Approve without "run", and put the check in a rule with "action: ask".';
    yield keys.at('run').warning('risky-allow', message, fix);
  }
  for (const pattern of rule.command ?? []) {
    const { barePrograms, program, programPaths } = parsePattern(pattern);
    if (barePrograms.length === program.length + programPaths.length) continue;
    const message = `"${excerpt(pattern, 80)}" names its program with a folder, and "allow" never approves such a command.`;
    yield keys
      .at('command')
      .urgent('never-matches', message, 'Approve it in Claude Code: hookify permissions add allow "Bash(…)"');
  }
  if (rule.paths ?? rule.pattern ?? rule.conditions ?? rule.unless) return;
  for (const pattern of rule.command ?? []) {
    const line = destructiveLine(pattern);
    const message = `"${pattern}" takes any operands, so it also approves "${line}".`;
    const fix = 'Name the operands that you mean, as in "git push origin feature/*" or "git stash list".';
    if (line) yield keys.at('command').warning('risky-allow', message, fix);
  }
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
