import { isPrivateField, needOf, placeholdersIn } from '../../engine/read-field.ts';
import { allConditions, type Condition, type RuleBody } from '../../engine/rule.ts';
import { judgesWork } from '../../engine/work/work.ts';
import { own } from '../../util/json.ts';
import { excerpt } from '../../util/text.ts';
import { at, type Diagnostic } from '../finding.ts';
import type { Compiled, SourceIdentity } from '../source.ts';
import { digestOf } from './digest.ts';
import { type MarkdownFile, readDocument } from './frontmatter.ts';
import { toPlain } from './nodes.ts';
import { describePowers, needsTrust } from './powers.ts';
import { keysOf, type ReadRule, type RuleDefaults, readRule } from './read-rule.ts';
import { findKey } from './rule-keys.ts';

/** What a rule or context file says, and what that was read from. */
export type CompiledRule = Compiled & { read?: ReadRule };

const FRONTMATTER = /^\s*---[ \t]*[\r\n]([\s\S]*?)(?:[\r\n]---|$)/;
const EVENT_KEY = /^[ \t]*event[ \t]*:/im;
const UNDELIVERABLE: Record<string, string> = {
  'session-end': 'when a session ends',
  'notification-receive': 'on a notification',
};

export function compileRule({ kind, name }: SourceIdentity, text: string): CompiledRule {
  if (kind === 'maybe-rule' && !hasEvent(text)) return {};
  const file = readDocument(text);
  const isContext = kind === 'context';
  const read = readRule(file, isContext ? contextDefaults(name) : { name });
  const { rule, keys } = read;

  const never = isContext && own(UNDELIVERABLE, name);
  if (never) {
    const message = `Claude Code delivers no context ${never}.`;
    const fix = 'Move the text to agent-stop.md or session-start.md.';
    return { rule: { ...rule, events: [] }, diagnostics: [at(1).warning('undeliverable-context', message, fix)] };
  }
  if (isContext && !file.body && !rule.check) rule.events = [];

  const actingKeys = [...keys.nodes].filter(([key]) => findKey(key)?.role !== 'labels');
  const written = Object.fromEntries(actingKeys.map(([key, node]) => [key, toPlain(node)]));
  const placeholders = [...new Set(placeholdersIn(file.body))]
    .filter((field) => isPrivateField(field) || (field.split('.')[0] === 'match' && matchesInFiles(rule)))
    .map((field) => `{{${field}}}`)
    .sort();
  const fields = placeholders.map((each) => each.slice(2, -2));
  return {
    read,
    rule,
    powers: needsTrust(rule) ? { digest: digestOf(written), summary: describePowers(rule) } : undefined,
    contentDigest: digestOf([written, rule.enabled, file.body]),
    shown: fields.length > 0 ? { fields, digest: digestOf(placeholders) } : undefined,
    diagnostics: [...lintFrontmatter(file, isContext), ...keys.diagnostics],
  };
}

function matchesInFiles(rule: RuleBody): boolean {
  const isRead = ({ field, of }: Condition): boolean =>
    of !== undefined || (isPrivateField(field) && needOf(field) !== 'env');
  return judgesWork(rule) || keysOf(rule).some(({ isPrivate }) => isPrivate) || allConditions(rule).some(isRead);
}

export function hasEvent(text: string): boolean {
  return EVENT_KEY.test(FRONTMATTER.exec(text)?.[1] ?? '');
}

function lintFrontmatter({ front, fault, strays = [] }: MarkdownFile, isOptional: boolean): Diagnostic[] {
  if (fault)
    return [
      at(fault.line).error('bad-frontmatter', fault.message, 'Keep the keys between two lines "---", one to a line.'),
    ];
  if (!front && !isOptional) {
    const fix = 'Start it with a line "---", the keys, and another "---".';
    return [at(1).error('bad-frontmatter', 'the file has no frontmatter.', fix)];
  }
  return strays.map(({ number: line, text }) => {
    const message = `expected "key: value", but found "${excerpt(text, 60)}".`;
    return at(line).urgent('bad-frontmatter', message, 'The line is ignored. Correct it or remove it.');
  });
}

/** A context file's name says when it is due. */
function contextDefaults(name: string): RuleDefaults {
  const [contextSlot = name, folder] = name.split('/').reverse();
  const due = (events: string[], when: RuleBody['when'] = ['before']): RuleDefaults => ({
    name,
    contextSlot,
    action: 'context',
    events,
    when,
  });
  if (contextSlot === 'session-start') return due([contextSlot]);
  if (contextSlot === 'prompt-submit') return due(['prompt']);
  if (contextSlot === 'agent-stop') return due(['stop']);
  if (contextSlot.endsWith('-start')) return due(folder ? [folder] : ['skill', 'subagent-start']);
  if (contextSlot.endsWith('-end')) return due(folder ? ['stop'] : ['stop', 'subagent-stop']);
  return due(['tool'], [contextSlot.endsWith('-pre') ? 'before' : 'after']);
}
