import type { Command } from 'commander';
import { lintIf, lintMatcher } from '../../lint/lint-matcher.ts';
import { isError } from '../../rules/finding.ts';
import { commandOf, matcherOf } from '../../settings/hooks.ts';
import { type ListedHook, takeInventory } from '../../settings/inventory.ts';
import { suggest } from '../../util/nearest.ts';
import { jsonOption, scopeOption } from '../kit/input.ts';
import { type Cell, print, printError, printJson, printTable, shownPath } from '../kit/output.ts';
import { openPlaces } from '../kit/selection.ts';

interface Filters {
  scope?: string;
  event?: string;
  matcher?: string;
  search?: string;
}

export function listHooksCommand(hooks: Command): void {
  withFilters(hooks.command('list').description('show the hooks of all settings and installed plugins'))
    .addOption(jsonOption())
    .action((options: Filters & { json?: boolean }) => {
      const found = filtered(options);
      const rows = found.map((hook) => {
        const { id, event, handler, settings } = hook;
        const dead = hook.stored
          ? undefined
          : [...lintMatcher(event, matcherOf(hook), 1), ...lintIf(hook, 1)].find(isError);
        return {
          id,
          scope: settings.scope,
          event,
          matcher: matcherOf(hook),
          command: commandOf(hook),
          enabled: !hook.stored && !hook.ignored,
          ignored: hook.ignored ?? dead?.message,
          type: handler.type,
          file: settings.file,
          plugin: settings.plugin?.id,
        };
      });
      if (options.json) return printJson(rows);
      if (rows.length === 0) return print('No hooks.');
      printTable(
        rows.map((row): Cell[] => [
          row.id,
          row.ignored ? ['ignored', 'red'] : [row.enabled ? 'on' : 'off', row.enabled ? 'green' : 'dim'],
          row.plugin ?? row.scope,
          row.event,
          row.matcher,
          row.command,
        ]),
        ['ID', '', 'SCOPE', 'EVENT', 'MATCHER', 'COMMAND'],
      );
      for (const why of new Set(rows.flatMap(({ file, ignored }) => (ignored ? `${shownPath(file)}: ${ignored}` : []))))
        print([why, 'yellow']);
    });
}

export function withFilters(command: Command): Command {
  return command
    .addOption(scopeOption('only this scope', undefined, ['local', 'project', 'user', 'managed', 'plugin']))
    .option('--event <event>', 'only this event')
    .option('--matcher <text>', 'only matchers that hold this text')
    .option('--search <text>', 'only commands that hold this text');
}

export function filtered({ scope, event, matcher = '', search = '' }: Filters): ListedHook[] {
  const { hooks, faulty } = takeInventory(openPlaces());
  for (const { file, fault } of faulty)
    printError(`${shownPath(file)}:${fault?.line}: ${fault?.message} Its hooks are not shown.`);
  return hooks.filter(
    (hook) =>
      (!scope || hook.settings.scope === scope) &&
      (!event || hook.event.toLowerCase() === event.toLowerCase()) &&
      matcherOf(hook).includes(matcher) &&
      commandOf(hook).includes(search),
  );
}

export function findHook(id: string): ListedHook {
  const inventory = takeInventory(openPlaces());
  const hook = inventory.hooks.find((each) => each.id === id);
  if (hook) return hook;
  const [unreadable] = inventory.faulty;
  const ids = inventory.hooks.map((each) => each.id);
  const hint = unreadable ? ` It may be in ${shownPath(unreadable.file)}, which does not parse.` : suggest(id, ids);
  throw new Error(`there is no hook "${id}".${hint} See: hookify hooks list`);
}
