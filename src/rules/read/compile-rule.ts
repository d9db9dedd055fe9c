import { isPrivateField } from '../../engine/fields.ts';
import type { Condition, RuleBody } from '../../engine/rule.ts';
import { allConditions } from '../../engine/rule.ts';
import { own } from '../../util/json.ts';
import { excerpt } from '../../util/text.ts';
import type { Remark } from '../finding.ts';
import { error, urgent, warning } from '../finding.ts';
import type { Compiled, SourceIdentity } from '../source.ts';
import { ruleNeedsTrust } from '../untrusted.ts';
import { digestOf } from './digest.ts';
import type { MarkdownFile } from './frontmatter.ts';
import { readDocument } from './frontmatter.ts';
import type { ReadRule, RuleDefaults } from './read-rule.ts';
import { readRule } from './read-rule.ts';
import { toPlain } from './scalars.ts';

/** What a rule or context file says, and what that was read from. */
export type CompiledRule = Compiled & { read?: ReadRule };

/** Keys that change nothing about what a rule may do, so that editing them keeps its trust. */
const HARMLESS_KEYS = ['name', 'description', 'enabled', 'examples'];
const FRONTMATTER = /^\s*---[ \t]*[\r\n]([\s\S]*?)(?:[\r\n]---|$)/;
const EVENT_KEY = /^[ \t]*event[ \t]*:/im;
const PLACEHOLDER = /\{\{[\w.]+\}\}/g;
const UNDELIVERABLE: Record<string, string> = {
  'session-end': 'when a session ends',
  'notification-receive': 'on a notification',
};

export function compileRule({ kind, name }: SourceIdentity, text: string): CompiledRule {
  if (kind === 'maybe-rule' && !hasEvent(text)) return {};
  const file = readDocument(text);
  const isContext = kind === 'context';
  const remarks = frontmatterRemarks(file, isContext);
  const read = readRule(file, isContext ? contextDefaults(name) : { name }, remarks);
  const { rule, keys } = read;

  const never = isContext && own(UNDELIVERABLE, name);
  if (never) {
    const message = `Claude Code delivers no context ${never}.`;
    const fix = 'Move the text to agent-stop.md or session-start.md.';
    return { rule: { ...rule, events: [] }, remarks: [warning('undeliverable-context', { line: 1, message, fix })] };
  }
  if (isContext && !file.body && !rule.check) rule.events = [];

  const powers = [...keys.nodes].flatMap(([key, node]) => (HARMLESS_KEYS.includes(key) ? [] : [[key, toPlain(node)]]));
  const placeholders = [...new Set(file.body.match(PLACEHOLDER))]
    .filter((each) => isPrivateField(each.slice(2, -2)) || (each === '{{match}}' && matchesInFiles(rule)))
    .sort();
  const fields = placeholders.map((each) => each.slice(2, -2));
  return {
    read,
    rule,
    digest: ruleNeedsTrust(keys.nodes.keys(), rule.action) ? digestOf(Object.fromEntries(powers)) : undefined,
    contentDigest: digestOf([Object.fromEntries(powers), rule.enabled, file.body]),
    shown: fields.length > 0 ? { fields, digest: digestOf(placeholders) } : undefined,
    remarks,
  };
}

function matchesInFiles(rule: RuleBody): boolean {
  const isRead = ({ field }: Condition): boolean => isPrivateField(field) && !field.startsWith('env.');
  return rule.removes !== undefined || allConditions(rule).some(isRead);
}

export function hasEvent(text: string): boolean {
  return EVENT_KEY.test(FRONTMATTER.exec(text)?.[1] ?? '');
}

function frontmatterRemarks({ front, fault, strays = [] }: MarkdownFile, isOptional: boolean): Remark[] {
  if (fault)
    return [error('bad-frontmatter', { ...fault, fix: 'Keep the keys between two lines "---", one to a line.' })];
  if (!front && !isOptional) {
    const fix = 'Start it with a line "---", the keys, and another "---".';
    return [error('bad-frontmatter', { line: 1, message: 'the file has no frontmatter.', fix })];
  }
  return strays.map(({ number: line, text }) => {
    const message = `expected "key: value", but found "${excerpt(text, 60)}".`;
    return urgent(warning('bad-frontmatter', { line, message, fix: 'The line is ignored. Correct it or remove it.' }));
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
