// A closer look at rule files than loading takes: their examples, and regexes that can run away.

import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { readIncluded } from '../engine/add-attachments.ts';
import type { Glob } from '../engine/rule.ts';
import { allConditions, type Regex, type Rule } from '../engine/rule.ts';
import { nameFromFile } from '../rules/discover.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { type Finding, inFile, isError, type Remark, warning } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { type Example, readExamples } from '../rules/read/read-examples.ts';
import { LARGEST_FILE_BYTES, readSource, type Source } from '../rules/source.ts';
import { admitScripts } from '../run/admit-scripts.ts';
import { realPath } from '../util/files.ts';
import { nearest } from '../util/nearest.ts';
import { excerpt } from '../util/text.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { readAndLint } from './compile-and-lint.ts';
import { lintRoots } from './lint-roots.ts';
import { canRunAway } from './slow-regex.ts';

export interface LintedRule {
  rule: Rule;
  examples: Example[];
  findings: Finding[];
  isBroken: boolean;
}

/** `source` says where the bytes are, or would be, saved. Undefined if they are no rule, or defeat the reader. */
function lintRuleBytes(bytes: Buffer, source: Source): LintedRule | undefined {
  const { file, scope, place } = source;
  const { read, remarks = [] } = readAndLint(source, bytes) ?? {};
  if (!read) return undefined;
  const { rule, keys, lines } = read;
  const slow = (regexes: Regex[], line: number): Remark[] =>
    regexes.filter(canRunAway).map(({ text }) =>
      warning('slow-regex', {
        line,
        message: `"${excerpt(text, 80)}" can take minutes on a short text, as a repeated group matches the same text in many ways.`,
        fix: 'Remove the inner or the outer repetition.',
      }),
    );
  const examples = readExamples(keys, remarks);
  for (const key of ['pattern', 'adds', 'removes'] as const) remarks.push(...slow(rule[key] ?? [], keys.line(key)));
  const placed = { ...rule, scope, file, root: place.root };
  const misrooted = (globs: Glob[], line: number): Remark[] => (scope === 'pack' ? [] : lintRoots(globs, placed, line));
  remarks.push(...misrooted(rule.paths ?? [], keys.line('paths')));
  const included =
    rule.include?.endsWith('.md') && scope !== 'user' ? readIncluded(placed, machineFacts(place.root)) : undefined;
  if (included && 'fault' in included) {
    const message = `${rule.include} cannot be included: ${included.fault}.`;
    remarks.push(
      warning('bad-value', { line: keys.line('include'), message, fix: `Give its path from ${place.root}.` }),
    );
  }
  for (const condition of allConditions(rule)) {
    if (condition.operator === 'glob_match') remarks.push(...misrooted(condition.globs, lines.get(condition) ?? 1));
    if (condition.operator === 'regex_match') remarks.push(...slow(condition.regexes, lines.get(condition) ?? 1));
  }
  return {
    rule: placed,
    examples,
    findings: inFile(file, remarks),
    isBroken: remarks.some(isError),
  };
}

export function lintRuleSource(source: Source): LintedRule | undefined {
  const read = ['rule', 'maybe-rule', 'context'].includes(source.kind) ? readSource(source.file) : undefined;
  return read && 'bytes' in read ? lintRuleBytes(read.bytes, source) : undefined;
}

export function lintEntry({ rule, source, status }: RuleEntry, { findings }: Rulebook): LintedRule {
  return (
    lintRuleSource(source) ?? {
      rule,
      examples: [],
      findings: findings.filter(({ file }) => file === rule.file),
      isBroken: status === 'broken',
    }
  );
}

export function lintRuleFile(file: string, book: Rulebook): LintedRule {
  const loaded = book.entries.find(({ rule }) => realPath(rule.file) === realPath(file));
  return loaded
    ? lintEntry(loaded, book)
    : lintDraft(readFileSync(file), book, { name: nameFromFile(basename(file)), file });
}

export function lintDraft(
  bytes: Buffer,
  { places }: Rulebook,
  { name = 'draft', file = resolve('stdin') } = {},
): LintedRule {
  if (bytes.length > LARGEST_FILE_BYTES) throw new Error(`${basename(file)} is larger than 256 KB.`);
  const draft = lintRuleBytes(bytes, { kind: 'rule', file, name, scope: 'local', place: places.user });
  if (!draft) throw new Error(`${basename(file)} is too intricate to read. Simplify it.`);
  return draft;
}

/** A name under `disable` may be that of a rule in another project or clone, so only a near miss is reported. */
function misspelledNames({ config, entries }: Rulebook): Finding[] {
  const names = entries.map(({ rule }) => rule.name);
  return config.disable.flatMap(({ name, line, source }) => {
    const meant = !names.includes(name) && nearest(name, names);
    return meant
      ? inFile(source.file, [
          warning('bad-config', {
            line,
            message: `there is no rule "${name}" to disable.`,
            fix: `Did you mean "${meant}"?`,
          }),
        ])
      : [];
  });
}

/** All that is wrong with the book's own files. `sources` are the ones to look at closely. */
export function lintRulebook(book: Rulebook, sources: readonly Source[] = book.sources): Finding[] {
  admitScripts(book);
  const unread = new Set(book.findings.filter(({ code }) => code === 'unreadable-file').map(({ file }) => file));
  const closer = sources
    .filter(({ file }) => !unread.has(file))
    .flatMap((source) => lintRuleSource(source)?.findings ?? []);
  return [
    ...new Map(
      [...book.findings, ...closer, ...misspelledNames(book)].map((finding) => [
        `${finding.file}:${finding.line}:${finding.message}`,
        finding,
      ]),
    ).values(),
  ];
}
