import type { Command } from 'commander';
import type { Rule } from '../engine/rule.ts';
import { readAndLint } from '../lint/compile-and-lint.ts';
import { configFile, editConfig } from '../rules/config-edit.ts';
import type { RuleEntry } from '../rules/entries.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { packOf } from '../rules/packs.ts';
import { FILE_SCOPES, type FileScope } from '../rules/places.ts';
import type { Source } from '../rules/source.ts';
import { withEnabled } from '../rules/with-enabled.ts';
import { addToList, removeFromList } from '../rules/yaml-edit.ts';
import { grantTrust, type TrustItem } from '../store/trust.ts';
import { decode } from '../util/encoding.ts';
import { updateFile } from '../util/update-file.ts';
import { scopeOption, UsageError } from './kit/input.ts';
import { print, printFailure, shownPath } from './kit/output.ts';
import { withPluginRules } from './kit/plugin-rules.ts';
import { entriesNamed, openRulebook, openWholeRulebook, SCOPES } from './kit/selection.ts';

interface ToggleOptions {
  all?: boolean;
  scope?: string;
}

export function toggleCommands(program: Command): void {
  for (const enabled of [true, false]) {
    program
      .command(enabled ? 'enable' : 'disable')
      .description(`switch rules ${enabled ? 'on' : 'off'}`)
      .argument('[names...]')
      .option('--all', 'every rule')
      .addOption(scopeOption('only rules of this scope; for any other rule, the config to edit', undefined, SCOPES))
      .action((names: string[], options: ToggleOptions) => toggleAll(names, enabled, options));
  }
}

function toggleAll(names: string[], enabled: boolean, { all, scope }: ToggleOptions): void {
  if ((names.length === 0) === !all) throw new UsageError('give either names or --all.');
  const book = withPluginRules(openWholeRulebook());
  const chosen = all
    ? book.entries.filter(({ rule }) => !scope || rule.scope === scope)
    : names.flatMap((name) => named(name, book, scope));
  const configScope = FILE_SCOPES.find((each) => each === scope);
  const files = chosen.map((entry) => (enabled ? enable(entry, book, configScope) : disable(entry, book, configScope)));
  if (!enabled) trustOwnEdits(chosen, files);

  const { entries, places } = withPluginRules(openWholeRulebook());
  for (const [i, { rule }] of chosen.entries()) {
    const namesakes = entries.filter((entry) => entry.rule.name === rule.name);
    const { status, disabledBy } = namesakes.find((entry) => entry.rule.file === rule.file) ?? {};
    const other = enabled ? undefined : namesakes.find((entry) => entry.status === 'on');
    if (!enabled && status !== 'off') {
      printFailure(`${rule.name} could not be switched off. See: hookify lint`);
      continue;
    }
    print(`${rule.name} is ${status}`, [files[i] ? ` (${shownPath(files[i])})` : '', 'dim']);
    const blocker = enabled && (disabledBy ?? (scope && status === 'off' && rule.file));
    if (blocker) printFailure(`${shownPath(blocker)} still switches it off. Enable it without --scope.`);
    if (other) print(`  A ${other.rule.scope} rule of that name is still on: ${shownPath(other.rule.file)}`);
    if (!enabled && files[i] === configFile('user', places)) {
      print(
        '  That is your own config, so it is off in every project. For this one alone, enable it and add --scope local.',
      );
    }
  }
}

/** A scope that has no rule of the name can still switch one of another scope, in its config. */
function named(name: string, book: Rulebook, scope: string | undefined): RuleEntry[] {
  const namesakes = book.entries.filter(({ rule }) => rule.name === name);
  const isElsewhere = namesakes.length > 0 && namesakes.every(({ rule }) => rule.scope !== scope);
  return entriesNamed(name, book, isElsewhere && scope !== 'pack' ? undefined : scope);
}

/** Returns the file that it changed. */
function enable(entry: RuleEntry, { config }: Rulebook, scope: FileScope | undefined): string | undefined {
  const { rule } = entry;
  const isInScope = ({ scope: other }: Source): boolean => !scope || hasOwnSwitch(entry, scope) || other === scope;
  const listing = config.disable
    .filter(({ name, source }) => name === rule.name && isInScope(source))
    .map(({ source }) => source.file);
  for (const file of listing) editConfig(file, (text) => removeFromList(text, 'disable', rule.name));
  return hasOwnSwitch(entry, scope) && setOwnSwitch(entry, true) ? rule.file : listing[0];
}

/** Returns the file that it changed. By default a pack's rule is switched off where the pack was switched on. */
function disable(entry: RuleEntry, { config, places }: Rulebook, scope: FileScope | undefined): string | undefined {
  const { rule, source, status } = entry;
  if (hasOwnSwitch(entry, scope)) return setOwnSwitch(entry, false) ? rule.file : undefined;
  if (status === 'off' && !scope) return undefined;
  const owner = source.copiedFrom ? undefined : config.packs.get(packOf(source))?.[0];
  const usual = rule.scope === 'pack' ? 'user' : rule.scope;
  const file = rule.scope === 'pack' && !scope && owner ? owner.file : configFile(scope ?? usual, places);

  editConfig(file, (text) => addToList(text, 'disable', rule.name));
  return file;
}

/** A project's config needs trust to switch off what is not its own. This entry is the one that the user just asked for. */
function trustOwnEdits(chosen: RuleEntry[], files: (string | undefined)[]): void {
  const { entries, trust } = withPluginRules(openRulebook());
  // A rule that is off already needs no trust, which would only switch off its namesakes.
  const isOff = ({ name, file }: Rule): boolean =>
    entries.some(({ rule, status }) => rule.name === name && rule.file === file && status === 'off');
  const isOwnEdit = ({ file, token }: TrustItem): boolean =>
    chosen.some(
      ({ rule }, i) =>
        files[i] === file && token.endsWith(`.yaml loosen ${rule.name}`) && rule.name !== 'strict' && !isOff(rule),
    );
  const items = trust.filter((item) => !item.trusted && isOwnEdit(item));
  if (items.length > 0) grantTrust(items);
}

/** Whether the rule is switched in its own file, and not in a config. */
function hasOwnSwitch({ rule: { scope, gate }, source }: RuleEntry, wanted: FileScope | undefined): boolean {
  return scope !== 'pack' && !gate && !source.copiedFrom && (wanted ?? scope) === scope;
}

function setOwnSwitch({ rule, source, status }: RuleEntry, enabled: boolean): boolean {
  if (rule.enabled === enabled || (status === 'broken' && rule.events.length === 0)) return false;
  return updateFile(rule.file, (bytes) => {
    const now = bytes && readAndLint(source, bytes);
    if (!bytes || !now?.rule || now.rule.enabled === enabled) return undefined;
    const { text, encode } = decode(bytes);
    const edited = encode(withEnabled(text, enabled, now.read?.keys.nodes.get('enabled')?.line));
    return readAndLint(source, edited)?.rule?.enabled === enabled ? edited : undefined;
  });
}
