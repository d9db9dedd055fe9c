// Code patterns that fit none of the languages that a rule is about.

import { globMatchesText } from '../engine/paths.ts';
import type { Glob } from '../engine/rule.ts';
import { type CodePattern, LANGUAGES, type Language } from '../engine/syntax.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { compileGlob } from '../rules/read/compile-glob.ts';
import type { Scalar } from '../rules/read/nodes.ts';
import { lineOfWord } from '../rules/read/read-code.ts';
import type { ReadRule } from '../rules/read/read-rule.ts';
import { withParser } from '../syntax/open-parser.ts';
import type { Misfit } from '../syntax/parser/fit-to-language.ts';
import type { JsonObject } from '../util/json.ts';
import { nearest } from '../util/nearest.ts';
import { excerpt } from '../util/text.ts';

const SEE_TREE = 'To see the tree of some code: hookify explain --file FILE --tree';

export function* lintCode({ rule, keys }: ReadRule): Iterable<Diagnostic> {
  for (const [key, patterns] of Object.entries({ adds_code: rule.addsCode, removes_code: rule.removesCode })) {
    if (!patterns) continue;
    const languages = languagesOf(rule.paths);
    if (languages.length === 0) {
      const fix = 'Use "adds" or "removes" with a regex. For the languages, see: hookify docs code';
      yield keys.at('paths').error('bad-code', `"${key}" needs a grammar, and hookify has none for these files.`, fix);
      continue;
    }
    for (const [i, scalar] of (keys.scalars(key) ?? []).entries())
      yield* lintPattern(patterns[i] as CodePattern, languages, scalar);
  }
}

function* lintPattern({ config, text }: CodePattern, languages: Language[], scalar: Scalar): Iterable<Diagnostic> {
  if (/^\[.*\(.*, .*\]$/.test(text)) {
    const message = `"${excerpt(text, 60)}" is read as one pattern, for a list in the code.`;
    yield at(scalar.line).urgent(
      'bad-code',
      message,
      'For several patterns, put each on a line of its own, after "- ".',
    );
  }
  if (/^\$+[A-Z_\d]*$/.test(text)) {
    const fix = `To find those very characters, write "kind:" and "regex:". ${SEE_TREE}`;
    yield at(scalar.line).error('bad-code', `"${text}" is a variable of the pattern, so it matches all code.`, fix);
  }
  const named = languages.length > 3 ? 'any of these languages' : languages.join(' or ');
  for (const { what, word } of commonMisfits(config, languages)) {
    const { error } = at(lineOfWord(scalar, word));
    if (what === 'rule') yield error('bad-code', `ast-grep refuses this rule: ${excerpt(word, 300)}`, SEE_TREE);
    else if (what === 'pattern') {
      const fix = 'Write one whole expression, statement or declaration, with $NAME for a part and $$$ for any parts.';
      yield error('bad-code', `"${excerpt(word, 80)}" is not one piece of code in ${named}.`, fix);
    } else {
      const known = languages.flatMap((language) =>
        withParser(language, ({ wordsOf }) => [...wordsOf(language, what)]),
      );
      const meant = nearest(word, known) ?? known.find((each) => each.split('_')[0] === word.split('_')[0]);
      const hint = meant ? ` Did you mean "${meant}"?` : '';
      yield error('bad-code', `there is no ${what} "${word}" in ${named}.${hint}`, SEE_TREE);
    }
  }
}

/** What fits none of the languages. Most rules fit the first, and then no other grammar is loaded. */
function commonMisfits(config: JsonObject, languages: Language[]): Misfit[] {
  let common: Misfit[] | undefined;
  for (const language of languages) {
    const found = withParser(language, ({ fitToLanguage }) => [...fitToLanguage(config, language).misfits]);
    const isFound = ({ what, word }: Misfit): boolean =>
      found.some((other) => other.what === 'rule' || (other.what === what && other.word === word));
    common = common?.filter(isFound) ?? found;
    if (common.length === 0) break;
  }
  return common ?? [];
}

/** The languages of the files that the globs may match, going by how each glob ends. */
function languagesOf(globs: Glob[] = []): Language[] {
  const including = globs.filter(({ excludes }) => !excludes);
  const isAllowed = (extension: string): boolean =>
    including.length === 0 || including.some((glob) => mayEndIn(extension, glob));
  return (Object.keys(LANGUAGES) as Language[]).filter((language) => LANGUAGES[language].split(' ').some(isAllowed));
}

function mayEndIn(extension: string, { text }: Glob): boolean {
  const name = text.split('/').at(-1) ?? '';
  const ending = /\.(?:\{[^}]*\}|[^.{}])+$/.exec(name)?.[0];
  if (!ending) return name === '' || /[*?{}]/.test(name) || name.toLowerCase() === extension;
  const glob = compileGlob(`*${ending}`, true);
  return 'fault' in glob || globMatchesText(glob, `a.${extension}`);
}
