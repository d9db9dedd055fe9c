import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { addToList, configFile, editConfig, removeFromList } from '../rules/config-edit.ts';
import type { RuleEntry } from '../rules/entries.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { packOf } from '../rules/packs.ts';
import { compileRule } from '../rules/read/compile-rule.ts';
import { withEnabled } from '../rules/with-enabled.ts';
import { decode } from '../util/encoding.ts';
import { writeAtomic } from '../util/files.ts';
import { scopeOption, UsageError } from './kit/input.ts';
import { print, printError, shownPath } from './kit/output.ts';
import { entriesNamed, openRulebook, SCOPES } from './kit/selection.ts';

export function toggleCommands(program: Command): void {
  for (const enabled of [true, false]) {
    program
      .command(enabled ? 'enable' : 'disable')
      .description(`switch rules ${enabled ? 'on' : 'off'}`)
      .argument('[names...]')
      .option('--all', 'every rule')
      .addOption(scopeOption('only rules of this scope', undefined, SCOPES))
      .action((names: string[], { all, scope }: { all?: boolean; scope?: string }) => {
        if ((names.length === 0) === !all) throw new UsageError('give either names or --all.');
        const book = openRulebook();
        const chosen = all
          ? book.entries.filter(({ rule }) => !scope || rule.scope === scope)
          : names.flatMap((name) => entriesNamed(name, book, scope));
        const files = chosen.map((entry) => toggle(entry, enabled, book));
        const after = openRulebook().entries;
        for (const [i, { rule }] of chosen.entries()) {
          const status = after.find((entry) => entry.rule.file === rule.file && entry.rule.name === rule.name)?.status;
          const other = enabled
            ? undefined
            : after.find((entry) => entry.rule.name === rule.name && entry.status === 'on');
          if (!enabled && status !== 'off') {
            printError(`${rule.name} could not be switched off. See: hookify lint`);
            process.exitCode = 1;
          } else print(`${rule.name} is ${status}`, [files[i] ? ` (${shownPath(files[i])})` : '', 'dim']);
          if (other && status === 'off')
            print(`  A ${other.rule.scope} rule of that name is still on: ${shownPath(other.rule.file)}`);
        }
      });
  }
}

/** Returns the file that it changed. A pack's rule and a gate have no switch of their own, so the config holds it. */
function toggle(
  { rule, source, status }: RuleEntry,
  enabled: boolean,
  { config, places }: Rulebook,
): string | undefined {
  const listing = enabled
    ? config.disable.filter(({ name }) => name === rule.name).map(({ source }) => source.file)
    : [];
  for (const file of listing) editConfig(file, (document) => removeFromList(document, 'disable', [rule.name]));
  if (rule.scope === 'pack' || rule.gate) {
    if (enabled || status === 'off') return listing[0];
    const file =
      rule.scope === 'pack'
        ? (config.packs.get(packOf(source))?.source.file as string)
        : configFile(rule.scope, places);
    editConfig(file, (document) => addToList(document, 'disable', [rule.name]));
    return file;
  }
  if (rule.enabled === enabled || (status === 'broken' && rule.events.length === 0)) return listing[0];
  const { text, encode } = decode(readFileSync(rule.file));
  const line = compileRule(source, text).read?.keys.nodes.get('enabled')?.line;
  const edited = withEnabled(text, enabled, line);
  if (compileRule(source, edited).rule?.enabled !== enabled) return undefined;
  writeAtomic(rule.file, encode(edited));
  return rule.file;
}
