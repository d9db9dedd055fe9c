// When Claude runs a subcommand that changes or runs something, the user is told what this very call would do.

import { type Event, lineOf } from '../engine/event.ts';
import { parsedLine } from '../engine/line-fields.ts';
import type { Rule } from '../engine/rule.ts';
import { commandMatches, guessCommands } from '../engine/shell/command-matches.ts';
import { workingDir } from '../engine/shell/normalize-path.ts';
import { hasOption, operandsOf, readArguments, valuesOf } from '../engine/shell/read-arguments.ts';
import type { Arguments, SimpleCommand } from '../engine/shell/shell-line.ts';
import type { Facts } from '../engine/world.ts';
import { SESSION_VARIABLES } from '../hosts/agent.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { compileAndLint } from '../lint/compile-and-lint.ts';
import { draftKey, type LintedDraft, lintDrafts } from '../lint/lint-drafts.ts';
import { bringInNested } from '../rules/bring-in.ts';
import { loadRulebook, type Rulebook } from '../rules/load-rulebook.ts';
import { admitScripts } from '../run/admit-scripts.ts';
import { testedDraft } from '../store/drafts.ts';
import { attempt } from '../util/errors.ts';
import { visible } from '../util/escape.ts';
import { each, own } from '../util/json.ts';
import { once } from '../util/once.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { excerpt } from '../util/text.ts';
import { describeDrafts, powersOf } from './describe-drafts.ts';
import { guardedPatterns, SUBCOMMANDS } from './subcommands.ts';

type Question = Pick<Rule, 'action' | 'message'>;

/** One guarded command of a line. `book` holds the rules where it runs. */
interface GuardedCall {
  command: SimpleCommand;
  options: Arguments;
  operands: string[];
  line: string;
  book: () => Rulebook;
}

const LAUNCHERS = ['*hookify*', 'node|npx|npm|pnpm|pnpx|yarn|bun|bunx ... *hookify|*hookify@*|*cli.cjs'];
const UNSEEN = "Nobody has seen this draft. Pass it in a quoted heredoc (<<'RULE'), so that the user can.";
/** Claude Code shows about eleven lines of a question, and two of them are its heading. */
const MOST_POWER_LINES = 8;
const LONGEST_QUESTION = 6000;

/** What to tell the user, beyond the command itself; or nothing, if the call must be refused. */
const DETAILS: Record<string, (call: GuardedCall) => string[] | undefined> = {
  trust: describeTrust,
  try: describeTry,
  ...each(['new', ...(SUBCOMMANDS.new?.aliases ?? [])].join(' '), describeNew),
};

/** `drafts` are the hashes of the drafts that the questions show. */
export function questionsFor(
  event: Event,
  { places }: Rulebook,
  facts: Facts,
): { questions: Question[]; drafts: string[] } {
  const patterns = LAUNCHERS.flatMap((launcher) =>
    guardedPatterns().map((rest) => `${launcher} ${rest} !--help|--dry-run`),
  );
  const where = { cwd: event.cwd, root: places.project, facts };
  const isGuarded = (command: SimpleCommand): boolean =>
    patterns.some((pattern) => commandMatches(pattern, command, where));
  const { commands, parsed, unresolved, globs } = parsedLine({ event, facts });
  // An expansion could make the command save other rules than those that it seems to name.
  const hidesDraft = (command: SimpleCommand): boolean =>
    hasOption(optionsOf(command), '--tested') &&
    (command.isFed === true || command.words.some((word) => unresolved.has(word) || globs.has(word)));
  const found = commands.filter(isGuarded);
  if (found.length === 0 && !parsed) found.push(...guessCommands(lineOf(event)).filter(isGuarded).slice(0, 1));

  const questions = found.map((command): Question => {
    const options = optionsOf(command);

    const [name = '', ...operands] = operandsOf(options);
    const loading = { compile: compileAndLint, projectDir: places.project };
    const book = once(() =>
      bringInNested(loadRulebook(workingDir(command, where) ?? event.cwd, loading), compileAndLint),
    );
    const describe =
      own(DETAILS, name) ?? (() => ["It changes hookify's rules, trust or settings, or runs something."]);
    const details = !hidesDraft(command) && describe({ command, options, operands, line: lineOf(event), book });
    if (!details) return { action: 'block', message: UNSEEN };
    const text = [`Claude wants to run: ${safeExcerpt(command.text, 300)}`, ...details].join('\n');
    const more = text.length > LONGEST_QUESTION ? '\n… and more that does not fit here. Decline if in doubt.' : '';
    return { action: 'ask', message: visible(text.slice(0, LONGEST_QUESTION)) + more };
  });
  return {
    questions,
    drafts: found.flatMap((command) => (hidesDraft(command) ? [] : (draftToSave(command) ?? []))).map(draftKey),
  };
}

function optionsOf({ program, words }: SimpleCommand): Arguments {
  const start = program.includes('hookify') ? 0 : words.findIndex((word) => /hookify|cli\.cjs/.test(word)) + 1;
  return readArguments(['hookify', ...words.slice(start)]);
}

function draftToSave(command: SimpleCommand): string | undefined {
  const key = valuesOf(optionsOf(command), '--tested').at(-1);
  return key === undefined ? literalDraft(command) : testedDraft(key);
}

function describeNew({ command, options, operands, line, book }: GuardedCall): string[] | undefined {
  const draft = draftToSave(command);
  const scope = valuesOf(options, '--scope').at(-1);
  const runsIt = hasOption(options, '--try');
  if (draft === undefined) {
    // The user's own rules need no trust, and without the session's variable the command would take Claude for the user.
    const wouldBeTrusted =
      scope === 'user' ||
      hasOption(options, '--replace') ||
      command.wrapper ||
      SESSION_VARIABLES.some((name) => line.includes(name));
    return runsIt || wouldBeTrusted ? undefined : ['Its text is not in the command, so it is saved untrusted.'];
  }
  const drafts = readDrafts(
    draft,
    book(),
    operands.find((name) => name !== '-'),
  );
  const { powers, rest } = describeDrafts(drafts, book());
  const all = powers.join('\n');
  // The text of a tested draft is not in the command, so all that it would be trusted with must be in sight.
  const isCut = all.split('\n').length > MOST_POWER_LINES || all.length > LONGEST_QUESTION / 2;
  if (isCut && hasOption(options, '--tested')) return undefined;
  const names = excerpt(drafts.map(({ rule }) => rule.name).join(', '), 1000);
  return [`It ${runsIt ? 'runs the checks of, ' : ''}saves and trusts: ${names}`, ...powers, ...rest];
}

function describeTry({ command, operands, book }: GuardedCall): string[] | undefined {
  const { stdin, pipedFrom, redirects } = command;
  const hasInput =
    operands.includes('-') || Boolean(stdin ?? pipedFrom) || redirects.some(({ mode }) => mode === 'read');
  const draft = literalDraft(command);
  const names = operands.filter((operand) => operand !== '-');
  const saved = book()
    .entries.map(({ rule }) => rule)
    .filter(({ name }) => names.includes(name) || (names.length === 0 && !hasInput));
  if ((hasInput && draft === undefined) || names.some((name) => !saved.some((rule) => rule.name === name)))
    return undefined;
  const rules = [...saved, ...(draft === undefined ? [] : readDrafts(draft, book()).map(({ rule }) => rule))];
  return ['It really runs the checks, and asks the judge.', ...rules.flatMap(powersOf)];
}

function describeTrust({ book, command, line }: GuardedCall): string[] {
  admitScripts(book());
  const waiting = book().trust.filter(({ trusted }) => !trusted);
  const items = waiting.map(({ file, summary }) => `${displayPath(file, book().places.project)}: ${summary}`);
  const more = line.trim() === command.text ? [] : ['It also trusts whatever the rest of the line puts there.'];
  return [waiting.length > 0 ? 'It trusts:' : 'Nothing waits for trust now.', ...items, ...more];
}

function literalDraft({ stdin, redirects }: SimpleCommand): string | undefined {
  return stdin?.isExact && !stdin.mayEscape && !redirects.some(({ mode }) => mode === 'read') ? stdin.text : undefined;
}

/** A draft that cannot be read is neither saved nor run. */
function readDrafts(draft: string, book: Rulebook, name?: string): LintedDraft[] {
  return attempt(() => lintDrafts(Buffer.from(draft), book, name)) ?? [];
}
