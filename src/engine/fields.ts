import { newestFirst } from '../util/chain.ts';
import type { Change } from './changes/change.ts';
import { linesOf } from './changes/changed-lines.ts';
import { changeOf } from './changes/file-views.ts';
import { mayWrite } from './changes/may-touch.ts';
import { FILE_FIELDS, isNewText, isOldText } from './changes/text-needs.ts';
import type { Event } from './event.ts';
import { lineOf } from './event.ts';
import { GIT_FIELDS, gitField } from './git-fields.ts';
import type { MatchContext } from './match-context.ts';
import type { PathContext } from './paths.ts';
import { locate } from './paths.ts';
import type { RuleBody } from './rule.ts';
import { readsField } from './rule.ts';
import { operandPath } from './shell/normalize-path.ts';
import type { SimpleCommand } from './shell/shell-line.ts';
import type { Facts, Span } from './world.ts';

const HISTORY_FIELDS = [
  'session.edits',
  'turn.edits',
  'session.commands',
  'turn.commands',
  'since_edit.commands',
] as const;
export const INVOKED_FIELDS = ['turn.skills', 'turn.slash_commands'] as const;

/** The fields that come from outside the event, so that every event has them. `env.NAME` is one too. */
export const FACT_FIELDS: readonly string[] = [...HISTORY_FIELDS, ...INVOKED_FIELDS, 'transcript', ...GIT_FIELDS];

/** A field's values, or undefined if there is no such field here. */
export function fieldValues(name: string, context: MatchContext): Iterable<string> | undefined {
  const { event, facts } = context;
  const stated = facts.stated?.(name);
  if (stated) return stated;
  if (name.startsWith('env.')) return [facts.env(name.slice(4)) ?? ''];
  if (name === 'redirects' && event.shell) return redirects(context);
  if (name === 'earlier_commands' && event.shell) return commandsBefore(context).map(({ text }) => text);
  if (FILE_FIELDS.includes(name)) return fileField(name, context);
  if (!FACT_FIELDS.includes(name)) return event.field(name);
  if (name === 'transcript') return facts.transcript();
  if (name.startsWith('git.')) return gitField(name, context);
  if (name.endsWith('.edits'))
    return [
      ...facts.past(spanOf(name), 'edits').map(({ text }) => text),
      ...earlierEdits(context).map(({ path }) => path),
    ];
  if (isCommandHistory(name)) return [...pastCommands(name, context)].map(([{ text }]) => text);
  return facts.invoked().flatMap((use) => (use.typed || name === 'turn.skills' ? [use.name] : []));
}

/** Whether a field holds what Claude has not seen, and so may be shown only by a rule that is trusted. */
export function isPrivateField(name: string): boolean {
  return name.startsWith('env.') || name === 'file.text';
}

/** Whether a field's text comes from the disk, and not from the call. */
export function isFromFile(name: string, { change }: Event): boolean {
  return name === 'file.text' || (change !== undefined && (isNewText(name) || isOldText(name)));
}

function fileField(name: string, context: MatchContext): string[] | undefined {
  const { event, facts } = context;
  const [file] = (event.subjects.file ?? event.subjects.read) ? (event.field('file_path') ?? []) : [];
  const path = file === undefined ? undefined : locate(file, context).at(-1)?.path;
  if (path === undefined) return undefined;
  if (name === 'file.in_project') return [String(facts.inProject(path))];
  if (name === 'file.committed') return [String(facts.disk.isCommitted(path))];
  const change = changeOf(event, facts);
  if (name === 'file.change') return change && [change.kind];
  const texts = change?.texts();
  if (!texts || (texts.isPart && name !== 'file.growth')) return undefined;
  if (name === 'file.text') return [texts.after];
  return [String(linesOf(texts.after).length - (name === 'file.growth' ? linesOf(texts.before).length : 0))];
}

/** The edits that the line makes before the picked command, as in `sed -i … && git commit`. */
function earlierEdits(context: MatchContext): Change[] {
  const { event, facts, command } = context;
  if (!command || !event.shell || event.stage !== 'before' || !mayWrite(event)) return [];
  const earlier = new Set<SimpleCommand | undefined>(commandsBefore(context));
  return facts.effects(event).changes.filter((change) => earlier.has(change.command) && isEdit(change, facts));
}

/** Output that goes to a file which git does not track is a log, and undoes no test run. */
export function isEdit({ path, isOutput }: Change, facts: Facts): boolean {
  return facts.inProject(facts.realPath(path)) && !(isOutput && facts.disk.tracked(path).length === 0);
}

export function isPathField(name: string): boolean {
  return (
    name.endsWith('file_path') || name.endsWith('notebook_path') || name.endsWith('.edits') || name === 'redirects'
  );
}

/** Whether a field has to wait until the cheap keys hold and a command of the line has been picked. */
export function isLateField(name: string): boolean {
  return (
    FACT_FIELDS.includes(name) || FILE_FIELDS.includes(name) || name === 'redirects' || name === 'earlier_commands'
  );
}

export function readsHistory(rule: RuleBody): boolean {
  return readsField(rule, [...HISTORY_FIELDS, 'transcript']);
}

export function isCommandHistory(name: string): boolean {
  return name.endsWith('.commands') && FACT_FIELDS.includes(name);
}

/** The commands known to have succeeded. In `npm test && git commit`, that takes in the first when the second runs. */
export function* pastCommands(
  field: string,
  context: MatchContext,
  worthParsing: (line: string) => boolean = () => true,
): Generator<[SimpleCommand, PathContext]> {
  const { facts, root } = context;
  const lastEdit = spanOf(field) === 'since_edit' ? earlierEdits(context).at(-1)?.command : undefined;
  const before = lastEdit ? commandsBefore(context) : [];
  const stale = new Set(before.slice(0, before.indexOf(lastEdit as SimpleCommand)));
  for (const command of newestFirst(context.command?.after)) if (!stale.has(command)) yield [command, context];
  for (const { text, cwd, from = 0 } of lastEdit ? [] : facts.past(spanOf(field), 'commands').toReversed()) {
    if (!worthParsing(text)) continue;
    const { commands, succeeded } = facts.parseShell(text);
    const skipped = new Set(commands.slice(0, from));
    for (const command of succeeded) if (!skipped.has(command)) yield [command, { cwd, root, facts }];
  }
}

/** The files that the picked command, or else any in the line, is redirected from or to. */
function redirects(context: MatchContext): string[] {
  const [line = ''] = context.event.field('command') ?? [];
  if (!line.includes('>') && !line.includes('<')) return [];
  const commands = context.command ? [context.command] : context.facts.parseShell(line, context.event.shell).commands;
  return commands.flatMap((command) =>
    command.redirects.map(({ file }) => operandPath(file, command, context) ?? file),
  );
}

/** The commands that stand before the picked one in its line. */
function commandsBefore({ event, facts, command }: MatchContext): SimpleCommand[] {
  const commands = command ? facts.parseShell(lineOf(event), event.shell).commands : [];
  return commands.slice(0, Math.max(commands.indexOf(command as SimpleCommand), 0));
}

function spanOf(field: string): Span {
  return field.slice(0, field.indexOf('.')) as Span;
}
