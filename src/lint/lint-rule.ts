// Finds what can never fire or arrive, and what the author probably did not mean.

import { readsText } from '../engine/changes/text-needs.ts';
import { FACT_FIELDS } from '../engine/fields.ts';
import { allConditions } from '../engine/rule.ts';
import { possibleAction } from '../engine/select-rules.ts';
import { describeTools, takesTool } from '../engine/tool-matches.ts';
import { type EventVariant, fieldsOf, variantsOf } from '../hosts/claude/event-variants.ts';
import { TOOLS, toolKind } from '../hosts/claude/tools.ts';
import { error, type Remark, urgent, warning } from '../rules/finding.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { nearest } from '../util/nearest.ts';
import { lintApproval } from './lint-approval.ts';
import { lintKeys } from './lint-keys.ts';
import { lintPatterns } from './lint-patterns.ts';

type RuleLint = (read: ReadRule, variants: EventVariant[]) => Remark[];

const NOT_A_TOOL_ARGUMENT = /^(?:git|file|tests|session|turn|since_edit)\.|^(?:output|tool_response)\b/;
const REGEX_OR_OPERATOR = /\\[sbdw][+*]?(?![a-z])|\\s[+*]|^\^|(?:^| )(?:&&|\|\|?|;)(?: |$)/;
const READING_IN_NAME = /(?:^|[^a-z])read(?:s|ing)?(?![a-z]|-only)/i;
const READING_IN_MESSAGE =
  /\b(?:(?:never|not|n't|cannot|no|block\w*|avoid)\W+(?:\w+\W+){0,2}read(?:s|ing)?\b(?!-only)|reading\b|read access)/i;
const PERMISSION_RULE = /(?:^|\|)(?:Bash|PowerShell|Read|Edit|Write|WebFetch|Skill|Agent)\((?![?|])/;
const ENDS_IN_EXTENSION = /\\\.(?:\w{1,8}|\((?:\?:)?[\w|?]+\))\??\$/;
const FOLDERS = /^\^?(?:\\?\.?[\w-]+\\?\/)+(?:\.\*)?$/;
const WELL_KNOWN_FILE = /^\\\.env\b|^[\w-]+(?:\\\.(?:lock|pem|ya?ml|toml)|-lock\\\.json)$/;
const PATH_LIKE = [ENDS_IN_EXTENSION, FOLDERS, WELL_KNOWN_FILE];

export function lintRule(read: ReadRule): Remark[] {
  const { events, when } = read.rule;
  const variants = events.flatMap((event) => variantsOf(event, when));
  const lints = [
    nothingToMatch,
    incompleteAction,
    impossibleAction,
    missingFields,
    impossibleTools,
    pathAsContent,
    lintKeys,
    regexAsCommand,
    unguardedReads,
    lintPatterns,
    lintApproval,
  ];
  return lints.flatMap((lint) => lint(read, variants));
}

const nothingToMatch: RuleLint = ({ rule, keys }, variants) => {
  const { pattern, command, paths, conditions, any, unless, tools, check, contextSlot } = rule;
  if (
    rule.adds ||
    rule.removes ||
    rule.judge ||
    pattern ||
    command ||
    paths ||
    conditions ||
    any ||
    unless ||
    tools ||
    check ||
    contextSlot
  )
    return [];
  if (!variants.some((variant) => variant.tools && variant.tools !== 'skill')) return [];
  const typo = keys.remarks.find(({ code, message }) => code === 'unknown-key' && message.includes('Did you mean'));
  const message = `the rule has nothing to match, so it would fire on every call${typo ? `: ${typo.message}` : '.'}`;
  return [
    error('nothing-to-match', {
      line: typo?.line ?? keys.line('event'),
      message,
      fix: 'Add "command", "paths", "pattern" or "conditions".',
    }),
  ];
};

const incompleteAction: RuleLint = ({ rule, keys }, variants) => {
  const lacks = (what: string, fix: string): Remark[] => [
    error('action-not-possible', {
      line: keys.line('action'),
      message: `"action: ${rule.action}" needs ${what}.`,
      fix,
    }),
  ];
  if (rule.action === 'rewrite' && (!rule.pattern || rule.replace === undefined))
    return lacks('"pattern" and "replace"', 'Add the one that is missing.');
  if (rule.action === 'redact' && !rule.pattern) return lacks('a "pattern"', 'Add the regex to redact.');
  const isShellOnly =
    variants.every(({ tools }) => tools === 'bash') ||
    rule.tools?.every((tool) => typeof tool === 'string' && toolKind(tool) === 'bash');
  if (rule.action !== 'allow' || rule.command || !isShellOnly) return [];
  return lacks(
    '"command" on shell lines, as a regex cannot vouch for a whole line',
    'Write it like "command: npm test".',
  );
};

const impossibleAction: RuleLint = ({ rule, keys }, variants) => {
  const { action, events, when, check } = rule;
  const unable = events.filter((event) => !variantsOf(event, when).some(({ spec }) => spec.can.includes(action)));
  const [first] = unable.flatMap((event) => variantsOf(event, when));
  if (!first || (check && action === 'warn')) return [];
  const { can } = first.spec;
  const message = `Claude Code cannot ${action === 'context' ? 'deliver context' : action} on ${first.name}.`;
  const line = keys.line(keys.nodes.has('action') ? 'action' : 'event');
  const fix = can.length > 0 ? `Use one of: ${can.join(', ')}.` : 'Only "run" has an effect there.';
  const fallback = possibleAction(action, first.spec);
  const works = fallback !== undefined || unable.length < events.length;
  if (!works || (action === 'ask' && variants.every(({ spec }) => !spec.can.includes('ask')))) {
    return [error(action === 'context' ? 'undeliverable-context' : 'action-not-possible', { line, message, fix })];
  }
  return [
    urgent(
      warning('action-not-possible', {
        line,
        message: `${message} There the rule ${fallback ? `acts as "${fallback}"` : 'does nothing'}.`,
        fix,
      }),
    ),
  ];
};

const isPrompt = (field: string): boolean => field === 'prompt' || field === 'user_prompt';

const missingFields: RuleLint = ({ rule, keys, lines }, variants) => {
  const known = [...FACT_FIELDS, ...variants.flatMap(fieldsOf)];
  const anyTool = variants.some(({ tools }) => tools === 'any');
  const has = (field: string): boolean =>
    field.startsWith('env.') ||
    known.includes(field) ||
    known.includes(field.split('.')[0] ?? '') ||
    (anyTool && !NOT_A_TOOL_ARGUMENT.test(field));
  const needs = allConditions(rule).map((condition): [string, number] => [condition.field, lines.get(condition) ?? 1]);
  if (rule.adds) needs.push(['file.text', keys.line('adds')]);
  if (rule.removes) needs.push(['file.text', keys.line('removes')]);
  if (rule.region) needs.push(['file.text', keys.line('in')]);
  if (rule.command) needs.push(['command', keys.line('command')]);
  if (rule.paths && !has('command')) needs.push(['file_path', keys.line('paths')]);
  if (rule.tools && !rule.tools.includes('*')) needs.push(['tool_name', keys.line('tool_matcher')]);
  // Any tool may have any field, so there a near miss is only a doubt.
  const doubts = needs.flatMap(([field, line]) => {
    const near =
      has(field) && field.length > 5 && !field.includes('.') && !known.includes(field) && nearest(field, known);
    return near
      ? warning('missing-field', {
          line,
          message: `no built-in tool has a field "${field}".`,
          fix: `Did you mean "${near}"?`,
        })
      : [];
  });
  const certain = needs
    .filter(([field]) => !has(field) || (isPrompt(field) && rule.command))
    .map(([field, line]) => {
      const near = isPrompt(field) ? 'turn.prompts' : nearest(field, known);
      const fix = near ? `Did you mean "${near}"?` : 'Use a field that this event has, or another "event" or "when".';
      return urgent(
        warning('missing-field', {
          line,
          message: `${rule.events.join(', ')} events have no field "${field}", so this never holds.`,
          fix,
        }),
      );
    });
  return [...certain, ...doubts];
};

const impossibleTools: RuleLint = ({ rule: { tools, events, ignoreCase }, keys }, variants) => {
  const kinds = variants.map((variant) => variant.tools);
  if (!tools || ignoreCase || kinds.some((kind) => kind === undefined || kind === 'skill')) return [];
  const possible = Object.values(TOOLS)
    .flat()
    .filter((tool) => kinds.includes('any') || kinds.includes(toolKind(tool)) || toolKind(tool) === 'bash');
  const miscased = possible.find((tool) =>
    tools.some((name) => name !== tool && typeof name === 'string' && name.toLowerCase() === tool.toLowerCase()),
  );
  if (PERMISSION_RULE.test(describeTools(tools))) {
    const message = 'this reads like a permission rule, but "tool_matcher" sees only the name of the tool.';
    return [
      urgent(
        warning('bad-matcher', {
          line: keys.line('tool_matcher'),
          message,
          fix: 'Use "command" or "paths" for the rest.',
        }),
      ),
    ];
  }
  const fits = kinds.includes('any') || possible.some((tool) => tools.some((name) => takesTool(name, tool)));
  if (fits && !miscased) return [];
  const message = miscased
    ? `tool names are exact: it is spelled "${miscased}".`
    : `${events.join(', ')} events never come from ${describeTools(tools)}.`;
  return [
    urgent(
      warning('bad-matcher', {
        line: keys.line('tool_matcher'),
        message,
        fix: miscased ? 'Correct the letter case.' : 'Use "event: tool".',
      }),
    ),
  ];
};

const pathAsContent: RuleLint = ({ rule, keys }) => {
  if (rule.events.join() !== 'file' || !rule.pattern?.some(({ text }) => PATH_LIKE.some((shape) => shape.test(text))))
    return [];
  const message = 'the pattern looks like a path, but on file events it is tried on the text being written.';
  return [
    warning('path-as-content', {
      line: keys.line('pattern'),
      message,
      fix: 'Use "paths", or a condition on file_path.',
    }),
  ];
};

const regexAsCommand: RuleLint = ({ rule, keys }) => {
  const suspect = rule.command?.find((text) => REGEX_OR_OPERATOR.test(text));
  if (!suspect) return [];
  const message = `"command" takes the words of one command, but "${suspect}" looks like a regex or a whole line.`;
  return [
    urgent(warning('regex-under-literal', { line: keys.line('command'), message, fix: 'Use "pattern" for a regex.' })),
  ];
};

/** The original plugin ran `file` rules on reads too, by accident, and some authors relied on it. */
const unguardedReads: RuleLint = ({ rule, keys }) => {
  const conditions = allConditions(rule);
  const onPathsAlone =
    !readsText(rule) &&
    !rule.check &&
    (rule.paths || conditions.length > 0) &&
    conditions.every(({ field }) => field === 'file_path');
  const inName = READING_IN_NAME.test(rule.name);
  const inMessage = READING_IN_MESSAGE.test(rule.message);
  if (rule.events.join() !== 'file' || rule.tools || !onPathsAlone || !(inName || inMessage)) return [];
  const message = 'this rule seems to be about reading, but "event: file" sees only edits.';
  return [
    urgent(
      warning('reads-not-guarded', {
        line: keys.line('event'),
        message,
        fix: 'To guard reads too, write "event: [file, read]".',
      }),
    ),
  ];
};
