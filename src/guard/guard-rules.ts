import { type Event, lineOf, PATCH } from '../engine/event.ts';
import { parsedLine } from '../engine/line-fields.ts';
import type { Rule } from '../engine/rule.ts';
import { mayRun, summaryOf } from '../engine/shell/prefilter.ts';
import type { SimpleCommand } from '../engine/shell/shell-line.ts';
import type { Facts } from '../engine/world.ts';
import { displayPath } from '../hosts/claude/dirs.ts';
import { leaveToHook } from '../util/in-server.ts';
import { excerpt } from '../util/text.ts';
import type { HookRun } from '../world/live-world.ts';
import { guardedFiles } from './guard-files.ts';

const OWN = '*.claude|*.claude/hookify*|*.claude/context*|*.claude/gates.json';
/** These commands give no Change, so the guard goes by the file that they name. */
const OVERWRITERS = [
  `git checkout|restore|clean ... ${OWN} !-n|--dry-run|--staged`,
  `rsync|scp * ... ${OWN}`,
  `curl|wget|sort -o|-O ... ${OWN}`,
];
const OVERRIDE = /hookify:(?:allow|pause|resume)\b/;

function loadGuard(): typeof import('./guard-subcommands.ts') {
  leaveToHook();
  return require('./guard-subcommands.ts');
}

type GuardKeys = Partial<Rule> & Pick<Rule, 'message'>;

/** The built-in rules, which nothing switches off: Claude may not change or lift its own guard rails unasked. */
export function guardRules(
  event: Event,
  { book, facts, notes }: Pick<HookRun, 'book' | 'facts'> & Partial<HookRun>,
): Rule[] {
  if (event.stage !== 'before') return [];
  const root = book.places.project;
  const guards: GuardKeys[] = [];
  const files = guardedFiles(event, book, facts).map((file) => displayPath(file, root));
  if (files.length > 0)
    guards.push({ message: `Claude wants to change hookify's own files: ${excerpt(files.join(', '), 400)}` });
  else if (event.shell && lineOf(event).includes('.claude'))
    guards.push({ events: ['bash'], command: OVERWRITERS, message: "Claude wants to change hookify's own files." });
  if (maySubmitOverride(event, facts))
    guards.push({
      message: 'This call may submit /hookify:allow, :pause or :resume, which lift rules and are yours to type.',
    });

  const { questions = [], drafts } =
    event.shell && mayRun('hookify|cli.cjs', lineOf(event)) ? loadGuard().questionsFor(event, book, facts) : {};
  if (questions.length > 0) notes?.put('shown', { drafts });
  const fixed = { name: 'hookify', enabled: true, scope: 'user', file: '', root, isBuiltIn: true } as const;
  return [...guards, ...questions].map((keys) => ({
    ...fixed,
    events: ['tool'],
    when: ['before'],
    action: 'ask',
    ...keys,
  }));
}

/** By `claude --resume`, a scheduled prompt or the like. Writing or searching for those words submits nothing. */
function maySubmitOverride(event: Event, facts: Facts): boolean {
  if (event.subjects.file ?? event.subjects.read ?? [PATCH, 'AskUserQuestion'].includes(event.tool ?? '')) return false;
  const text = event.shell ? summaryOf(lineOf(event)).bare : JSON.stringify(event.input ?? '');
  if (!text.includes('hookify:') || !OVERRIDE.test(text)) return false;
  const isKnown = (command: SimpleCommand): boolean =>
    ['', 'git', 'hookify'].includes(command.program) || ['nothing', 'reads', 'writes'].includes(command.row.does ?? '');
  return !event.shell || !parsedLine({ event, facts }).commands.every(isKnown);
}
