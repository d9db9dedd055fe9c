import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { lintStale } from '../prove/stale-quotes.ts';
import { discover } from '../rules/discover.ts';
import { type Finding, inFile, tuned } from '../rules/finding.ts';
import { loadRulebook, type Rulebook } from '../rules/load-rulebook.ts';
import { tooSlow, unreadable } from '../rules/open-reader.ts';
import { readSource, type Source } from '../rules/source.ts';
import { readSettings } from '../settings/files.ts';
import { isDirectory, listDir, realPath } from '../util/files.ts';
import { compileAndLint } from './compile-and-lint.ts';
import { lintRulebook, lintRuleFile, lintRuleSource } from './lint-deep.ts';
import { lintHooksFile, lintSettings } from './lint-hooks.ts';
import { lintMisplaced } from './lint-misplaced.ts';
import { lintPluginFolder, looksLikePlugin } from './lint-plugin.ts';

/** Markdown that `discover` passes over. */
const OTHER_MARKDOWN = /^(?!hookify\.).*(?<!\.local)\.md$/;

export function lintProject(book: Rulebook): Finding[] {
  return tuned(
    [...lintRulebook(book), ...lintStale(book), ...lintMisplaced(book), ...lintSettings(book.places)],
    book.config.lint,
  );
}

/** Whatever is at a path: a project, plugin, marketplace, folder of rules or file. */
export function lintPath(written: string, book: Rulebook): Finding[] {
  const path = realPath(resolve(written));
  if (!existsSync(path)) throw new Error(`${written} does not exist.`);
  const tune = (findings: Finding[]): Finding[] => tuned(findings, book.config.lint);
  if (!isDirectory(path)) return tune(lintFile(path, book));
  if (looksLikePlugin(path)) return tune([...lintPluginFolder(path), ...lintFolder(join(path, 'rules'), path)]);
  if (basename(path) === '.claude' || existsSync(join(path, '.claude')))
    return lintProject(loadRulebook(path, { compile: compileAndLint }));
  const loose = listDir(path).filter(({ name }) => OTHER_MARKDOWN.test(name));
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
  return discover({ dir, root }).flatMap(lintSource);
}

function lintFile(file: string, book: Rulebook): Finding[] {
  const source = { file, name: basename(file), scope: 'user', place: book.places.user } as const;
  if (basename(dirname(file)) === '.claude-plugin') return lintPluginFolder(dirname(dirname(file)));
  if (basename(file) === 'gates.json') return lintSource({ ...source, kind: 'gates' });
  if (/\.ya?ml$/.test(file)) return lintSource({ ...source, kind: 'config' });
  return file.endsWith('.json')
    ? lintHooksFile(readSettings('project', file), book.places.project)
    : lintRuleFile(file, book).findings;
}

function lintSource(source: Source): Finding[] {
  const linted = lintRuleSource(source);
  if (linted) return linted.findings;
  const read = readSource(source.file);
  const { diagnostics = [] } =
    'bytes' in read ? (compileAndLint(source, read.bytes) ?? tooSlow(source)) : unreadable(source, read);
  return inFile(source.file, diagnostics);
}
