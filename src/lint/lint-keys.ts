// Keys that do nothing without another, or whose value cannot work.

import { judgesChanges } from '../engine/changes/text-needs.ts';
import { fieldsRead } from '../engine/read-field.ts';
import { allConditions } from '../engine/rule.ts';
import { parseShell } from '../engine/shell/parse-shell.ts';
import { judgesWork } from '../engine/work/work.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { findKey } from '../rules/read/rule-keys.ts';
import { excerpt } from '../util/text.ts';

export function* lintKeys({ rule, keys }: ReadRule): Iterable<Diagnostic> {
  const idle = (key: string, why: string, fix: string): Diagnostic =>
    keys.at(key).urgent('bad-value', `"${key}" ${why}.`, fix);
  for (const { meant, line, isMisspelt } of keys.lost) {
    if (isMisspelt || keys.nodes.has(meant) || findKey(meant)?.needs !== 'file.text') continue;
    yield at(line).urgent('bad-value', `"${meant}" is empty, so it narrows nothing.`, 'Give it a value, or remove it.');
  }
  if (rule.regions && !(rule.pattern ?? rule.adds ?? rule.removes)) {
    const why = 'narrows only "pattern", "adds" and "removes", and the rule has none of them';
    yield idle('in', why, 'Put the regex under "adds".');
  }
  if (judgesWork(rule) && !judgesChanges(rule) && !rule.events.includes('stop') && !rule.matchesByAccident) {
    const why = 'can be stop or commit only in a rule on files, which has no "command"';
    yield idle('when', why, 'Write "event: file". For a commit as a whole, write "command: git commit" and no "when".');
  }
  if (rule.tools && rule.when.includes('stop'))
    yield idle('tool_matcher', 'never holds at a stop, which has no tool', 'Remove it.');
  if (rule.sinceEditOf && !fieldsRead(rule).some((field) => field.startsWith('since_edit.'))) {
    const why = 'changes only the since_edit fields, and the rule reads none';
    yield idle('since_edit_of', why, 'Add a condition such as since_edit.commands.');
  }
  const hasCommandPattern =
    rule.command ?? rule.paths ?? allConditions(rule).find(({ operator }) => operator === 'runs');
  if (rule.runners && (rule.action === 'allow' || !hasCommandPattern))
    yield idle('runners', 'widens only the command patterns of a rule that does not approve', 'Remove it.');
  if (rule.include !== undefined && !/\.md$/i.test(rule.include)) {
    const why = `takes only a .md file, and not ${excerpt(rule.include, 80)}`;
    yield idle('include', why, 'Use "show" for anything else.');
  }
  for (const [key, script] of Object.entries({ run: rule.check, show: rule.show })) {
    if (script && !parseShell(script.command).parsed)
      yield idle(key, 'is not valid shell, so it fails whenever it is run', 'Fix its syntax; "bash -n" says where.');
  }
}
