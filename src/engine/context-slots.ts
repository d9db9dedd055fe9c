import { type Event, shortName, toolNames } from './event.ts';
import type { Facts } from './world.ts';

/** The context files that an event calls for. Of each inner list, the first that exists is used. */
export function contextSlots(event: Event, facts: Facts): string[][] {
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
