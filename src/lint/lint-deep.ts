// A closer look at rule files than loading takes: their examples, and regexes that can run away.

import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { readIncluded } from '../engine/add-attachments.ts';
import type { Glob, Rule } from '../engine/rule.ts';
import { nameFromFile } from '../rules/discover.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { at, atFile, type Diagnostic, type Finding, inFile, isError } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { type Example, readExamples } from '../rules/read/read-examples.ts';
import { type ReadRule, testsOf } from '../rules/read/read-rule.ts';
import { LARGEST_FILE_BYTES, readSource, type Source } from '../rules/source.ts';
import { admitScripts } from '../run/admit-scripts.ts';
import { isDirectory, realPath } from '../util/files.ts';
import { nearest } from '../util/nearest.ts';
import { excerpt } from '../util/text.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { readAndLint } from './compile-and-lint.ts';
import { lintDeadPath } from './dead-paths.ts';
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
  const { read, diagnostics = [] } = readAndLint(source, bytes) ?? {};
  if (!read) return undefined;
  const rule = { ...read.rule, scope, file, root: place.root };
  const { examples, mistakes } = readExamples(read.keys);
  const findings = inFile(file, [...diagnostics, ...mistakes, ...lintClosely(read, rule)]);
  return { rule, examples, findings, isBroken: findings.some(isError) };
}

/** What takes too long for a hook, or depends on the disk and so cannot be cached with the rule. */
function* lintClosely(read: ReadRule, rule: Rule): Iterable<Diagnostic> {
  for (const test of testsOf(read)) {
    if (test.operator === 'glob_match' && rule.scope !== 'pack')
      for (const glob of test.globs) yield* lintRoot(glob, rule, test.line);
    for (const { text } of test.operator === 'regex_match' ? test.regexes.filter(canRunAway) : []) {
      const message = `"${excerpt(text, 80)}" can take minutes on a short text, because a repeated group matches the same text in many ways.`;
      yield at(test.line).warning('slow-regex', message, 'Remove the inner or the outer repetition.');
    }
  }
  for (const glob of rule.scope === 'pack' ? [] : (rule.paths ?? []))
    yield* lintDeadPath(glob, rule.root, read.keys.line('paths'));
  const included =
    rule.include?.endsWith('.md') && rule.scope !== 'user' && readIncluded(rule, machineFacts(rule.root));
  if (included && 'fault' in included) {
    const message = `${rule.include} cannot be included: ${included.fault}.`;
    yield read.keys.at('include').warning('bad-value', message, `Give its path from ${rule.root}.`);
  }
}

/** A glob that the files of the project show to be mistaken. */
function* lintRoot({ text, anchor }: Glob, { root, events }: Rule, line: number): Iterable<Diagnostic> {
  const [, mark = '', path = ''] = /^(!?)(.*)$/s.exec(text) ?? [];
  const fixedStart = path.replace(/[^/]*[*?[{].*/s, '');
  const mistaken = (why: string, meant: string): Diagnostic =>
    at(line).warning('never-matches', `"${text}" ${why}.`, `Write ${mark}${meant}.`);
  if (anchor === 'absolute' && fixedStart !== '/' && !existsSync(fixedStart) && existsSync(join(root, fixedStart)))
    yield mistaken("starts at the top of the disk, and not at the project's", `.${path}`);
  const isFolder = anchor !== 'absolute' && path === fixedStart && !path.endsWith('/') && isDirectory(join(root, path));
  if (isFolder && events.every((event) => event === 'file' || event === 'read'))
    yield mistaken('is a folder, and does not match the files in it', `${path}/**`);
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
    const message = `there is no rule "${name}" to disable.`;
    return meant ? atFile(source.file, line).warning('bad-config', message, `Did you mean "${meant}"?`) : [];
  });
}

/** All that is wrong with the book's own files. `sources` are the ones to look at closely. */
export function lintRulebook(book: Rulebook, sources: readonly Source[] = book.sources): Finding[] {
  admitScripts(book);
  const unread = new Set(book.findings.filter(({ code }) => code === 'unreadable-file').map(({ file }) => file));
  const closer = sources
    .filter(({ file }) => !unread.has(file))
    .flatMap((source) => lintRuleSource(source)?.findings ?? []);
  const all = [...book.findings, ...closer, ...misspelledNames(book)];
  return [...new Map(all.map((finding) => [`${finding.file}:${finding.line}:${finding.message}`, finding])).values()];
}
