// The fields about the picked command of a shell line.

import { lineOf } from './event.ts';
import type { FieldReader, MatchContext } from './match-context.ts';
import { locate, relative } from './paths.ts';
import { commandMatches, operandsNamed } from './shell/command-matches.ts';
import { atWorkingDir, operandPath, workingDir } from './shell/normalize-path.ts';
import { parsePattern } from './shell/parse-pattern.ts';
import { isGit, valuesOf } from './shell/read-arguments.ts';
import type { Operand, ShellLine, SimpleCommand } from './shell/shell-line.ts';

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
  const paragraphs = textsGiven(command, { words: '-m --message', files: '-F --file' }, context);

  if (paragraphs[0] === undefined) return undefined;
  const trailers = valuesOf(command, '--trailer').map((trailer) => trailer.replace(/^([\w-]+)=/, '$1: '));
  return [[...paragraphs, trailers.join('\n')].flatMap((text) => text?.trim() || []).join('\n\n')];
}

/** Makes the reader of a text that `gh pr create` or `gh pr edit` would send. */
export function ofPullRequest(flags: TextFlags): FieldReader {
  return (context) => {
    const command = (context.command ? [context.command] : parsedLine(context).commands).find(
      ({ name, subcommand }) => name === 'gh' && ['pr create', 'pr new', 'pr edit'].includes(subcommand),
    );
    const text = command && textsGiven(command, flags, context).at(-1);
    return text === undefined ? undefined : [text];
  };
}

/** The flags whose values are texts, and those whose values are files that hold them. */
interface TextFlags {
  words: string;
  files?: string;
}

/** A text that the line does not show is undefined. */
function textsGiven(
  command: SimpleCommand,
  { words, files }: TextFlags,
  context: MatchContext,
): (string | undefined)[] {
  const fromFile = (file: string): string | undefined =>
    file === '-' ? command.stdin?.text : textOf(file, command, context);
  const fromWord = (word: string): string | undefined => {
    const file = FILE_IN_WORD.exec(word)?.[2];
    const text = file === undefined ? word.replace(HEREDOC_IN_WORD, '$3') : fromFile(file);
    return text === word && /^[$`]/.test(word) && parsedLine(context).unresolved.has(word) ? undefined : text;
  };
  return [...valuesOf(command, words).map(fromWord), ...valuesOf(command, files).map(fromFile)];
}

/** The matched command's operands after those that its pattern names. */
export function laterOperands(context: MatchContext): string[] | undefined {
  const { command, rule, facts } = context;
  if (!command) return undefined;
  const reading = { ...context, ignoreCase: rule.ignoreCase };
  const pattern = rule.command?.find((each) => commandMatches(each, command, reading));
  const named = pattern === undefined ? 0 : (operandsNamed(parsePattern(pattern), command, reading) ?? 0);
  // The word after an unknown flag is taken for its value, unless it looks like a file or could be approved unseen.
  const isOwn = ({ text, flag, mayBeValue }: Operand): boolean =>
    mayBeValue
      ? rule.action === 'allow' ||
        (flag === undefined &&
          (/\/|\.[A-Za-z]/.test(text) || !!facts.disk.kind(operandPath(text, command, context) ?? '')))
      : flag === undefined;
  return command.operands.slice(named).flatMap((operand) => (isOwn(operand) ? operand.text : []));
}

export function commandDir(context: MatchContext): string[] | undefined {
  const dir = context.command ? workingDir(context.command, context) : context.cwd;
  const place = dir === undefined ? undefined : locate(dir, context).at(-1);
  return place && [relative(place.root, place.path).replace(/\/\.$/, '')];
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
