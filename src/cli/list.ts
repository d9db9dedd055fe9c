import type { Command } from 'commander';
import type { RuleEntry, Status } from '../rules/entries.ts';
import { jsonOption, scopeOption } from './kit/input.ts';
import { actionCell, type Colour, print, printJson, printTable, shownPath, terminalWidth } from './kit/output.ts';
import { withPluginRules } from './kit/plugin-rules.ts';
import { aboutRule } from './kit/rule-stats.ts';
import { openWholeRulebook, SCOPES, withPauses } from './kit/selection.ts';

const STATUS_COLOURS: Record<Status, Colour> = {
  on: 'green',
  off: 'dim',
  replaced: 'dim',
  broken: 'red',
  untrusted: 'yellow',
  paused: 'yellow',
};

export function listCommand(program: Command): void {
  program
    .command('list')
    .description('show every rule, context file and gate')
    .addOption(scopeOption('only this scope', undefined, SCOPES))
    .addOption(jsonOption())
    .action(({ scope, json }: { scope?: string; json?: boolean }) => {
      const book = withPauses(withPluginRules(openWholeRulebook()));
      const rank = ({ rule }: RuleEntry): number => SCOPES.indexOf(rule.scope);
      const rows = book.entries
        .filter(({ rule }) => !scope || rule.scope === scope)
        .sort((a, b) => rank(a) - rank(b))
        .map(toRow);
      if (json) return printJson(rows);
      const isWide = terminalWidth() >= 80;
      if (rows.length === 0) print('No rules yet. Make one in Claude Code with /hookify, or see: hookify packs');
      else {
        printTable(
          rows.map((row) => [
            row.name,
            [row.status, STATUS_COLOURS[row.status]],
            row.event,
            actionCell(row.action),
            row.scope,
            [row.scope === 'pack' ? '' : shownPath(row.file), 'dim'],
            ...(isWide ? [row.about] : []),
          ]),
          ['NAME', 'STATUS', 'EVENT', 'ACTION', 'SCOPE', 'FILE', ...(isWide ? ['ABOUT'] : [])],
        );
      }
      if (book.findings.length > 0) print('\nSome files have problems. See: hookify lint');
      if (book.trust.some(({ trusted }) => !trusted)) print('\nSome items wait for your trust. See: hookify trust');
    });
}

type ListRow = Record<'name' | 'event' | 'action' | 'scope' | 'file' | 'kind' | 'about', string> & {
  enabled: boolean;
  status: Status;
  description?: string;
};

function toRow({ rule, status }: RuleEntry): ListRow {
  const { name, events, action, scope, file, contextSlot, gate, description } = rule;

  const kind = (gate && 'gate') || (contextSlot && 'context') || 'rule';
  return {
    name,
    enabled: status !== 'off',
    event: events.join(', '),
    action,
    scope,
    file,
    status,
    kind,
    description,
    about: aboutRule(rule, 50),
  };
}
