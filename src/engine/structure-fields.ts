// What a change does to a file's imports, and to the keys of JSON, YAML and TOML.

import { commonEnds } from '../util/common-ends.ts';
import { each, isObject, own } from '../util/json.ts';
import type { Texts } from './changes/change.ts';
import { changeOf } from './changes/file-views.ts';
import { fileOf } from './file-fields.ts';
import type { FieldReader, MatchContext } from './match-context.ts';
import { inside, locate, normalizePath } from './paths.ts';
import { type DataFormat, extensionOf, languageOf } from './syntax.ts';

const FORMATS: Record<string, DataFormat> = {
  ...each('json jsonc webmanifest code-workspace babelrc eslintrc swcrc', 'json' as const),
  ...each('yaml yml', 'yaml' as const),
  ...each('toml pipfile', 'toml' as const),
};
/** No import is spelt without one of these. Most edits lie below the last of them, and then nothing is parsed. */
const IMPORT_WORD = /\b(?:import|from|require|include|use|using|extern|load|source)|(?:^|[\s;])\.\s/g;
const SOURCE_EXTENSION = /\.(?:[cm]?[jt]sx?|json|vue|svelte|s?css|py|rb|php|sh|bash|h|hh|hpp|hxx)$/;

export function addedImports(context: MatchContext): string[] | undefined {
  const { path = '', texts } = wholeChange(context) ?? {};
  const language = languageOf(path);
  if (!language || !texts) return undefined;
  if (commonEnds(texts.before, texts.after).head > endOfImports(texts.after)) return [];
  const modulesOf = (text: string): string[] =>
    (text === '' ? [] : context.facts.syntax.imports(language, text)).map(({ name, isRelative }) => {
      if (!isRelative) return name;
      const file = normalizePath(`${path}/../${name}`);
      const [fromRoot = file] = locate(file, context).flatMap((each) => inside(each.root, each.path) ?? []);
      return fromRoot.replace(SOURCE_EXTENSION, '');
    });
  const now = [...new Set(modulesOf(texts.after))];
  const earlier = now.length > 0 ? modulesOf(texts.before) : [];
  return now.filter((name) => !earlier.includes(name));
}

/** The end of the paragraph that holds the last word of an import. An indented line goes on with a paragraph. */
function endOfImports(text: string): number {
  const from = [...text.matchAll(IMPORT_WORD)].at(-1)?.index;
  if (from === undefined) return -1;
  const gap = text.slice(from).search(/\n\r?\n[^\s)}"']/);
  return gap < 0 ? text.length : from + gap;
}

/** Makes the reader of the keys for which `test` holds, given what each version has there. */
export function ofKeys(test: (before: string | undefined, after: string | undefined) => boolean): FieldReader {
  return (context) => {
    const { path = '', texts } = wholeChange(context) ?? {};
    const format = own(FORMATS, extensionOf(path));
    if (!format || !texts) return undefined;
    const [before, after] = [texts.before, texts.after].map((text) => {
      const documents = text.trim() === '' ? [] : context.facts.syntax.documents(format, text);
      return documents && valuesByKey(documents);
    });
    if (!before || !after) return undefined;
    return [...new Set([...after.keys(), ...before.keys()])].filter((key) => test(before.get(key), after.get(key)));
  };
}

/** A map or a list counts as a value too, whatever it holds. The documents of one YAML file share their keys. */
function valuesByKey(documents: unknown[]): Map<string, string> {
  const found = new Map<string, Set<string>>();
  const isNested = (value: unknown): value is object =>
    Array.isArray(value) || (isObject(value) && !(value instanceof Date));
  const visit = (value: unknown, start: string): void => {
    for (const [name, inner] of isNested(value) ? Object.entries(value) : []) {
      const text = inner instanceof Date ? inner.toISOString() : String(isNested(inner) ? Array.isArray(inner) : inner);
      const key = start + (Array.isArray(value) && !isNested(inner) ? text : name);
      found.set(key, (found.get(key) ?? new Set<string>()).add(`${typeof inner} ${text}`));
      visit(inner, `${key}.`);
    }
  };
  for (const document of documents) visit(document, '');
  return new Map([...found].map(([key, values]) => [key, [...values].sort().join('\n')]));
}

function wholeChange(context: MatchContext): { path: string; texts: Texts } | undefined {
  const change = fileOf(context) === undefined ? undefined : changeOf(context.event, context.facts);
  const texts = change?.texts();
  return change && texts && !texts.isPart ? { path: change.path, texts } : undefined;
}
