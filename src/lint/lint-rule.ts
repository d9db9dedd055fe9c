// Finds what can never fire or arrive, and what the author probably did not mean.

import { readsText } from '../engine/changes/text-needs.ts';
import { allConditions } from '../engine/rule.ts';
import { possibleAction } from '../engine/select-rules.ts';
import { describeTools, takesTool } from '../engine/tool-matches.ts';
import { type EventVariant, variantsOf } from '../hosts/claude/event-variants.ts';
import { TOOLS, toolKind } from '../hosts/claude/tools.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { keysOf, type ReadRule } from '../rules/read/read-rule.ts';
import { lintApproval } from './lint-approval.ts';
import { lintCode } from './lint-code.ts';
import { lintFields } from './lint-fields.ts';
import { lintKeys } from './lint-keys.ts';
import { lintPatterns } from './lint-patterns.ts';

const REGEX_OR_OPERATOR = /\\[sbdw][+*]?(?![a-z])|\\s[+*]|^\^|(?:^| )(?:&&|\|\|?|;)(?: |$)/;
const READING_IN_NAME = /(?:^|[^a-z])read(?:s|ing)?(?![a-z]|-only)/i;
const READING_IN_MESSAGE =
  /\b(?:(?:never|not|n't|cannot|no|block\w*|avoid)\W+(?:\w+\W+){0,2}read(?:s|ing)?\b(?!-only)|reading\b|read access)/i;
const PERMISSION_RULE = /(?:^|\|)(?:Bash|PowerShell|Read|Edit|Write|WebFetch|Skill|Agent)\((?![?|])/;
const ENDS_IN_EXTENSION = /\\\.(?:\w{1,8}|\((?:\?:)?[\w|?]+\))\??\$/;
const FOLDERS = /^\^?(?:\\?\.?[\w-]+\\?\/)+(?:\.\*)?$/;
const WELL_KNOWN_FILE = /^\\\.env\b|^[\w-]+(?:\\\.(?:lock|pem|ya?ml|toml)|-lock\\\.json)$/;
const PATH_LIKE = [ENDS_IN_EXTENSION, FOLDERS, WELL_KNOWN_FILE];

export function* lintRule(read: ReadRule): Iterable<Diagnostic> {
  const { events, when } = read.rule;
  const variants = events.flatMap((event) => variantsOf(event, when));
  yield* nothingToMatch(read, variants);
  yield* incompleteAction(read, variants);
  yield* impossibleAction(read, variants);
  yield* lintFields(read, variants);
  yield* impossibleTools(read, variants);
  yield* lintKeys(read);
  yield* mistakenKeys(read);
  yield* unguardedReads(read);
  yield* lintPatterns(read);
  yield* lintCode(read);
  yield* lintApproval(read);
}

function* nothingToMatch({ rule, keys }: ReadRule, variants: EventVariant[]): Iterable<Diagnostic> {
  if (rule.contextSlot || keysOf(rule).some(({ role }) => role === 'matches')) return;
  if (!variants.some((variant) => variant.tools && variant.tools !== 'skill')) return;
  const typo = keys.lost.find(({ isMisspelt }) => isMisspelt);
  const message = `the rule has nothing to match, so it would fire on every call${typo ? `: ${typo.cause}` : '.'}`;
  const fix = 'Add "command", "paths", "pattern" or "conditions".';
  yield at(typo?.line ?? keys.line('event')).error('nothing-to-match', message, fix);
}

function* incompleteAction({ rule, keys }: ReadRule, variants: EventVariant[]): Iterable<Diagnostic> {
  const lacks = (what: string, fix: string): Diagnostic =>
    keys.at('action').error('action-not-possible', `"action: ${rule.action}" needs ${what}.`, fix);
  if (rule.action === 'rewrite' && (!rule.pattern || rule.replace === undefined))
    yield lacks('"pattern" and "replace"', 'Add the one that is missing.');
  if (rule.action === 'redact' && !rule.pattern) yield lacks('a "pattern"', 'Add the regex to redact.');
  const isShellOnly =
    variants.every(({ tools }) => tools === 'bash') ||
    rule.tools?.every((tool) => typeof tool === 'string' && toolKind(tool) === 'bash');
  if (rule.action === 'allow' && !rule.command && isShellOnly)
    yield lacks(
      '"command" on shell lines, because a regex cannot show a whole line to be safe',
      'Write it like "command: npm test".',
    );
}

function* impossibleAction({ rule, keys }: ReadRule, variants: EventVariant[]): Iterable<Diagnostic> {
  const { action, events, when, check } = rule;
  const unable = events.filter((event) => !variantsOf(event, when).some(({ spec }) => spec.can.includes(action)));
  const [first] = unable.flatMap((event) => variantsOf(event, when));
  if (!first || (check && action === 'warn')) return;
  const { can } = first.spec;
  const { error, urgent } = keys.at(keys.nodes.has('action') ? 'action' : 'event');
  const message = `Claude Code cannot ${action === 'context' ? 'deliver context' : action} ${first.moment ? `at a ${first.moment}` : `on ${first.name}`}.`;
  const fix = can.length > 0 ? `Use one of: ${can.join(', ')}.` : 'Only "run" has an effect there.';
  const fallback = possibleAction(action, first.spec);
  const works = fallback !== undefined || unable.length < events.length;
  if (!works || (action === 'ask' && variants.every(({ spec }) => !spec.can.includes('ask')))) {
    yield error(action === 'context' ? 'undeliverable-context' : 'action-not-possible', message, fix);
  } else {
    const instead = fallback ? `acts as "${fallback}"` : 'does nothing';
    yield urgent('action-not-possible', `${message} There the rule ${instead}.`, fix);
  }
}

function* impossibleTools({ rule, keys }: ReadRule, variants: EventVariant[]): Iterable<Diagnostic> {
  const { tools, events, ignoreCase } = rule;
  const kinds = variants.map((variant) => variant.tools);
  if (!tools || ignoreCase || kinds.some((kind) => kind === undefined || kind === 'skill')) return;
  const possible = Object.values(TOOLS)
    .flat()
    .filter((tool) => kinds.includes('any') || kinds.includes(toolKind(tool)) || toolKind(tool) === 'bash');
  const miscased = possible.find((tool) =>
    tools.some((name) => name !== tool && typeof name === 'string' && name.toLowerCase() === tool.toLowerCase()),
  );
  const { urgent } = keys.at('tool_matcher');
  if (PERMISSION_RULE.test(describeTools(tools))) {
    const message = 'this reads like a permission rule, but "tool_matcher" sees only the name of the tool.';
    yield urgent('bad-matcher', message, 'Use "command" or "paths" for the rest.');
  } else if (miscased) {
    yield urgent('bad-matcher', `tool names are exact: it is spelled "${miscased}".`, 'Correct the letter case.');
  } else if (!kinds.includes('any') && !possible.some((tool) => tools.some((name) => takesTool(name, tool)))) {
    const message = `${events.join(', ')} events never come from ${describeTools(tools)}.`;
    yield urgent('bad-matcher', message, 'Use "event: tool".');
  }
}

/** A path under `pattern`, or a regex under `command`. */
function* mistakenKeys({ rule, keys }: ReadRule): Iterable<Diagnostic> {
  if (rule.events.join() === 'file' && rule.pattern?.some(({ text }) => PATH_LIKE.some((shape) => shape.test(text)))) {
    const message = 'the pattern looks like a path, but on file events it is tried on the text being written.';
    yield keys.at('pattern').warning('path-as-content', message, 'Use "paths", or a condition on file_path.');
  }
  const suspect = rule.command?.find((text) => REGEX_OR_OPERATOR.test(text));
  if (suspect) {
    const message = `"command" takes the words of one command, but "${suspect}" looks like a regex or a whole line.`;
    yield keys.at('command').urgent('regex-under-literal', message, 'Use "pattern" for a regex.');
  }
}

/** The original plugin ran `file` rules on reads too, by accident, and some authors relied on it. */
function* unguardedReads({ rule, keys }: ReadRule): Iterable<Diagnostic> {
  const conditions = allConditions(rule);
  const onPathsAlone =
    !readsText(rule) &&
    !rule.check &&
    (rule.paths || conditions.length > 0) &&
    conditions.every(({ field }) => field === 'file_path');
  const speaksOfReading = READING_IN_NAME.test(rule.name) || READING_IN_MESSAGE.test(rule.message);
  if (rule.events.join() !== 'file' || rule.tools || !onPathsAlone || !speaksOfReading) return;
  const message = 'this rule seems to be about reading, but "event: file" sees only edits.';
  yield keys.at('event').urgent('reads-not-guarded', message, 'To guard reads too, write "event: [file, read]".');
}
