import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installedPlugins } from '../../hosts/claude/installed-plugins.ts';
import { compileAndLint } from '../../lint/compile-and-lint.ts';
import { applyOverrides } from '../../rules/apply-overrides.ts';
import { discover } from '../../rules/discover.ts';
import { toEntry } from '../../rules/entries.ts';
import { type Rulebook, readRules } from '../../rules/load-rulebook.ts';
import { openReader } from '../../rules/open-reader.ts';
import { allSettings, enabledPlugins } from '../../settings/files.ts';

/** Adds the rules of the installed plugins that `hookify plugin new --with-rules` made. Each plugin enforces its own. */
export function withPluginRules(book: Rulebook): Rulebook {
  const { places, config, consent } = book;
  const enabled = enabledPlugins(allSettings(places));
  for (const { id, name, dir } of installedPlugins([places.project, places.main])) {
    if (enabled[id] === false || !existsSync(join(dir, 'dist', 'hook.cjs'))) continue;
    const place = { dir: join(dir, 'rules'), root: places.project };
    const reader = openReader([place], compileAndLint);
    const sources = discover(place).map((source) => ({ ...source, copiedFrom: name }));
    const entries = readRules(sources, reader).map(([source, compiled]) => toEntry(source, compiled, consent));
    reader.close();
    applyOverrides(entries, config, consent);
    book.entries.push(...entries);
    book.rules.push(...entries.flatMap(({ status, rule }) => (status === 'on' ? rule : [])));
  }
  return book;
}
