import { spawnSync } from 'node:child_process';
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Rule } from '../engine/rule.ts';
import { SESSION_VARIABLES } from '../hosts/agent.ts';
import { draftKey, lintDrafts } from '../lint/lint-drafts.ts';
import { realRuns } from '../prove/real-runs.ts';
import { scopeDir } from '../rules/config-edit.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { FILE_SCOPES, type FileScope } from '../rules/places.ts';
import { testedDraft } from '../store/drafts.ts';
import { openNotes } from '../store/notes.ts';
import { grantTrust } from '../store/trust.ts';
import { decode } from '../util/encoding.ts';
import { asArray } from '../util/json.ts';
import { updateFile } from '../util/update-file.ts';
import { isSound, printTested, testRules } from './kit/examples.ts';
import { readStdin, scopeOption, UsageError } from './kit/input.ts';
import { print, shownPath } from './kit/output.ts';
import { openWholeRulebook } from './kit/selection.ts';

interface NewOptions {
  scope?: FileScope;
  replace?: boolean;
  try?: boolean;
  tested?: string;
}

export function newCommand(program: Command): void {
  program
    .command('new')
    .description('test the rule on stdin, then save and trust it')
    .argument('[name]', 'letters, digits, "-" and "_"; without one, stdin may hold several rules, each with a "name"')
    .addOption(
      scopeOption('local (the default) is yours alone, project is for the team, user is for all your projects'),
    )
    .option('--tested <key>', 'in place of stdin, the drafts that "hookify test -" has passed')
    .option('--replace', 'put it in the place of the rule of that name')
    .option('--try', 'really run its check or judge on the examples first')
    .action(save);
}

async function save(given: string | undefined, options: NewOptions): Promise<void> {
  const name = given === '-' ? undefined : given;
  if (name !== undefined) assertName(name);
  if (process.stdin.isTTY && options.tested === undefined)
    throw new UsageError(`the rule is read from stdin: hookify new ${name ?? 'NAME'} < draft.md`);
  const bytes = options.tested === undefined ? await readStdin() : readTested(options.tested);
  const book = openWholeRulebook();
  const drafts = lintDrafts(bytes, book, name);
  if (name === undefined && drafts.some(({ rule }) => rule.name === 'draft'))
    throw new UsageError('give a name, or a "name" in each rule.');
  const files = drafts.map(({ rule }) => fileFor({ name: name ?? rule.name, rule }, book, options));
  const twice = files.find((file, i) => files.indexOf(file) < i);
  if (twice) throw new Error(`two of the rules would be ${shownPath(twice)}, so none was saved.`);

  const tested = await testRules(drafts, options.try ? realRuns(book) : undefined);
  for (const each of tested)
    if (!isSound(each) || each.findings.length > 0 || each.results.length === 0) printTested(each);
  if (!tested.every(isSound))
    throw new Error(tested.length > 1 ? 'none of the rules was saved.' : 'the rule was not saved.');

  for (const [i, draft] of drafts.entries()) {
    const file = files[i] as string;
    if (!updateFile(file, (current) => (current && !options.replace ? undefined : draft.bytes)))
      throw new Error(`${shownPath(file)} was saved by something else just now. Choose another name.`);
  }
  const waiting = openWholeRulebook().trust.filter((item) => files.includes(item.file) && !item.trusted);
  const isSeen = wasSeen(decode(bytes).text);
  if (isSeen && waiting.length > 0) grantTrust(waiting);
  for (const file of files) {
    const waits = !isSeen && waiting.some((item) => item.file === file);
    print(
      `Saved ${shownPath(file)}. ${waits ? 'It waits for your trust: /hookify:trust, or hookify trust' : 'It applies from the next tool call.'}`,
    );
  }
  const local = files.find((file) => file.endsWith('.local.md'));
  const wouldBeCommitted =
    local && spawnSync('git', ['check-ignore', '-q', local], { cwd: book.places.project }).status === 1;
  if (wouldBeCommitted) print('To keep it out of git, add this line to .gitignore: .claude/*.local.*');
}

function readTested(key: string): Buffer {
  const text = testedDraft(key);
  if (text === undefined) throw new Error(`no tested draft has the key "${key}". Run "hookify test -" on it again.`);
  if (!wasSeen(text))
    throw new Error('the user has not been shown these drafts. Write the key out, or pass them on stdin.');
  return Buffer.from(text);
}

function assertName(name: string): void {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,99}$/u.test(name) || name.toLowerCase() === 'local')
    throw new UsageError(`"${name}" cannot name a rule. Use letters, digits, "-" and "_".`);
}

/** A rule that is replaced keeps its file. */
function fileFor(
  { name, rule }: { name: string; rule: Rule },
  { entries, places }: Rulebook,
  options: NewOptions,
): string {
  assertName(name);
  const namesakes = entries
    .map((entry) => entry.rule)
    .filter((each) => each.name === rule.name && !each.gate && !each.contextSlot);
  const strongest = FILE_SCOPES.find((each) => options.replace && namesakes.some(({ scope }) => scope === each));
  const scope = options.scope ?? strongest ?? 'local';
  const file = join(scopeDir(scope, places), `hookify.${name}${scope === 'local' ? '.local' : ''}.md`);
  const existing = namesakes.find((each) => each.scope === scope && (options.replace || !each.within))?.file;
  const taken = existing ?? (lstatSync(file, { throwIfNoEntry: false }) && file);
  if (taken && !options.replace)
    throw new Error(`${shownPath(taken)} already has that name. Add --replace, or choose another name.`);
  return taken ?? file;
}

/** The user has typed it, or Claude runs this and the hook has just shown it to the user. */
function wasSeen(text: string): boolean {
  const sessions = SESSION_VARIABLES.flatMap((name) => process.env[name] || []);
  const wasShown = (session: string): boolean =>
    asArray(openNotes(session).get('shown')?.drafts).includes(draftKey(text));
  return sessions.length === 0 || sessions.some(wasShown);
}
