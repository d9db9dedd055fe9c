import { resolve } from 'node:path';
import type { Command } from 'commander';
import { decide } from '../engine/decide.ts';
import { type Event, hasManyFiles } from '../engine/event.ts';
import { findTargets } from '../engine/find-targets.ts';
import { contextFor, type MatchContext } from '../engine/match-context.ts';
import type { Rule } from '../engine/rule.ts';
import { selectRules } from '../engine/select-rules.ts';
import { languageOf } from '../engine/syntax.ts';
import { decisionOf, type Miss, type Verdict } from '../engine/verdict.ts';
import type { Facts } from '../engine/world.ts';
import { type EventVariant, variantsOf } from '../hosts/claude/event-variants.ts';
import { findSessions } from '../hosts/claude/find-sessions.ts';
import { sessionOf, toEvent } from '../hosts/claude/payload.ts';
import { type Fields, samplePayload } from '../hosts/claude/sample-payload.ts';
import { conversationText } from '../hosts/claude/transcript.ts';
import { CODEX } from '../hosts/codex/codex.ts';
import { COPILOT } from '../hosts/copilot/copilot.ts';
import { rulesInForce } from '../overrides/rules-in-force.ts';
import type { RuleEntry, Status } from '../rules/entries.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { outlineOf } from '../syntax/syntax.ts';
import { untimed } from '../util/cpu-limit.ts';
import { fileText } from '../util/file-text.ts';
import { asObject, asString, type JsonObject } from '../util/json.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { excerpt, plural } from '../util/text.ts';
import { dryWorld } from '../world/dry-world.ts';
import { openHistory } from '../world/history.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { jsonOption, readJsonInput, UsageError } from './kit/input.ts';
import { actionCell, type Cell, indented, print, printJson, printTable, shownPath } from './kit/output.ts';
import { withPluginRules } from './kit/plugin-rules.ts';
import { openRulebook, pausedNames, withPauses } from './kit/selection.ts';

type ExplainOptions = Partial<Record<'file' | 'text' | 'prompt' | 'payload', string>> & {
  json?: boolean;
  all?: boolean;
  tree?: boolean;
  after?: boolean;
};

const NOT_IN_FORCE: Partial<Record<Status, string>> = {
  off: 'it is switched off',
  broken: 'its file is broken; see hookify lint',
  untrusted: 'it waits for trust; see hookify trust',
  paused: 'it is paused in a running session; see /hookify:resume',
  replaced: 'a rule of the same name replaces it',
};

export function explainCommand(program: Command): void {
  program
    .command('explain')
    .description('say which rules fire on a call, and why; nothing is run')
    .argument('[command...]', 'a shell line, in quotes')
    .allowUnknownOption()
    .option('--file <path>', 'a file that is written, or without --text, read')
    .option('--text <text>', 'the text that is written')
    .option('--prompt <text>', 'a prompt')
    .option('--payload <file>', 'a hook payload of any agent, as JSON; "-" is stdin')
    .option('--tree', "with --file, print the kinds in the file's syntax tree, or in that of --text")
    .option('--after', 'try the moment after the tool has run, and not the one before')
    .option('--all', 'also say why each other rule does not fire')
    .addOption(jsonOption())
    .action(async (words: string[], options: ExplainOptions) => {
      if (options.tree) return printTree(options);
      const payload = await payloadFor(words, options);
      const event = toEvent(payload, process.cwd());
      if (!event) throw new Error('the payload is not JSON with a known "hook_event_name".');
      const book = withPluginRules(openRulebook());
      const facts = factsFor(payload, book);
      const { rules: inForce } = rulesInForce({ event, book, facts }, { paused: pausedNames(book) });
      const verdict = await decide(inForce, event, dryWorld(facts));
      const guards = inForce.filter(({ isBuiltIn }) => isBuiltIn).map((rule) => ({ rule, status: 'on' as const }));
      const rules = [...guards, ...withPauses(book).entries].map((entry) =>
        explainRule(entry, { verdict, event, facts }),
      );
      const decision = decisionOf(verdict);
      const files = filesOfCall(verdict.event ?? event, facts);
      if (options.json) return printJson({ decision, rules: rules.map(({ isNotable: _, ...rule }) => rule), ...files });

      const shown = rules.filter(({ isNotable }) => options.all || isNotable);
      shown.sort((a, b) => Number(b.fired) - Number(a.fired));
      printTable(
        shown.map(({ name, fired, why, action }): Cell[] => [
          fired ? actionCell(action) : ['-', 'dim'],
          name,
          [excerpt(why, 160), fired ? undefined : 'dim'],
        ]),
      );
      const listed = [
        ...files.changes.map(({ file, change }) => `Changes: ${shownPath(file)} (${change})`),
        ...(files.looksAfterwards ? ['Changes: files that are known, and judged, once it has run'] : []),
        ...files.reads.map((file) => `Reads: ${shownPath(file)}`),
      ];
      print(
        shown.length > 0 ? '\n' : '',
        ...(hasManyFiles(event) ? listed.map((line) => `${line}\n`) : []),
        'Decision: ',
        decision === 'none' ? "none, so Claude Code's own permissions apply" : actionCell(decision),
      );
      for (const { text } of verdict.firings) print(indented(text));
      const others = rules.length - shown.length;
      if (others > 0)
        print([`${plural(others, shown.length > 0 ? 'other rule' : 'rule')} did not fire. See why with --all.`, 'dim']);
    });
}

function printTree({ file, text, json }: ExplainOptions): void {
  if (file === undefined) throw new UsageError('--tree needs --file, whose name gives the language.');
  const language = languageOf(file);
  if (!language) throw new Error(`there is no grammar for ${file}. For the languages, see: hookify docs code`);
  const code = text ?? fileText(resolve(file));
  if (code === undefined) throw new Error(`${file} is missing, binary or over 5 MB. To give the code, add --text.`);
  const tree = outlineOf(language, code);
  if (json) printJson({ language, tree });
  else print(tree.join('\n'));
}

type Explained = Record<'name' | 'why' | 'action', string> & Record<'fired' | 'isNotable', boolean>;

function explainRule(
  { rule, status }: Pick<RuleEntry, 'rule' | 'status'>,
  { verdict, event, facts }: { verdict: Verdict; event: Event; facts: Facts },
): Explained {
  const firing = verdict.firings.find((each) => each.rule === rule);
  const matched =
    (rule.check && `it matches, and fires if this fails: ${rule.check.command}`) ||
    (rule.judge && `it matches, and fires if the judge says yes to: ${rule.judge.question}`) ||
    `it matches ${firing?.subject.slice(0, 200) || 'this event'}`;
  const miss = verdict.misses.get(rule) ?? notListening(rule, event, facts);
  const why = firing ? matched : (NOT_IN_FORCE[status] ?? nearMiss(contextFor(rule, event, facts)) ?? miss.why);
  // The user will wonder why an allow rule that came close did not approve.
  const cameClose = rule.action === 'allow' && (status !== 'on' || miss.code !== 'unrelated');
  const isNotable = firing !== undefined || status === 'paused' || cameClose;
  return { name: rule.name, fired: firing !== undefined, why, action: firing?.action ?? rule.action, isNotable };
}

function notListening(rule: Rule, event: Event, facts: Facts): Miss {
  const { when } = rule;
  const hint = when.includes('after') ? '; try --after' : '';
  const isLater =
    event.stage === 'before' &&
    !when.includes('before') &&
    selectRules([{ ...rule, when: ['before'] }], event, facts).length > 0;
  return {
    code: 'unrelated',
    why: isLater ? `it has "when: ${when.join(', ')}"${hint}` : 'it does not listen to this event',
  };
}

/** Where a command pattern that matches nothing comes close: behind a runner, or up to one of its words. */
function nearMiss(context: MatchContext): string | undefined {
  const { rule, event } = context;
  const matches = (keys: Partial<Rule>): boolean =>
    findTargets({ ...context, rule: { ...rule, paths: undefined, ...keys } }).length > 0;
  if (!rule.command || !event.shell || rule.action === 'allow' || matches({})) return undefined;
  if (matches({ runners: true })) return 'the command is behind a runner; add "runners: true"';
  for (const words of rule.command.map((pattern) => pattern.split(' '))) {
    const at = words.findIndex((_, i) => !matches({ command: [words.slice(0, i + 1).join(' ')] }));
    if (at > 0) return `the line matches "${words.slice(0, at).join(' ')}", but not "${words[at]}"`;
  }
  return undefined;
}

interface CallFiles {
  changes: { file: string; change: string }[];
  reads: string[];
  looksAfterwards: boolean;
}

function filesOfCall(event: Event, facts: Facts): CallFiles {
  const { changes, open } = facts.effects(event);
  return {
    changes: changes.map(({ path, kind }) => ({ file: path, change: kind })),
    reads: event.shell ? [...new Set(facts.reads(event).map(({ path }) => path))] : [],
    looksAfterwards: open !== undefined,
  };
}

async function payloadFor(
  words: string[],
  { file, text, prompt, payload, after }: ExplainOptions,
): Promise<JsonObject> {
  if ([words[0], file ?? text, prompt, payload].filter((given) => given !== undefined).length !== 1) {
    throw new UsageError('give one of: a command, --file with --text, --prompt, or --payload.');
  }
  if (after && (prompt ?? payload) !== undefined) throw new UsageError('--after goes with a command or with --file.');
  if (words[0]?.startsWith('-')) throw new UsageError(`unknown option ${words[0]}.`);
  const sample = (event: string, fields: Fields): JsonObject =>
    samplePayload(variantsOf(event, [after ? 'after' : 'before'])[0] as EventVariant, fields, process.cwd());
  if (payload !== undefined) return inClaudesShape(asObject(await readJsonInput(payload)));
  if (prompt !== undefined) return sample('prompt', { prompt });
  if (text !== undefined) return sample('file', { new_text: text, ...(file && { file_path: file }) });
  if (file !== undefined) return sample('read', { file_path: file });
  return sample('bash', { command: words.length === 1 ? words[0] : words.map(shellQuote).join(' ') });
}

/** Only Codex gives a `turn_id`, and only Copilot a `timestamp`. */
function inClaudesShape(received: JsonObject): JsonObject {
  if (received.turn_id !== undefined) return CODEX.toPayload(received) ?? {};
  return received.timestamp === undefined ? received : (COPILOT.toPayload(received) ?? {});
}

/** History is that of the payload's session, or of the one that the command is run in. */
function factsFor(payload: JsonObject, { places: { project }, config }: Rulebook): Facts {
  const running = asString(process.env.CLAUDE_CODE_SESSION_ID);
  const transcript = untimed(
    () => sessionOf(payload).transcript || (running && findSessions([project]).find(({ id }) => id === running)?.file),
  );
  const known = { testCommands: config.tests };
  return machineFacts(project, {
    ...known,
    past: openHistory(transcript, () => ({ facts: machineFacts(project, known) })),
    transcript: () => conversationText(transcript() ?? ''),
  });
}
