// What the engine may ask about code and data. src/syntax/ answers, with ast-grep and the parsers of data formats.

import { each, type JsonObject, own } from '../util/json.ts';
import { once } from '../util/once.ts';

/** Each language that has a grammar, with the extensions or whole names of its files. */
export const LANGUAGES = {
  javascript: 'js jsx mjs cjs',
  typescript: 'ts mts cts',
  tsx: 'tsx',
  python: 'py pyi',
  go: 'go',
  rust: 'rs',
  java: 'java',
  'c-sharp': 'cs',
  c: 'c',
  cpp: 'cc cpp cxx h hh hpp hxx',
  ruby: 'rb rake gemspec gemfile rakefile',
  php: 'php',
  bash: 'sh bash zsh bats bashrc zshrc',
  css: 'css',
};
export type Language = keyof typeof LANGUAGES;
export type Region = 'code' | 'comments' | 'strings' | 'prose';
export type DataFormat = 'json' | 'yaml' | 'toml';

/** The value of `adds_code` or `removes_code`. */
export interface CodePattern {
  /** As the author wrote it. */
  text: string;
  /** As ast-grep takes it: a `rule`, and perhaps `constraints` and `utils`. */
  config: JsonObject;
  /** Every match holds at least one text of each list, in lower case. */
  literals: string[][];
}

export interface TextSpan {
  start: number;
  end: number;
}

export interface CodeMatch extends TextSpan {
  variables: Record<string, TextSpan>;
}

/** A part of a file. A later part lies over an earlier one, as an interpolation does over its string. */
export interface RegionSpan extends TextSpan {
  kind: Region;
}

/** A module as an import names it. `isRelative`: it is a path from the file's folder. */
export interface ImportedModule {
  name: string;
  isRelative: boolean;
}

export interface Syntax {
  /** The matches in each of two versions of a file. Those in code that both have unchanged may be left out. */
  findCode(language: Language, patterns: CodePattern[], versions: [string, string]): [CodeMatch[], CodeMatch[]];
  regions(language: Language, text: string): RegionSpan[];
  imports(language: Language, text: string): ImportedModule[];
  /** The documents of a data file, or undefined if it does not parse. */
  documents(format: DataFormat, text: string): unknown[] | undefined;
}

const byExtension = once((): Record<string, Language> => {
  return Object.assign({}, ...Object.entries(LANGUAGES).map(([language, names]) => each(names, language)));
});

/** In lower case. For a name with no dot, the name itself. */
export function extensionOf(path: string): string {
  return (
    path
      .toLowerCase()
      .split(/[./\\]/)
      .at(-1) ?? ''
  );
}

export function languageOf(path: string): Language | undefined {
  return own(byExtension(), extensionOf(path));
}

/** False if the text lacks something that a match must hold, so that it need not be parsed. */
export function mayHoldCode(patterns: readonly CodePattern[], text: string): boolean {
  const lower = text.toLowerCase();
  return patterns.some(({ literals }) => literals.every((choices) => choices.some((each) => lower.includes(each))));
}
