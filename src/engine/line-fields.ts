// The fields about the picked command of a shell line.

import { lineOf } from './event.ts';
import type { MatchContext } from './match-context.ts';
import { atWorkingDir, operandPath } from './shell/normalize-path.ts';
import { isGit, valuesOf } from './shell/read-arguments.ts';
import type { ShellLine, SimpleCommand } from './shell/shell-line.ts';

const HEREDOC_IN_WORD = /(?:\$\(|`)\s*cat\s*<<-?\s*\\?(['"]?)([\w-]+)\1[ \t]*\r?\n([\s\S]*?)\r?\n[ \t]*\2\s*[)`]/g;
const FILE_IN_WORD = /^\$\(\s*(?:cat\s+|<\s*)(['"]?)([^\s'"$<]+)\1\s*\)$/;

export function parsedLine({ event, facts }: Pick<MatchContext, 'event' | 'facts'>): ShellLine {
  return facts.parseShell(lineOf(event), event.tool === 'PowerShell' ? 'powershell' : 'bash');
}

/** The commands that stand before the picked one in its line. */
export function commandsBefore(context: MatchContext): SimpleCommand[] {
  const { command } = context;
  const commands = command ? parsedLine(context).commands : [];
  return command ? commands.slice(0, Math.max(commands.indexOf(command.runner ?? command), 0)) : [];
}

/** The commands that get a command's output, or that of a wrapper around it. */
export function pipedTo(command: SimpleCommand, { commands }: ShellLine): SimpleCommand[] {
  const feeding = new Set<SimpleCommand | undefined>();
  for (let each: SimpleCommand | undefined = command.runner ?? command; each; each = each.wrapper) feeding.add(each);
  return commands.filter((each) => each.pipedFrom && feeding.has(each.pipedFrom) && feeding.add(each));
}

/** The files that the picked command, or else any in the line, is redirected from or to. */
export function redirects(context: MatchContext): string[] {
  const line = lineOf(context.event);
  if (!line.includes('>') && !line.includes('<')) return [];
  const commands = context.command ? [context.command] : parsedLine(context).commands;
  return commands.flatMap((command) =>
    command.redirects.map(({ file }) => operandPath(file, command, context) ?? file),
  );
}

/** Undefined where the line does not give it, as with `--amend --no-edit` or `-m "$MESSAGE"`. */
export function commitMessage(context: MatchContext): string[] | undefined {
  const command = (context.command ? [context.command] : parsedLine(context).commands).find((each) =>
    isGit(each, 'commit'),
  );
  if (!command) return undefined;
  const fromFile = (file: string): string | undefined =>
    file === '-' ? command.stdin?.text : textOf(file, command, context);
  const fromWord = (word: string): string | undefined => {
    const file = FILE_IN_WORD.exec(word)?.[2];
    const text = file === undefined ? word.replace(HEREDOC_IN_WORD, '$3') : fromFile(file);
    return text === word && /^[$`]/.test(word) && parsedLine(context).unresolved.has(word) ? undefined : text;
  };
  const paragraphs = [
    ...valuesOf(command, '-m --message').map(fromWord),
    ...valuesOf(command, '-F --file').map(fromFile),
  ];
  if (paragraphs[0] === undefined) return undefined;
  const trailers = valuesOf(command, '--trailer').map((trailer) => trailer.replace(/^([\w-]+)=/, '$1: '));
  return [[...paragraphs, trailers.join('\n')].flatMap((text) => text?.trim() || []).join('\n\n')];
}

/** A file as the line has written it, or else as it is stored. */
function textOf(file: string, command: SimpleCommand, context: MatchContext): string | undefined {
  const path = operandPath(file, atWorkingDir(command), context);
  const written = commandsBefore({ ...context, command }).flatMap((each) =>
    each.redirects.filter((redirect) => redirect.mode !== 'read' && operandPath(redirect.file, each, context) === path),
  );
  if (written.length > 0)
    return written.every(({ printed }) => printed) ? written.map(({ printed }) => printed?.text).join('') : undefined;
  return path === undefined ? undefined : context.facts.disk.text(path);
}
