// From the names, files and drafts on a command line to rules.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { SESSION_VARIABLES } from '../../hosts/agent.ts';
import { compileAndLint } from '../../lint/compile-and-lint.ts';
import { type LintedRule, lintEntry, lintRuleFile } from '../../lint/lint-deep.ts';
import { lintDrafts } from '../../lint/lint-drafts.ts';
import { bringInNested } from '../../rules/bring-in.ts';
import type { RuleEntry } from '../../rules/entries.ts';
import { loadRulebook, type Rulebook } from '../../rules/load-rulebook.ts';
import { packNames } from '../../rules/packs.ts';
import { findPlaces, type Places } from '../../rules/places.ts';
import { pausedRules } from '../../store/notes.ts';
import { attempt } from '../../util/errors.ts';
import { suggest } from '../../util/nearest.ts';
import { pipedDraft, readStdin } from './input.ts';

export const SCOPES = ['local', 'project', 'user', 'pack'];

export function openPlaces(): Places {
  return findPlaces(process.cwd(), process.env.CLAUDE_PROJECT_DIR);
}

export function openRulebook(): Rulebook {
  return loadRulebook(process.cwd(), { compile: compileAndLint, projectDir: process.env.CLAUDE_PROJECT_DIR });
}

/** With the rules of the repository's other folders. */
export function openWholeRulebook(): Rulebook {
  return bringInNested(openRulebook(), compileAndLint);
}

export function pausedNames({ places }: Rulebook): string[] {
  return pausedRules(places.main, SESSION_VARIABLES.map((name) => process.env[name]).find(Boolean));
}

/** Marks the rules that the user has paused, and takes them out of force. */
export function withPauses(book: Rulebook): Rulebook {
  const names = pausedNames(book);
  for (const entry of book.entries)
    if (entry.status === 'on' && names.includes(entry.rule.name)) entry.status = 'paused';
  return { ...book, rules: book.rules.filter(({ name }) => !names.includes(name)) };
}

/** The rules of a name in the highest scope that has one, or in the scope given. */
export function entriesNamed(name: string, { entries }: Rulebook, scope?: string): RuleEntry[] {
  const candidates = entries.filter(({ rule }) => !scope || rule.scope === scope);
  const byName = candidates.filter(({ rule }) => rule.name === name);
  const named =
    byName.length > 0 ? byName : candidates.filter(({ source, rule }) => !rule.gate && source.name === name);
  const highest = SCOPES.find((each) => named.some(({ rule }) => rule.scope === each));
  if (highest) return named.filter(({ rule }) => rule.scope === highest);
  if (packNames().includes(name))
    throw new Error(
      `${name} is a pack. Use: hookify packs add ${name}, hookify packs remove ${name}, or hookify packs ${name}`,
    );
  const names = [...new Set(candidates.map(({ rule }) => rule.name))];
  throw new Error(
    `there is no ${scope ? `${scope} ` : ''}rule "${name}".${suggest(name, names) || ' See: hookify list'}`,
  );
}

/** The rules that the arguments name. Undefined if there are no arguments and no draft on stdin. */
export async function chosenRules(
  args: readonly string[],
  book: Rulebook,
  others: (name: string) => LintedRule[] = () => [],
): Promise<LintedRule[] | undefined> {
  if (args.length === 0) {
    const draft = await pipedDraft();
    return draft && lintDrafts(draft, book);
  }
  const chosen: LintedRule[] = [];
  for (const arg of args) {
    const isFile = attempt(() => statSync(arg).isFile()) && !book.entries.some(({ rule }) => rule.name === arg);
    const unloaded = book.entries.some(({ rule }) => rule.name === arg) ? [] : others(arg);
    if (arg === '-') chosen.push(...lintDrafts(await readStdin(), book));
    else if (isFile) chosen.push(lintRuleFile(resolve(arg), book));
    else if (unloaded.length > 0) chosen.push(...unloaded);
    else chosen.push(...entriesNamed(arg, book).map((entry) => lintEntry(entry, book)));
  }
  return chosen;
}
