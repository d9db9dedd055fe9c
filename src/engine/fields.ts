import { newestFirst } from '../util/chain.ts';
import { lineOf } from './event.ts';
import type { MatchContext } from './match-context.ts';
import type { PathContext } from './paths.ts';
import { operandPath, workingDir } from './shell/normalize-path.ts';
import type { SimpleCommand } from './shell/shell-line.ts';
import type { Span } from './world.ts';

export const HISTORY_FIELDS = [
  'session.edits',
  'turn.edits',
  'session.commands',
  'turn.commands',
  'since_edit.commands',
] as const;
export const INVOKED_FIELDS = ['turn.skills', 'turn.slash_commands'] as const;

/** The fields that come from outside the event, so that every event has them. `env.NAME` is one too. */
export const FACT_FIELDS: readonly string[] = [
  ...HISTORY_FIELDS,
  ...INVOKED_FIELDS,
  'transcript',
  'git.branch',
  'git.on_default_branch',
];

/** A field's values, or undefined if there is no such field here. */
export function fieldValues(name: string, context: MatchContext): Iterable<string> | undefined {
  const { event, facts, command } = context;
  if (name.startsWith('env.')) return [facts.env(name.slice(4)) ?? ''];
  if (name === 'redirects' && event.shell) return redirects(context);
  if (name === 'earlier_commands' && event.shell) return earlierCommands(context);
  if (!FACT_FIELDS.includes(name)) return event.field(name);
  if (name === 'transcript') return facts.transcript();
  if (name.startsWith('git.')) {
    const git = facts.git((command && workingDir(command, context)) ?? event.cwd);
    return git && [name === 'git.branch' ? git.branch : String(git.isDefault)];
  }
  if (name.endsWith('.edits')) return facts.past(spanOf(name), 'edits').map(({ text }) => text);
  if (isCommandHistory(name)) return [...pastCommands(name, context)].map(([{ text }]) => text);
  return facts.invoked().flatMap((use) => (use.typed || name === 'turn.skills' ? [use.name] : []));
}

/** Whether a field holds what Claude has not seen, and so may be shown only by a rule that is trusted. */
export function isPrivateField(name: string): boolean {
  return name.startsWith('env.');
}

export function isPathField(name: string): boolean {
  return (
    name.endsWith('file_path') || name.endsWith('notebook_path') || name.endsWith('.edits') || name === 'redirects'
  );
}

/** Whether a field has to wait until the cheap keys hold and a command of the line has been picked. */
export function isLateField(name: string): boolean {
  return FACT_FIELDS.includes(name) || name === 'redirects' || name === 'earlier_commands';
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
  for (const command of newestFirst(context.command?.after)) yield [command, context];
  for (const { text, cwd } of facts.past(spanOf(field), 'commands').toReversed()) {
    if (!worthParsing(text)) continue;
    for (const command of facts.parseShell(text).succeeded) yield [command, { cwd, root, facts }];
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
function earlierCommands({ event, facts, command }: MatchContext): string[] {
  const commands = command ? facts.parseShell(lineOf(event), event.shell).commands : [];
  return commands.slice(0, Math.max(commands.indexOf(command as SimpleCommand), 0)).map(({ text }) => text);
}

function spanOf(field: string): Span {
  return field.slice(0, field.indexOf('.')) as Span;
}
