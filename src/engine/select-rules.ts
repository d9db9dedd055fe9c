// Which rules listen to an event at all, and what each would do there.

import { judgesChanges } from './changes/text-needs.ts';
import { type Event, hasManyFiles, shortName, toolNames } from './event.ts';
import type { Action, Rule } from './rule.ts';
import type { Facts } from './world.ts';

/** The files that a shell line changes, reads or commits, or that a turn has changed. */
export type FileView = 'file' | 'read' | 'commit' | 'stop';

export interface SelectedRule {
  rule: Rule;
  /** The field that the rule's `pattern` is tried on. '' if it judges only the files of a shell line. */
  main: string;
  /** The files that it judges one by one. */
  views?: FileView[];
  /** The rule is for before a call, and now judges the changes that could not be predicted then. */
  isAfterTheFact?: boolean;
  /** The rule's action, or the nearest that this event can carry. Undefined if only its check has an effect. */
  action: Action | undefined;
}

const WEAKER: Partial<Record<Action, Action>> = { halt: 'block', block: 'warn', ask: 'warn' };
const TOOL_KINDS = ['bash', 'file', 'read', 'tool', 'skill'];

export function selectRules(rules: readonly Rule[], event: Event, facts: Facts): SelectedRule[] {
  const found: SelectedRule[] = [];
  for (const rule of rules) {
    const selected = hasManyFiles(event)
      ? selectOnFiles(rule, event)
      : (selectAtStop(rule, event) ?? select(rule, event));
    if (selected && (selected.action || rule.check)) found.push(selected);
  }
  if (!found.some(({ rule }) => rule.contextSlot)) return found;
  const due = contextSlots(event, facts).flatMap((slots) => dueContext(slots, found));
  return found.filter((selected) => !selected.rule.contextSlot || due.includes(selected));
}

/**
 * Of the files for one moment, each repository gives its first, and the user's stands in where none has one as early.
 * A file that does more than give context always applies, so that no other file can displace a guard.
 */
function dueContext(slots: string[], found: SelectedRule[]): SelectedRule[] {
  const isUsers = ({ rule }: SelectedRule): number => Number(rule.repository === undefined);
  const files = slots.flatMap((slot) =>
    found.filter(({ rule }) => rule.contextSlot === slot).sort((a, b) => isUsers(a) - isUsers(b)),
  );
  const [first] = files;
  return files.filter((file) => {
    if (file === first || file.rule.action !== 'context' || file.rule.check) return true;
    const isFirstOfRepository = file === files.find(({ rule }) => rule.repository === file.rule.repository);
    return isFirstOfRepository && !isUsers(file) && first !== undefined && !isUsers(first);
  });
}

export function possibleAction(action: Action, event: Pick<Event, 'can'>): Action | undefined {
  if (event.can.includes(action)) return action;
  const weaker = WEAKER[action];
  return weaker && possibleAction(weaker, event);
}

/** A `file` or `read` rule never approves or rewrites a shell line. A patch that it would rewrite, it refuses. */
function selectOnFiles(rule: Rule, event: Event): SelectedRule | undefined {
  const direct = select(rule, event);
  const { stage } = event;
  const [onChanges, onReads] = [judgesChanges(rule), !rule.command && rule.events.includes('read')];
  const isRewrite = rule.action === 'rewrite';
  if (!stage || !(onChanges || onReads) || rule.action === 'allow' || (isRewrite && event.shell)) return direct;

  // A line that fails may have changed files all the same.
  const isInStage = rule.when.includes(stage) || (stage === 'failure' && rule.when.includes('after') && !onReads);
  const isAfterTheFact = !isInStage && rule.when.includes('before');
  const views: SelectedRule['views'] = [];
  if (onChanges && (isInStage || isAfterTheFact) && rule.action !== 'redact') views.push('file');
  if (onReads && isInStage) views.push('read');
  if (onChanges && event.shell && stage === 'before' && rule.when.includes('commit')) views.push('commit');
  if (views.length === 0) return direct;
  const action = possibleAction(isRewrite || (isAfterTheFact && rule.action === 'ask') ? 'block' : rule.action, event);
  const isOnlyOnFiles = !event.shell && rule.events.includes('all');
  return { rule, main: isOnlyOnFiles ? '' : (direct?.main ?? ''), action, views, isAfterTheFact };
}

function selectAtStop(rule: Rule, event: Event): SelectedRule | undefined {
  if (!event.subjects.stop || !rule.when.includes('stop') || !judgesChanges(rule)) return undefined;
  return { rule, main: select(rule, event)?.main ?? '', action: possibleAction(rule.action, event), views: ['stop'] };
}

function select(rule: Rule, event: Event): SelectedRule | undefined {
  const { subjects, stage } = event;
  const redactsFailure = stage === 'failure' && rule.action === 'redact' && event.can.includes('redact');
  const inStage = redactsFailure || rule.when.includes(stage ?? 'before');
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

/** The context files that an event calls for. Of each inner list, the first that exists is used. */
function contextSlots(event: Event, facts: Facts): string[][] {
  const { subjects, tool, stage } = event;
  const first = (field: string): string => shortName(event.field(field)?.[0] ?? '').toLowerCase();
  const skills = (): string[] => facts.invoked().map(({ name }) => name.toLowerCase());
  const agent = first('agent_type');
  if (subjects.prompt) return [['prompt-submit']];
  if (subjects.stop) return [['agent-stop'], ...skills().map((name) => [`${name}-end`])];
  if (subjects['subagent-stop']) {
    const duringSkills = skills().map((name) => `${agent}-${name}-end`);
    return [[...duringSkills.reverse(), `${agent}-end`]];
  }
  if (subjects['subagent-start']) return [[`${agent}-start`]];
  if (subjects['session-start']) return [['session-start']];
  const suffix = stage === 'before' ? 'pre' : 'post';
  const around = tool ? [toolNames(event).map((name) => `${name.toLowerCase()}-${suffix}`)] : [];
  return subjects.skill ? [...around, [`${first(subjects.skill)}-start`]] : around;
}

const NO_FILES: Record<FileView, string> = {
  file: 'the line changes no file',
  read: 'the line reads no file',
  commit: 'the line commits no file',
  stop: 'the turn has changed no file',
};

export function noFiles([view = 'file']: FileView[] = []): string {
  return NO_FILES[view];
}
