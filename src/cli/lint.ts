import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { inspectSource, lintRulebook } from '../app/inspection.ts';
import { discover } from '../rules/discover.ts';
import { type Finding, inFile, isError, tuned } from '../rules/finding.ts';
import { loadRulebook, type Rulebook, unreadable } from '../rules/load.ts';
import { misplacedFiles } from '../rules/misplaced.ts';
import { compileSource } from '../rules/read/compile.ts';
import { readSource, type Source } from '../rules/source.ts';
import { readSettings } from '../settings/files.ts';
import { lintHooksFile, lintSettings } from '../settings/lint-hooks.ts';
import { lintPluginFolder, looksLikePlugin } from '../settings/lint-plugin.ts';
import { isDirectory, listDir, realPath } from '../util/files.ts';
import { compareText, plural } from '../util/text.ts';
import { jsonOption } from './kit/input.ts';
import { print, printFindings, printJson } from './kit/output.ts';
import { chosenRules, inspectFile, openRulebook } from './kit/selection.ts';

export function lintCommand(program: Command): void {
  program
    .command('lint')
    .description("find mistakes in rules, context, gates, config and settings' hooks")
    .argument('[path]', 'a project, plugin, marketplace, folder of rules or file; "-" is a draft on stdin')
    .option('--strict', 'fail on warnings too')
    .addOption(jsonOption())
    .action(async (path: string | undefined, { strict, json }: { strict?: boolean; json?: boolean }) => {
      const book = openRulebook();
      const drafts = path === undefined || path === '-' ? await chosenRules(path ? [path] : [], book) : undefined;
      const found = drafts
        ? tuned(
            drafts.flatMap(({ findings }) => findings),
            book.config.lint,
          )
        : path
          ? lintPath(path, book)
          : lintProject(book);
      const findings = found.sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
      const errors = findings.filter(isError).length;
      if (strict ? findings.length > 0 : errors > 0) process.exitCode = 1;
      if (json) return printJson(findings.map(({ urgent, ...finding }) => finding));
      printFindings(findings);
      print(
        findings.length > 0
          ? `\n${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}.`
          : 'No problems found.',
      );
    });
}

export function lintProject(book: Rulebook): Finding[] {
  return tuned([...lintRulebook(book), ...misplacedFiles(book), ...lintSettings(book.places)], book.config.lint);
}

function lintPath(written: string, book: Rulebook): Finding[] {
  const path = realPath(resolve(written));
  if (!existsSync(path)) throw new Error(`${written} does not exist.`);
  const tune = (findings: Finding[]): Finding[] => tuned(findings, book.config.lint);
  if (!isDirectory(path)) return tune(lintFile(path, book));
  if (looksLikePlugin(path)) return tune([...lintPluginFolder(path), ...lintFolder(join(path, 'rules'), path)]);
  if (basename(path) === '.claude' || existsSync(join(path, '.claude'))) return lintProject(loadRulebook(path));
  const loose = listDir(path).filter(({ name }) => /^(?!hookify\.).*(?<!\.local)\.md$/.test(name));
  const maybeRules = loose.map(
    ({ name }): Source => ({
      kind: 'maybe-rule',
      file: join(path, name),
      name,
      scope: 'user',
      place: book.places.user,
    }),
  );
  return tune([...lintFolder(path, path), ...maybeRules.flatMap(lintSource)]);
}

/** A folder that is laid out like `.claude/`. */
function lintFolder(dir: string, root: string): Finding[] {
  return discover({ dir, root }, new Set()).flatMap(lintSource);
}

function lintFile(file: string, book: Rulebook): Finding[] {
  const source = { file, name: basename(file), scope: 'user', place: book.places.user } as const;
  if (basename(dirname(file)) === '.claude-plugin') return lintPluginFolder(dirname(dirname(file)));
  if (basename(file) === 'gates.json') return lintSource({ ...source, kind: 'gates' });
  if (/\.ya?ml$/.test(file)) return lintSource({ ...source, kind: 'config' });
  return file.endsWith('.json')
    ? lintHooksFile(readSettings('project', file), book.places.project)
    : inspectFile(file, book).findings;
}

function lintSource(source: Source): Finding[] {
  const inspected = inspectSource(source);
  if (inspected) return inspected.findings;
  const read = readSource(source.file);
  const { remarks = [] } =
    'bytes' in read ? compileSource(source.kind, source.name, read.bytes) : unreadable(source, read.fault);
  return inFile(source.file, remarks);
}
