import type { Event } from '../engine/event.ts';
import type { Rule } from '../engine/rule.ts';
import { mayRun } from '../engine/shell/prefilter.ts';

const LAUNCHERS = ['*hookify*', 'node|npx|npm|pnpm|pnpx|yarn|bun|bunx ... *hookify|*hookify@*|*cli.cjs'];
const CHANGES = [
  'trust|untrust|enable|disable|remove|new|plugin|$*',
  'config init|set|add|unset|$*',
  'hooks add|edit|remove|enable|disable|test|import|$*',
  'hooks export --output|-o',
  'permissions add|remove|$*',
];

/** The one built-in rule, which no file can switch off: Claude may not change its own guard rails unasked. */
export function guardRules(event: Event, root: string): Rule[] {
  const [line = ''] = (event.shell && event.field('command')) || [];
  if (!mayRun('hookify|cli.cjs', line)) return [];
  const command = LAUNCHERS.flatMap((launcher) => CHANGES.map((change) => `${launcher} ${change} !--help|--dry-run`));
  const message = "Claude wants to change hookify's rules, trust or settings.";
  return [
    {
      name: 'hookify',
      enabled: true,
      events: ['bash'],
      when: ['before'],
      command,
      action: 'ask',
      message,
      scope: 'user',
      file: '',
      root,
    },
  ];
}
