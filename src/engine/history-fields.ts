// What the history fields hold for one rule, with what the line that is being judged does before the picked command.

import { newestFirst } from '../util/chain.ts';
import type { Change, FileRead } from './changes/change.ts';
import { mayRead, mayWrite } from './changes/may-touch.ts';
import { mainText } from './event.ts';
import { type HistoryEntry, type HistoryKind, partsOfField, type Span, valuesIn } from './history.ts';
import { commandsBefore } from './line-fields.ts';
import type { MatchContext } from './match-context.ts';
import { globsMatch, locate, type PathContext } from './paths.ts';
import type { SimpleCommand } from './shell/shell-line.ts';
import type { Facts } from './world.ts';

export function commandHistory(context: MatchContext, field: string): string[] {
  return [...pastCommands(field, context)].map(({ command }) => command.text);
}

export function historyValues(context: MatchContext, field: string): string[] {
  const [span, kind] = partsOfField(field);
  const { event } = context;
  const isNewPrompt = kind === 'prompts' && event.subjects.prompt;
  const now = isNewPrompt ? [mainText(event)] : filesInLine(span, kind, context).map(({ path }) => path);
  const { entries, opener } = inSpan(span, kind, context);
  const past = entries.filter((entry) => entry !== opener).flatMap((entry) => valuesIn(entry, kind));
  return kind === 'tools' ? past : [...new Set([...past, ...now])];
}

function filesInLine(span: Span, kind: HistoryKind, context: MatchContext): FileRead[] {
  if (kind === 'reads') return earlierReads(context);
  if (span === 'since_edit' || (kind !== 'edits' && kind !== 'created')) return [];
  return earlierEdits(context).filter((change) => kind === 'edits' || change.kind === 'create');
}

/** What the line reads before the picked command, or before the one that changes the judged file. */
function earlierReads(context: MatchContext): FileRead[] {
  const { whole: event = context.event, view } = context.event;
  const command = context.command ?? view?.command;
  if (!command || !event.shell || event.stage !== 'before' || !mayRead(event)) return [];
  const before = new Set<SimpleCommand | undefined>(commandsBefore({ ...context, event, command }));
  return context.facts.reads(event).filter((read) => before.has(read.command));
}

export interface PastCommand {
  command: SimpleCommand;
  where: PathContext;
  /** It was attempted, and nothing shows what came of it. */
  isHidden?: boolean;
}

/** The commands of a field, newest first. In `npm test && git commit`, the first has succeeded when the second runs. */
export function* pastCommands(
  field: string,
  context: MatchContext,
  worthParsing: (line: string) => boolean = () => true,
): Generator<PastCommand> {
  const { facts, root } = context;
  const [span, kind] = partsOfField(field);
  const lastEdit =
    span === 'since_edit' ? earlierEdits(context).findLast(({ path }) => startsOver(path, context)) : undefined;
  const sure = succeededSince(lastEdit, context);
  if (kind === 'commands') for (const command of sure) yield { command, where: context };
  const inLine = kind === 'attempts' ? commandsBefore(context) : [];
  for (const command of inLine.slice(Math.max(inLine.indexOf(lastEdit?.command as SimpleCommand), 0)).reverse())
    yield { command, where: context, isHidden: !sure.includes(command) };

  const { entries, opener } = inSpan(span, kind, context);
  for (const entry of entries.toReversed()) {
    const [text] = valuesIn(entry, kind);
    if (text === undefined || !worthParsing(text)) continue;
    const { commands, succeeded } = facts.parseShell(text);
    const where = { cwd: entry.cwd, root, facts };
    const stale = entry === opener ? commands.slice(0, (entry.editsAt ?? Infinity) + 1) : [];
    if (kind === 'attempts') {
      const shown = [commands[entry.tests?.at ?? -1], ...(entry.started === undefined ? succeeded : [])];
      for (const command of commands.filter((each) => !stale.includes(each)).reverse())
        yield { command, where, isHidden: !shown.includes(command) };
      continue;
    }
    const isWholeLine = (kind === 'commands' ? entry.command : entry.failed) !== undefined;
    // A runner's summary outweighs an exit code that a pipe has hidden.
    const tested = commands[entry.tests?.at ?? -1];
    const known = new Set(isWholeLine ? succeeded : []);
    if (tested && entry.tests?.passed === (kind === 'commands')) known.add(tested);
    else if (tested) known.delete(tested);
    for (const command of known) if (!stale.includes(command)) yield { command, where };
  }
}

/** `opener` is the call whose edit starts `since_edit` over. Only the rest of its line is in the span. */
function inSpan(
  span: Span,
  kind: HistoryKind,
  context: MatchContext,
): { entries: HistoryEntry[]; opener?: HistoryEntry } {
  const entries = context.facts.past(span, kind);
  if (span !== 'since_edit') return { entries };
  if (earlierEdits(context).some(({ path }) => startsOver(path, context))) return { entries: [] };
  const at = entries.findLastIndex(({ edits }) => edits?.some((file) => startsOver(file, context)));
  return { entries: entries.slice(Math.max(at, 0)), opener: entries[at] };
}

function startsOver(file: string, context: MatchContext): boolean {
  const globs = context.rule.sinceEditOf;
  return !globs || locate(file, context).some((location) => globsMatch(globs, location));
}

/** The commands of the line that must have succeeded for the picked one to start, after the one that makes a change. */
export function succeededSince(change: Change | undefined, context: MatchContext): SimpleCommand[] {
  const before = change ? commandsBefore(context) : [];
  const stale = new Set(before.slice(0, before.indexOf(change?.command as SimpleCommand)));
  return [...newestFirst(context.command?.after)].filter((command) => !stale.has(command));
}

/** The edits that the line makes before the picked command, as in `sed -i … && git commit`. */
export function earlierEdits(context: MatchContext): Change[] {
  const { event, facts, command } = context;
  if (!command || !event.shell || event.stage !== 'before' || !mayWrite(event)) return [];
  const places = new Map<SimpleCommand | undefined, number>(commandsBefore(context).map((each, i) => [each, i]));
  return facts
    .effects(event)
    .changes.filter((change) => places.has(change.command) && isEdit(change, facts))
    .sort((a, b) => (places.get(a.command) ?? 0) - (places.get(b.command) ?? 0));
}

/** Output that goes to a file which git does not track is a log, and undoes no test run. */
export function isEdit({ path, isOutput }: Change, facts: Facts): boolean {
  return facts.inProject(path) && !(isOutput && facts.disk.tracked(path).length === 0);
}
