// Finds what can never fire or arrive, and what the author probably did not mean.
import { FACT_FIELDS } from '../../engine/fields.ts';
import { possibleAction } from '../../engine/listen.ts';
import { allConditions } from '../../engine/rule.ts';
import { wildcardMatch } from '../../engine/wildcard.ts';
import { fieldsOf, type Occasion, occasionsOf } from '../../host/kinds.ts';
import { TOOLS, toolKind } from '../../host/tools.ts';
import { nearest } from '../../util/nearest.ts';
import { error, type Remark, urgent, warning } from '../finding.ts';
import type { ReadRule } from './rule.ts';

type Inspection = (read: ReadRule, occasions: Occasion[]) => Remark[];

export function inspect(read: ReadRule): Remark[] {
  const { events, when } = read.rule;
  const occasions = events.flatMap((event) => occasionsOf(event, when));
  const inspections = [
    nothingToMatch,
    incompleteAction,
    impossibleAction,
    missingFields,
    impossibleTools,
    pathAsContent,
    regexAsCommand,
    unguardedReads,
  ];
  return inspections.flatMap((inspection) => inspection(read, occasions));
}

const nothingToMatch: Inspection = ({ rule, keys }, occasions) => {
  const { pattern, command, paths, conditions, any, unless, tools, check, cue } = rule;
  if (pattern || command || paths || conditions || any || unless || tools || check || cue) return [];
  if (!occasions.some((occasion) => occasion.tools && occasion.tools !== 'skill')) return [];
  const typo = keys.remarks.find(({ code, message }) => code === 'unknown-key' && message.includes('Did you mean'));
  const message = `the rule has nothing to match, so it would fire on every call${typo ? `: ${typo.message}` : '.'}`;
  return [
    error(
      typo?.line ?? keys.line('event'),
      'nothing-to-match',
      message,
      'Add "command", "paths", "pattern" or "conditions".',
    ),
  ];
};

const incompleteAction: Inspection = ({ rule, keys }, occasions) => {
  const lacks = (what: string, fix: string): Remark[] => [
    error(keys.line('action'), 'action-not-possible', `"action: ${rule.action}" needs ${what}.`, fix),
  ];
  if (rule.action === 'rewrite' && (!rule.pattern || rule.replace === undefined))
    return lacks('"pattern" and "replace"', 'Add the one that is missing.');
  if (rule.action === 'redact' && !rule.pattern) return lacks('a "pattern"', 'Add the regex to redact.');
  const isShellOnly =
    occasions.every(({ tools }) => tools === 'bash') || rule.tools?.every((tool) => toolKind(tool) === 'bash');
  if (rule.action !== 'allow' || rule.command || !isShellOnly) return [];
  return lacks(
    '"command" on shell lines, as a regex cannot vouch for a whole line',
    'Write it like "command: npm test".',
  );
};

const impossibleAction: Inspection = ({ rule, keys }, occasions) => {
  const { action, events, when, check } = rule;
  const unable = events.filter((event) => !occasionsOf(event, when).some(({ spec }) => spec.can.includes(action)));
  const [first] = unable.flatMap((event) => occasionsOf(event, when));
  if (!first || (check && action === 'warn')) return [];
  const { can } = first.spec;
  const message = `Claude Code cannot ${action === 'context' ? 'deliver context' : action} on ${first.name}.`;
  const line = keys.line(keys.nodes.has('action') ? 'action' : 'event');
  const fix = can.length > 0 ? `Use one of: ${can.join(', ')}.` : 'Only "run" has an effect there.';
  const fallback = possibleAction(action, first.spec);
  const works = fallback !== undefined || unable.length < events.length;
  if (!works || (action === 'ask' && occasions.every(({ spec }) => !spec.can.includes('ask')))) {
    return [error(line, action === 'context' ? 'undeliverable-context' : 'action-not-possible', message, fix)];
  }
  return [
    urgent(
      warning(
        line,
        'action-not-possible',
        `${message} There the rule ${fallback ? `acts as "${fallback}"` : 'does nothing'}.`,
        fix,
      ),
    ),
  ];
};

const missingFields: Inspection = ({ rule, keys, lines }, occasions) => {
  const known = [...FACT_FIELDS, ...occasions.flatMap(fieldsOf)];
  const anyTool = occasions.some(({ tools }) => tools === 'any');
  const has = (field: string): boolean =>
    field.startsWith('env.') ||
    known.includes(field) ||
    known.includes(field.split('.')[0] ?? '') ||
    (anyTool && !/^(?:git|session|turn|since_edit)\.|^(?:output|tool_response)\b/.test(field));
  const needs = allConditions(rule).map((condition): [string, number] => [condition.field, lines.get(condition) ?? 1]);
  if (rule.command) needs.push(['command', keys.line('command')]);
  if (rule.paths && !has('command')) needs.push(['file_path', keys.line('paths')]);
  if (rule.tools && !rule.tools.includes('*')) needs.push(['tool_name', keys.line('tool_matcher')]);
  // Any tool may have any field, so there a near miss is only a doubt.
  const doubts = needs.flatMap(([field, line]) => {
    const near =
      has(field) && field.length > 5 && !field.includes('.') && !known.includes(field) && nearest(field, known);
    return near
      ? warning(line, 'missing-field', `no built-in tool has a field "${field}".`, `Did you mean "${near}"?`)
      : [];
  });
  const certain = needs
    .filter(([field]) => !has(field))
    .map(([field, line]) => {
      const near = nearest(field, known);
      const fix = near ? `Did you mean "${near}"?` : 'Use a field that this event has, or another "event" or "when".';
      return urgent(
        warning(
          line,
          'missing-field',
          `${rule.events.join(', ')} events have no field "${field}", so this never holds.`,
          fix,
        ),
      );
    });
  return [...certain, ...doubts];
};

const impossibleTools: Inspection = ({ rule: { tools, events, ignoreCase }, keys }, occasions) => {
  const kinds = occasions.map((occasion) => occasion.tools);
  if (!tools || ignoreCase || kinds.some((kind) => kind === undefined || kind === 'skill')) return [];
  const possible = Object.values(TOOLS)
    .flat()
    .filter((tool) => kinds.includes('any') || kinds.includes(toolKind(tool)));
  const miscased = possible.find((tool) =>
    tools.some((name) => name !== tool && name.toLowerCase() === tool.toLowerCase()),
  );
  const fits = kinds.includes('any') || possible.some((tool) => tools.some((name) => wildcardMatch(name, tool)));
  if (fits && !miscased) return [];
  const message = miscased
    ? `tool names are exact: it is spelled "${miscased}".`
    : `${events.join(', ')} events never come from ${tools.join('|')}.`;
  return [
    urgent(
      warning(
        keys.line('tool_matcher'),
        'bad-matcher',
        message,
        miscased ? 'Correct the letter case.' : 'Use "event: tool".',
      ),
    ),
  ];
};

const pathAsContent: Inspection = ({ rule, keys }) => {
  const looksLikePath =
    /\\\.(?:\w{1,8}|\((?:\?:)?[\w|?]+\))\??\$|^\^?(?:\\?\.?[\w-]+\\?\/)+(?:\.\*)?$|^\\\.env\b|^[\w-]+(?:\\\.(?:lock|pem|ya?ml|toml)|-lock\\\.json)$/;
  if (rule.events.join() !== 'file' || !rule.pattern?.some(({ text }) => looksLikePath.test(text))) return [];
  const message = 'the pattern looks like a path, but on file events it is tried on the text being written.';
  return [warning(keys.line('pattern'), 'path-as-content', message, 'Use "paths", or a condition on file_path.')];
};

const regexAsCommand: Inspection = ({ rule, keys }) => {
  const suspect = rule.command?.find((text) =>
    /\\[sbdw][+*]?(?![a-z])|\\s[+*]|^\^|(?:^| )(?:&&|\|\|?|;)(?: |$)/.test(text),
  );
  if (!suspect) return [];
  const message = `"command" takes the words of one command, but "${suspect}" looks like a regex or a whole line.`;
  return [urgent(warning(keys.line('command'), 'regex-under-literal', message, 'Use "pattern" for a regex.'))];
};

/** The original plugin ran `file` rules on reads too, by accident, and some authors relied on it. */
const unguardedReads: Inspection = ({ rule, keys }) => {
  const conditions = allConditions(rule);
  const onPathsAlone =
    !rule.pattern &&
    !rule.check &&
    (rule.paths || conditions.length > 0) &&
    conditions.every(({ field }) => field === 'file_path');
  const inName = /(?:^|[^a-z])read(?:s|ing)?(?![a-z]|-only)/i.test(rule.name);
  const inMessage =
    /\b(?:(?:never|not|n't|cannot|no|block\w*|avoid)\W+(?:\w+\W+){0,2}read(?:s|ing)?\b(?!-only)|reading\b|read access)/i.test(
      rule.message,
    );
  if (rule.events.join() !== 'file' || rule.tools || !onPathsAlone || !(inName || inMessage)) return [];
  const message = 'this rule seems to be about reading, but "event: file" sees only edits.';
  return [
    urgent(
      warning(keys.line('event'), 'reads-not-guarded', message, 'To guard reads too, write "event: [file, read]".'),
    ),
  ];
};
