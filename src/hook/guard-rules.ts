import type { Event } from '../engine/event.ts';
import { lineOf } from '../engine/event.ts';
import type { Rule } from '../engine/rule.ts';
import { mayRun } from '../engine/shell/prefilter.ts';
import type { Facts } from '../engine/world.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { excerpt } from '../util/text.ts';
import { guardedFiles } from './guard-files.ts';

const LAUNCHERS = ['*hookify*', 'node|npx|npm|pnpm|pnpx|yarn|bun|bunx ... *hookify|*hookify@*|*cli.cjs'];
const CHANGES = [
  'trust|untrust|enable|disable|remove|new|plugin|$*',
  'config init|set|add|unset|$*',
  'hooks add|edit|remove|enable|disable|test|import|$*',
  'hooks export --output|-o',
  'permissions add|remove|$*',
];

const OWN = '*.claude|*.claude/hookify*|*.claude/context*|*.claude/gates.json';
/** What these write is no Change, but they name their target. */
const OVERWRITERS = [
  `git checkout|restore|clean ... ${OWN} !-n|--dry-run|--staged`,
  `rsync|scp * ... ${OWN}`,
  `curl|wget|sort -o|-O ... ${OWN}`,
];

/** The built-in rule, which no file can switch off: Claude may not change its own guard rails unasked. */
export function guardRules(event: Event, book: Rulebook, facts: Facts): Rule[] {
  const root = book.places.project;
  const guard = (keys: Partial<Rule> & Pick<Rule, 'message'>): Rule[] => [
    {
      name: 'hookify',
      enabled: true,
      events: ['tool'],
      when: ['before'],
      action: 'ask',
      scope: 'user',
      file: '',
      root,
      hidesPrivateFields: true,
      isBuiltIn: true,
      ...keys,
    },
  ];
  const files = guardedFiles(event, book, facts).map((file) => displayPath(file, root));
  const onFiles =
    files.length > 0
      ? guard({ message: `Claude wants to change hookify's own files: ${excerpt(files.join(', '), 400)}` })
      : [];
  if (event.shell && files.length === 0 && lineOf(event).includes('.claude'))
    onFiles.push(
      ...guard({ events: ['bash'], command: OVERWRITERS, message: "Claude wants to change hookify's own files." }),
    );
  if (!event.shell || !mayRun('hookify|cli.cjs', lineOf(event))) return onFiles;
  const command = LAUNCHERS.flatMap((launcher) => CHANGES.map((change) => `${launcher} ${change} !--help|--dry-run`));
  return [
    ...onFiles,
    ...guard({ events: ['bash'], command, message: "Claude wants to change hookify's rules, trust or settings." }),
  ];
}
