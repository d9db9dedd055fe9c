// Which rules listen to an event at all, and what each would do there.
import { contextSlots } from './context-slots.ts';
import type { Event } from './event.ts';
import type { Action, Rule } from './rule.ts';
import type { Facts } from './world.ts';

export interface SelectedRule {
  rule: Rule;
  /** The field that the rule's `pattern` is tried on. */
  main: string;
  /** The rule's action, or the nearest that this event can carry. Undefined if only its check has an effect. */
  action: Action | undefined;
}

const WEAKER: Partial<Record<Action, Action>> = { halt: 'block', block: 'warn', ask: 'warn' };
const TOOL_KINDS = ['bash', 'file', 'read', 'tool', 'skill'];

export function selectRules(rules: readonly Rule[], event: Event, facts: Facts): SelectedRule[] {
  const found: SelectedRule[] = [];
  for (const rule of rules) {
    const selected = select(rule, event);
    if (selected && (selected.action || rule.check)) found.push(selected);
  }
  if (!found.some(({ rule }) => rule.contextSlot)) return found;
  const nearestFirst = found.toSorted((a, b) => Number(a.rule.scope === 'user') - Number(b.rule.scope === 'user'));
  const inSlot = (slot: string): SelectedRule | undefined => nearestFirst.find(({ rule }) => rule.contextSlot === slot);
  const due = contextSlots(event, facts).map((slots) => slots.map(inSlot).find(Boolean));
  return found.filter((selected) => !selected.rule.contextSlot || due.includes(selected));
}

export function possibleAction(action: Action, event: Pick<Event, 'can'>): Action | undefined {
  if (event.can.includes(action)) return action;
  const weaker = WEAKER[action];
  return weaker && possibleAction(weaker, event);
}

function select(rule: Rule, event: Event): SelectedRule | undefined {
  const { subjects, stage } = event;
  const inStage = rule.when.includes(stage ?? 'before');
  for (const name of rule.events) {
    const main = subjects[name];
    if (main !== undefined && (inStage || !stage || !TOOL_KINDS.includes(name))) {
      return { rule, main, action: possibleAction(rule.action, event) };
    }
  }
  if (!inStage || !rule.events.includes('all')) return undefined;
  const anyTool = rule.conditions || rule.any || rule.tools;
  const toolText = subjects.bash ?? subjects.file ?? (anyTool && subjects.tool);
  if (toolText) return { rule, main: toolText, action: possibleAction(rule.action, event) };
  const main = subjects.prompt ?? subjects.stop;
  if (!main || rule.action === 'allow' || rule.action === 'rewrite') return undefined;
  return { rule, main, action: rule.action === 'context' && !event.ending ? 'context' : 'warn' };
}
