import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { lintEntry, lintRuleSource } from '../lint/lint-deep.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { shippedRules } from '../rules/packs.ts';
import { decode } from '../util/encoding.ts';
import { visible } from '../util/escape.ts';
import { isSound, printTested, testRules } from './kit/examples.ts';
import { jsonOption, scopeOption, UsageError } from './kit/input.ts';
import { print, printError, printJson, shownPath } from './kit/output.ts';
import { withPluginRules } from './kit/plugin-rules.ts';
import { entriesNamed, openWholeRulebook, SCOPES, withPauses } from './kit/selection.ts';

export function showCommands(program: Command): void {
  const naming = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<name>')
      .addOption(scopeOption('the rule of this scope', undefined, SCOPES));
  naming('show', "print a rule's file").addOption(jsonOption()).action(show);
  naming('edit', 'open a rule in your editor, then test it').action(edit);
}

function show(name: string, { scope, json }: { scope?: string; json?: boolean }): void {
  const { rule, status } = entryFor(name, scope);
  const { text } = decode(readFileSync(rule.file));
  if (json) printJson({ name: rule.name, status, scope: rule.scope, file: rule.file, text });
  else {
    // The text alone goes to stdout, so that it can be piped to `hookify new`.
    printError(`${shownPath(rule.file)} (${rule.scope}, ${status})`);
    process.stdout.write(process.stdout.isTTY ? visible(text.replaceAll('\r\n', '\n').replaceAll('\t', '  ')) : text);
  }
}

async function edit(name: string, { scope }: { scope?: string }): Promise<void> {
  const { rule } = entryFor(name, scope);
  if (rule.scope === 'pack')
    throw new Error(
      `${rule.name} is part of a pack. Make a copy that replaces it: hookify show ${rule.name} | hookify new ${rule.name}`,
    );
  const editor =
    process.env.VISUAL ||
    process.env.EDITOR ||
    (process.stdin.isTTY && (process.platform === 'win32' ? 'notepad' : 'vi'));
  if (!editor) throw new UsageError(`there is no terminal and no $EDITOR. Use: hookify new ${rule.name} --replace`);
  const line = `${editor} ${process.platform === 'win32' ? '"%HOOKIFY_FILE%"' : '"$HOOKIFY_FILE"'}`;
  const { status } = spawnSync(line, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, HOOKIFY_FILE: rule.file },
  });
  if (status !== 0) throw new Error(`${editor} failed. Name another in $EDITOR.`);

  const book = openWholeRulebook();
  const entry = book.entries.find((each) => each.rule.file === rule.file);
  const tested = await testRules(entry ? [lintEntry(entry, book)] : []);
  for (const each of tested) printTested(each);
  if (!tested.every(isSound)) process.exitCode = 1;
  if (book.trust.some(({ file, trusted }) => file === rule.file && !trusted))
    print('It waits for your trust: hookify trust');
}

/** A rule of a pack that is off can be shown too. */
function entryFor(name: string, scope: string | undefined): Pick<RuleEntry, 'rule' | 'status'> {
  const book = withPauses(withPluginRules(openWholeRulebook()));
  const isLoaded = book.entries.some(({ rule }) => rule.name === name);
  const source = isLoaded ? undefined : shippedRules(book.places.project).find((each) => each.name === name);
  const rule = source && lintRuleSource(source)?.rule;
  return rule ? { rule, status: 'off' } : (entriesNamed(name, book, scope)[0] as RuleEntry);
}
