import { Argument, type Command } from 'commander';
import type { FileScope } from '../rules/places.ts';
import { allSettings, assertEditable, pathRoot, settingsIn } from '../settings/files.ts';
import { whyIgnored } from '../settings/invalid-values.ts';
import { appendValue, removeValue } from '../settings/json-edit.ts';
import { describeFlaw, permissionFlaw } from '../settings/permission-flaw.ts';
import { covers, PERMISSION_LISTS, type Permission, permissionsOf, splitPermission } from '../settings/permissions.ts';
import { applyChange, type DryRun, dryRunOption, type SettingsEdit } from './kit/apply-change.ts';
import { jsonOption, scopeOption, UsageError } from './kit/input.ts';
import { type Cell, print, printError, printJson, printTable, shownPath } from './kit/output.ts';
import { openPlaces } from './kit/selection.ts';

const COLOURS = { allow: 'green', ask: 'yellow', deny: 'red' } as const;

export function permissionsCommand(program: Command): void {
  const permissions = program.command('permissions').description("manage Claude Code's allow, ask and deny lists");
  const editing = (name: string, description: string): Command =>
    permissions
      .command(name)
      .description(description)
      .addArgument(new Argument('<list>').choices(PERMISSION_LISTS))
      .argument('<rules...>', 'such as "Bash(ssh *)"')
      .addOption(dryRunOption());

  permissions
    .command('list')
    .description('show the entries of all scopes')
    .addOption(scopeOption('only this scope', undefined, ['local', 'project', 'user', 'managed']))
    .addOption(jsonOption())
    .action(list);
  editing('add', 'add entries').addOption(scopeOption('the settings to add them to', 'local')).action(add);
  editing('remove', 'remove entries')
    .addOption(scopeOption('the settings to remove them from (default: the one that has them)'))
    .action(remove);
}

function list({ scope, json }: { scope?: string; json?: boolean }): void {
  const settings = allSettings(openPlaces());
  for (const { file, fault } of settings)
    if (fault) printError(`${shownPath(file)}:${fault.line}: ${fault.message} Its entries are not shown.`);
  const all = settings.flatMap((file) => {
    const ignored = whyIgnored(file);
    const ofFile = ignored && { cause: `Claude Code ignores its file: ${ignored.replace(/\.$/, '')}`, fix: 'Fix it.' };
    return permissionsOf(file).map((entry) => ({ ...entry, flaw: ofFile || permissionFlaw(entry, pathRoot(file)) }));
  });
  const rows = all
    .filter((entry) => !scope || entry.scope === scope)
    .map(({ list, rule, scope, flaw }) => {
      const deny =
        list === 'deny'
          ? undefined
          : all.find((other) => other.list === 'deny' && !other.flaw && covers(other.rule, rule));
      return {
        list,
        rule,
        scope,
        overriddenBy: deny && { rule: deny.rule, scope: deny.scope },
        noEffect: flaw && `${flaw.cause}. ${flaw.fix}`,
      };
    });
  if (json) printJson(rows);
  else if (rows.length === 0) print('No permission entries.');
  else {
    printTable(
      rows.map(({ list, rule, scope, overriddenBy: by, noEffect }): Cell[] => [
        [list, COLOURS[list]],
        rule,
        scope,
        [
          (noEffect && `no effect: ${noEffect}`) ?? (by ? `overridden by the ${by.scope} deny ${by.rule}` : ''),
          'yellow',
        ],
      ]),
    );
  }
}

function add(list: Permission['list'], rules: string[], options: DryRun & { scope: FileScope }): void {
  const malformed = rules.find((rule) => !splitPermission(rule));
  if (malformed !== undefined)
    throw new UsageError(
      `"${malformed}" is not a permission rule. Write Tool or Tool(specifier), such as "Bash(ssh *)".`,
    );
  const addMissing: SettingsEdit = (settings) => {
    const present = permissionsOf(settings).flatMap((entry) => (entry.list === list ? entry.rule : []));
    const added = [...new Set(rules)].filter((rule) => !present.includes(rule));
    const text = added.reduce((result, rule) => appendValue(result, ['permissions', list], rule), settings.text);
    return { text, done: added.length > 0 ? `Added ${added.join(', ')} to ${list}` : 'That is there already' };
  };
  const file = settingsIn(options.scope, openPlaces());
  for (const rule of rules) {
    const flaw = permissionFlaw({ list, rule }, pathRoot(file));
    if (flaw) print(['warning', 'yellow'], `: ${describeFlaw({ list, rule }, flaw)} ${flaw.fix}`);
  }
  applyChange(file, addMissing, options);
}

function remove(list: Permission['list'], rules: string[], options: DryRun & { scope?: FileScope }): void {
  const places = openPlaces();
  const isWanted = (entry: Permission): boolean => entry.list === list && rules.includes(entry.rule);
  const candidates = allSettings(places).filter(({ scope }) => scope === (options.scope ?? scope));
  const holders = candidates.filter((file) => permissionsOf(file).some(isWanted)).reverse();
  const scopes = [...new Set(holders.map(({ scope }) => scope))].reverse();
  if (scopes.length > 1)
    throw new UsageError(`that is in the ${scopes.join(' and the ')} settings. Choose with --scope.`);
  for (const file of holders.length > 0 ? holders : candidates.filter(({ fault }) => fault)) assertEditable(file);
  const [settings] = holders;
  const entries = settings ? permissionsOf(settings).filter(isWanted) : [];
  const missing = rules.find((rule) => !entries.some((entry) => entry.rule === rule));
  if (!settings || missing) throw new Error(`${missing} is not in ${list}. See: hookify permissions list`);
  const removeWanted: SettingsEdit = (current) => {
    const wanted = permissionsOf(current).filter(isWanted);
    const text = wanted.reduceRight(
      (result, { index }) => removeValue(result, ['permissions', list, index]),
      current.text,
    );
    return { text, done: `Removed ${rules.join(', ')} from ${list}` };
  };
  applyChange(settings, removeWanted, options);
}
