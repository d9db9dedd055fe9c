// Keys and fields that do nothing without another, or with a value that they never have.

import { HISTORY_FIELDS } from '../engine/history.ts';
import type { Condition, RuleBody } from '../engine/rule.ts';
import { allConditions, readsField } from '../engine/rule.ts';
import { parseShell } from '../engine/shell/parse-shell.ts';
import { TEST_STATUSES } from '../engine/tests/test-status.ts';
import type { Remark } from '../rules/finding.ts';
import { error, urgent, warning } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { each, own } from '../util/json.ts';
import { excerpt } from '../util/text.ts';

const TRUTHS = ['true', 'false'];
const VALUES: Record<string, string[]> = {
  'tests.status': TEST_STATUSES,
  'file.change': ['create', 'modify', 'delete'],
  runs_in: ['project', 'temp', 'outside', 'remote'],
  package_manager: ['npm', 'pnpm', 'yarn', 'bun'],
  ...each(
    'file.edited file.committed file.in_project git.linked_worktree git.has_commits git.on_default_branch',
    TRUTHS,
  ),
};

export function lintKeys({ rule, keys, lines }: ReadRule): Remark[] {
  const conditions = allConditions(rule);
  const idle = (key: string, message: string, fix: string): Remark =>
    urgent(warning('bad-value', { line: keys.line(key), message, fix }));
  const onKeys = [
    rule.region &&
      !(rule.pattern ?? rule.adds ?? rule.removes) &&
      idle(
        'in',
        '"in" narrows only "pattern", "adds" and "removes", and the rule has none of them.',
        'Put the regex under "adds".',
      ),
    rule.sinceEditOf &&
      !readsField(
        rule,
        HISTORY_FIELDS.filter((field) => field.startsWith('since_edit.')),
      ) &&
      idle(
        'since_edit_of',
        '"since_edit_of" changes only the since_edit fields, and the rule reads none.',
        'Add a condition such as since_edit.commands.',
      ),
    rule.runners &&
      (rule.action === 'allow' ||
        !(rule.command ?? rule.paths ?? conditions.find(({ operator }) => operator === 'runs'))) &&
      idle('runners', '"runners" widens only the command patterns of a rule that does not approve.', 'Remove it.'),
    rule.include !== undefined &&
      !/\.md$/i.test(rule.include) &&
      idle(
        'include',
        `"include" takes only a .md file, and not ${excerpt(rule.include, 80)}.`,
        'Use "show" for anything else.',
      ),
    rule.judge &&
      rule.action === 'allow' &&
      error('risky-allow', {
        line: keys.line('judge'),
        message: 'the judge never approves anything.',
        fix: 'Turn the question round, with "action: ask".',
      }),
  ];
  const onScripts = Object.entries({ run: rule.check, show: rule.show }).flatMap(([key, script]) =>
    script && !parseShell(script.command).parsed
      ? idle(
          key,
          `"${key}" is not valid shell, so it fails whenever it is run.`,
          'Mend its syntax; "bash -n" says where.',
        )
      : [],
  );
  const onConditions = conditions.flatMap((condition) => {
    const message = whyNever(condition, rule);
    return message ? urgent(warning('never-matches', { line: lines.get(condition) ?? 1, ...message })) : [];
  });
  return [...onKeys.flatMap((remark) => remark || []), ...onScripts, ...onConditions];
}

function whyNever(condition: Condition, { command, paths }: RuleBody): Pick<Remark, 'message' | 'fix'> | undefined {
  const { field } = condition;
  if (['this_command', 'piped_to'].includes(field) && !command && !paths)
    return {
      message: `"${field}" is about the command that "command" matched, and the rule has none.`,
      fix: 'Add "command".',
    };

  const values = own(VALUES, field);
  const wrong =
    condition.operator === 'equals' && !condition.ignoreCase && condition.texts.find((text) => !values?.includes(text));
  return values && wrong
    ? { message: `${field} is never "${excerpt(wrong, 60)}".`, fix: `Use one of: ${values.join(', ')}.` }
    : undefined;
}
