// Whoever writes a rule also invents its examples, so each is tried again in spellings that the author did not think of.

import { type Event, lineOf } from '../engine/event.ts';
import { findTargets } from '../engine/find-targets.ts';
import { parsedLine } from '../engine/line-fields.ts';
import { contextFor } from '../engine/match-context.ts';
import { listed } from '../engine/programs/program.ts';
import { fieldsRead } from '../engine/read-field.ts';
import { search } from '../engine/regex.ts';
import { type Regex, type Rule, wantedConditions } from '../engine/rule.ts';
import { hasOption, valuesOf } from '../engine/shell/read-arguments.ts';
import type { SimpleCommand } from '../engine/shell/shell-line.ts';
import type { Region } from '../engine/syntax.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import type { Example } from '../rules/read/read-examples.ts';
import { asObject, asString, type JsonObject } from '../util/json.ts';
import { safeExcerpt, scrub } from '../util/scrub.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { excerpt } from '../util/text.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { regexesOnText } from './check-diff.ts';
import { exampleFacts } from './example-facts.ts';
import { examplePayloads } from './example-payloads.ts';
import { asEdit, type ExampleResult, runExamples } from './run-examples.ts';

/** Whether a rule fires on an input. */
type Fires = (given: Example['given'], rule?: Rule) => Promise<boolean>;

const PLAIN_WORD = /^[\w./:@+-]+$/;
const BUILTINS = '. source cd export eval exec set unset alias';
const ABOUT_SECRETS = /secret|token|passw|credential|api.?key|private.?key/i;
const COMMENT_MARKS: [RegExp, string][] = [
  [/\.(?:[cm]?[jt]sx?|go|rs|java|kt|swift|cs|c|h|cc|cpp|hpp|php|scss)$/, '//'],
  [/\.(?:py|rb|sh|bash|ya?ml|toml|tf)$/, '#'],
  [/\.(?:sql|lua)$/, '--'],
];

/** At most one warning for a spelling that the rule misses, and one for a mention that it fires on. */
export async function findBrittleness(rule: Rule, results: ExampleResult[]): Promise<Diagnostic[]> {
  if (rule.action === 'allow' || rule.action === 'redact') return [];
  const fires: Fires = async (given, tried = rule) => {
    const [result] = await runExamples(tried, [{ expected: 'fires', given, line: 1 }]);
    return result?.ok === true;
  };
  const found: Diagnostic[] = [];
  for (const probe of [missedSpelling, mentionInLine, mentionInComment]) {
    for (const example of results.filter(({ expected, ok }) => ok && expected === 'fires')) {
      const [message, fix] = (await probe(rule, example.given, fires)) ?? [];
      if (!message || !fix) continue;
      found.push(at(example.line).warning('brittle-rule', message, fix));
      break;
    }
  }
  return found;
}

type Surprise = [message: string, fix: string] | undefined;

/** The example's shell line, and the example with another in its place. */
function shellExample(
  rule: Rule,
  given: Example['given'],
): { line: string; event: Event; as(line: string): JsonObject } | undefined {
  const event = examplePayloads(asEdit(rule), given).map((payload) => toEvent(payload, rule.root))[0];
  if (event?.shell !== 'bash' || !event.stage) return undefined;
  return { line: lineOf(event).trimEnd(), event, as: (command) => ({ ...asObject(given), command }) };
}

async function missedSpelling(rule: Rule, given: Example['given'], fires: Fires): Promise<Surprise> {
  const { line = '', event, as } = shellExample(rule, given) ?? {};
  if (!event || !as) return undefined;
  const context = contextFor(rule, event, exampleFacts(asObject(given), rule.root, {}));
  const { commands, parsed } = parsedLine(context);
  const byRegex = commands.find(({ text }) => search(regexesOnLine(rule), text) !== undefined);
  const matched = (rule.command && findTargets(context)[0]?.command) ?? byRegex ?? commands[0];
  const written = matched?.runner ?? matched;
  const { text = '' } = written && !written.wrapper && line.includes(written.text) ? written : {};
  const put = (other: string): string => line.replace(text, () => other);
  const words = text.split(/["'`$]/, 1)[0]?.split(' ') ?? [];
  const quoted = words.flatMap((word, i) =>
    PLAIN_WORD.test(word) && text.split(' ')[i] === word ? put(text.split(' ').with(i, `"${word}"`).join(' ')) : [],
  );
  const spellings = [
    `cd . && ${line}`,
    ...(/\n|[&;#]\s*$| #/.test(line) || fieldsRead(rule).some((field) => field.startsWith('piped_to'))
      ? []
      : [`${line} | tail`]),
    ...(text && !listed(BUILTINS, written?.program ?? '') ? [put(`env ${text}`)] : []),
    ...quoted.reverse(),
  ];
  for (const spelling of parsed ? spellings : []) {
    if (await fires(as(spelling))) continue;
    const fix = rule.command
      ? 'Say more of it in "command", or in a condition on "operands" or with "runs". A regex sees only one spelling.'
      : `Use "command" in place of the regex${suggested(matched)}. It reads the line as a shell does.`;
    return [`it misses another spelling of its example: ${safeExcerpt(spelling, 200)}`, fix];
  }
  return undefined;
}

function regexesOnLine(rule: Rule): Regex[] {
  const tested = wantedConditions(rule).flatMap((each) => (each.operator === 'regex_match' ? each.regexes : []));
  return [...(rule.pattern ?? []), ...tested];
}

function suggested(command: SimpleCommand | undefined): string {
  return command && /^[a-z][\w.-]*$/.test(command.path) && !command.row.runs
    ? `, as in "command: ${excerpt([command.program, ...command.words.slice(0, 2)].join(' '), 60)}"`
    : '';
}

async function mentionInLine(rule: Rule, given: Example['given'], fires: Fires): Promise<Surprise> {
  const { line = '', as } = shellExample(rule, given) ?? {};
  if (!as || looksForSecrets(rule, line)) return undefined;
  const { commands } = machineFacts(rule.root).parseShell(line);
  const carriers = [
    ['echo', (text: string) => `echo ${text}`],
    ['grep', (text: string) => `grep ${text} notes.txt`],
    ['git', (text: string) => `git commit -m ${text}`],
  ] as const;
  // A rule that is about what such a command says, as in a commit message, is right to fire on it.
  const isAbout = async (program: string): Promise<boolean> => {
    const said = commands.find(
      (each) => each.program === program && (program !== 'git' || hasOption(each, '-m -F --message --file')),
    );
    const words = said && (program === 'git' ? valuesOf(said, '-m --message') : said.words).filter(Boolean);
    return (
      words !== undefined &&
      !(await fires(
        as(words.reduce((text, word) => text.replace(word, 'x'), line.replace(/\n[\s\S]*\n(?=\w+$)/, '\nx\n'))),
      ))
    );
  };
  for (const [program, carry] of carriers) {
    const mention = carry(shellQuote(line));
    if (!(await fires(as(mention))) || (await fires(as(carry('x')))) || (await isAbout(program))) continue;
    if (program === 'git' && fieldsRead(rule).includes('commit_message')) continue;
    const fix = rule.command
      ? 'Say more of it in "command", or test "this_command" with "runs". "pattern" sees quoted text too.'
      : `Add "command"${suggested(commands.find(({ text }) => search(regexesOnLine(rule), text) !== undefined))}. It passes over quoted text.`;
    return [`it also fires on a mere mention: ${safeExcerpt(mention, 200)}`, fix];
  }
  return undefined;
}

async function mentionInComment(rule: Rule, given: Example['given'], fires: Fires): Promise<Surprise> {
  const fields = typeof given === 'string' ? { new_text: given } : given;
  const { content, new_string, new_text = content ?? new_string, file_path = 'a.ts', ...rest } = fields;
  const [text, regexes] = [asString(new_text), rule.adds ?? regexesOnText(rule)];
  const mark = COMMENT_MARKS.find(([names]) => names.test(String(file_path)))?.[1];
  if (
    !rule.events.includes('file') ||
    rule.regions ||
    !text ||
    !mark ||
    regexes.length === 0 ||
    looksForSecrets(rule, text)
  )
    return undefined;

  const writing = (written: string): JsonObject => ({ ...rest, file_path, new_text: written });
  const comment = text.trimEnd().replace(/^/gm, `${mark} `);
  if (!(await fires(writing(comment))) || (await fires(writing(`${mark} x`)))) return undefined;
  // If no region outside comments holds the example, the rule is about comments.
  for (const regions of [['code'], ['code', 'strings']] as Region[][]) {
    if (!(await fires(writing(text), { ...rule, adds: regexes, regions }))) continue;
    const key = regions.length > 1 ? 'in: [code, strings]' : 'in: code';
    const fix = (rule.adds ?? rule.pattern) ? `Add "${key}".` : `Put the text under "adds", and add "${key}".`;
    return [`it also fires on a comment: ${safeExcerpt(comment, 200)}`, fix];
  }
  return undefined;
}

/** A secret does harm wherever it is written. */
function looksForSecrets(rule: Rule, example: string): boolean {
  const texts = [rule.name, ...[...regexesOnLine(rule), ...(rule.adds ?? [])].map(({ text }) => text)];
  return scrub(example) !== example || texts.some((text) => ABOUT_SECRETS.test(text));
}
