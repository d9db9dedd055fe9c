// From the names, files and drafts on a command line to rules.

import { readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { type Inspected, inspectSource, inspectText } from '../../app/inspection.ts';
import { ruleName } from '../../rules/discover.ts';
import type { Entry } from '../../rules/entries.ts';
import { loadRulebook, type Rulebook } from '../../rules/load.ts';
import { findPlaces, type Places } from '../../rules/places.ts';
import { LARGEST_FILE_BYTES } from '../../rules/source.ts';
import { decode } from '../../util/encoding.ts';
import { attempt, realPath } from '../../util/files.ts';
import { suggest } from '../../util/nearest.ts';
import { pipedDraft, readStdin } from './input.ts';

export const SCOPES = ['local', 'project', 'user', 'pack'];

export function openPlaces(): Places {
  return findPlaces(process.cwd(), process.env.CLAUDE_PROJECT_DIR);
}

export function openRulebook(): Rulebook {
  return loadRulebook(process.cwd(), { projectDir: process.env.CLAUDE_PROJECT_DIR });
}

/** The rules of a name in the highest scope that has one, or in the scope given. */
export function entriesNamed(name: string, { entries }: Rulebook, scope?: string): Entry[] {
  const candidates = entries.filter(({ rule }) => !scope || rule.scope === scope);
  const byName = candidates.filter(({ rule }) => rule.name === name);
  const named =
    byName.length > 0 ? byName : candidates.filter(({ source, rule }) => !rule.gate && source.name === name);
  const highest = SCOPES.find((each) => named.some(({ rule }) => rule.scope === each));
  if (highest) return named.filter(({ rule }) => rule.scope === highest);
  const names = [...new Set(candidates.map(({ rule }) => rule.name))];
  throw new Error(
    `there is no ${scope ? `${scope} ` : ''}rule "${name}".${suggest(name, names) || ' See: hookify list'}`,
  );
}

/** The rules that the arguments name. Undefined if there are no arguments and no draft on stdin. */
export async function chosenRules(args: readonly string[], book: Rulebook): Promise<Inspected[] | undefined> {
  if (args.length === 0) {
    const draft = await pipedDraft();
    return draft && [inspectDraft(draft, 'draft', book)];
  }
  const chosen: Inspected[] = [];
  for (const arg of args) {
    const isFile = attempt(() => statSync(arg).isFile()) && !book.entries.some(({ rule }) => rule.name === arg);
    if (arg === '-') chosen.push(inspectDraft(await readStdin(), 'draft', book));
    else if (isFile) chosen.push(inspectFile(resolve(arg), book));
    else chosen.push(...entriesNamed(arg, book).map((entry) => inspectEntry(entry, book)));
  }
  return chosen;
}

export function inspectEntry({ rule, source, status }: Entry, { findings }: Rulebook): Inspected {
  return (
    inspectSource(source) ?? {
      rule,
      examples: [],
      findings: findings.filter(({ file }) => file === rule.file),
      isBroken: status === 'broken',
    }
  );
}

export function inspectFile(file: string, book: Rulebook): Inspected {
  const loaded = book.entries.find(({ rule }) => realPath(rule.file) === realPath(file));
  return loaded ? inspectEntry(loaded, book) : inspectDraft(readFileSync(file), ruleName(basename(file)), book, file);
}

export function inspectDraft(bytes: Buffer, name: string, { places }: Rulebook, file = resolve('stdin')): Inspected {
  if (bytes.length > LARGEST_FILE_BYTES) throw new Error(`${basename(file)} is larger than 256 KB.`);
  const draft = inspectText(decode(bytes).text, { kind: 'rule', file, name, scope: 'local', place: places.user });
  if (!draft) throw new Error(`${basename(file)} is too intricate to read. Simplify it.`);
  return draft;
}
