import { own } from '../util/json.ts';
import { FILE_FIELDS, isNewText, isOldText } from './changes/text-needs.ts';
import type { Event } from './event.ts';
import { fileField, packageManager, placeOf } from './file-fields.ts';
import { GIT_FIELDS, gitField, repositoryDir } from './git-fields.ts';
import { HISTORY_FIELDS } from './history.ts';
import { historyValues } from './history-fields.ts';
import { isScratch } from './is-scratch.ts';
import { LINE_FIELDS } from './line-fields.ts';
import type { MatchContext } from './match-context.ts';
import type { RuleBody } from './rule.ts';
import { readsField } from './rule.ts';
import { testStatus } from './tests/test-status.ts';

export const INVOKED_FIELDS = ['turn.skills', 'turn.slash_commands'] as const;

export const CARRIED_FIELDS = ['previous_session', 'linked_session'];

/** The fields that come from outside the event, so that every event has them. `env.NAME` is one too. */
export const FACT_FIELDS: readonly string[] = [
  ...HISTORY_FIELDS,
  ...GIT_FIELDS,
  ...CARRIED_FIELDS,
  ...['turn.slash_commands', 'transcript', 'tests.status', 'package_manager'],
];

const PATH_FIELD_ENDS = ['file_path', 'notebook_path', '.edits', '.created', '.reads', 'redirects'];
const NEED_HISTORY = [
  ...HISTORY_FIELDS.filter((field) => field !== 'turn.skills'),
  ...CARRIED_FIELDS,
  'transcript',
  'tests.status',
];

/** A field's values, or undefined if there is no such field here. */
export function fieldValues(name: string, context: MatchContext): Iterable<string> | undefined {
  const { event, facts } = context;
  if (name === 'tests.status') return [testStatus(context)];
  const stated = facts.stated?.(name);
  if (stated) return stated;
  if (name.startsWith('env.')) return [facts.env(name.slice(4)) ?? ''];
  const ofLine = event.shell || event.view ? own(LINE_FIELDS, name) : undefined;
  if (ofLine) return ofLine(context);
  if (name === 'runs_in' && (event.shell || event.view)) return [runsIn(context)];
  if (FILE_FIELDS.includes(name)) return fileField(name, context);
  if (!FACT_FIELDS.includes(name)) return event.field(name);

  if (name === 'transcript') return facts.transcript();
  if (CARRIED_FIELDS.includes(name)) return [facts.carried?.(name) ?? ''];
  if (name === 'package_manager') {
    const cwd = placeOf(context);
    return cwd === undefined ? undefined : packageManager({ ...context, cwd });
  }
  if (name.startsWith('git.')) return gitField(name, context);
  if (name !== 'turn.skills' && name !== 'turn.slash_commands') return historyValues(name, context);
  return facts.invoked().flatMap((use) => (use.typed || name === 'turn.skills' ? [use.name] : []));
}

function runsIn(context: MatchContext): string {
  const { command, facts, cwd } = context;
  if (command?.isElsewhere) return 'remote';
  const dir = command ? repositoryDir(command, context) : cwd;
  if (dir !== undefined && facts.inProject(facts.realPath(dir))) return 'project';
  return dir !== undefined && isScratch(dir, facts) ? 'temp' : 'outside';
}

/** Whether a field holds what Claude has not seen, and so may be shown only by a rule that is trusted. */
export function isPrivateField(name: string): boolean {
  return name.startsWith('env.') || name === 'file.text' || name === 'commit_message';
}

/** Whether a field's text may come from the disk, and not from the call. */
export function isFromFile(name: string, { change }: Event): boolean {
  return (
    (isPrivateField(name) && !name.startsWith('env.')) || (change !== undefined && (isNewText(name) || isOldText(name)))
  );
}

export function isPathField(name: string): boolean {
  return PATH_FIELD_ENDS.some((end) => name.endsWith(end));
}

/** Whether a field has to wait until the cheap keys hold and a command of the line has been picked. */
export function isLateField(name: string): boolean {
  return (
    FACT_FIELDS.includes(name) ||
    FILE_FIELDS.includes(name) ||
    name === 'runs_in' ||
    own(LINE_FIELDS, name) !== undefined
  );
}

/** A check or the judge at a stop is given the turn's edits, and the judge always the last prompt. */
export function readsHistory(rule: RuleBody): boolean {
  const isAtStop = (): boolean => rule.events.some((event) => event.endsWith('stop'));
  return rule.judge !== undefined || (rule.check !== undefined && isAtStop()) || readsField(rule, NEED_HISTORY);
}
