import { equal, ok } from 'node:assert';
import fc from 'fast-check';
import { search } from '../../../src/engine/regex.ts';
import { commandMatches } from '../../../src/engine/shell/command-matches.ts';
import { parseShell } from '../../../src/engine/shell/parse-shell.ts';
import { mayRun } from '../../../src/engine/shell/prefilter.ts';
import { translateRegex } from '../../../src/rules/read/translate-regex.ts';
import { shellQuote } from '../../../src/util/shell-quote.ts';
import { machineFacts } from '../../../src/world/machine-facts.ts';
import { compiled, judge, ROOT } from '../engine.mjs';
import { promptly, soup } from './kit.mjs';

const regex = soup(
  [
    ...'aabbAc.*+?|()[]{}^$\\-, 1#\n',
    'ab',
    'bc',
    '(?:',
    '(?=',
    '(?!',
    '(?<!',
    '(?i)',
    '(?s)',
    '(?x)',
    '(?-i:',
    '(?P<n>',
    '(?P=n)',
    '{,2}',
    '{2}',
    '{0}',
    '[^',
    '\\b',
    '\\w',
    '\\W',
    '\\s',
    '\\Z',
    '\\1',
    '\\.',
    'é',
    '😀',
  ],
  12,
);
const subject = soup([...'aabbcABC .-1\n', 'ab', 'abc', 'é', '😀'], 8);
const shell = soup(
  [
    ...' \n;|&()<>{}"\'`$\\#=*,!',
    ' ',
    ' ',
    ' ',
    ' && ',
    '$(',
    '${',
    "$'",
    '<<E\n',
    '\nE\n',
    'git',
    'git push',
    ' push',
    ' -f',
    ' -C',
    ' --',
    'sudo ',
    'sh -c ',
    'eval ',
    'find -exec ',
    'cd ',
    'if ',
    'then ',
    ' fi',
    'a',
    '..',
    '/',
    '~',
  ],
  20,
);
const pattern = soup([...' |*!\\-"', ' ', ' ', ' ...', ' push', ' -f', ' --', ' a', '/', '.'], 6).map(
  (rest) => `git${rest}`,
);
const where = {
  cwd: ROOT,
  root: ROOT,
  facts: machineFacts(ROOT, { home: '/home/user', env: () => undefined, realPath: (path) => path }),
};

/** A piece of a regex, with a text that it matches. */
const { alternatives: regexWithMatch } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(...['ab', 'Abc', 'b', 'x-1', ' ', 'é'].map((text) => [text, text])),
    fc.constantFrom(
      ['\\.', '.'],
      ['\\w', 'q'],
      ['[a-c]', 'b'],
      ['.', 'z'],
      ['\\x41', 'A'],
      ['(?!never)', ''],
      ['(?<!never)', ''],
    ),
    fc
      .tuple(fc.constantFrom('(', '(?:'), tie('alternatives'))
      .map(([open, [source, text]]) => [`${open}${source})`, text]),
  ),
  repeated: fc
    .tuple(
      tie('atom'),
      fc.constantFrom(['', 1], ['', 1], ['?', 0], ['*', 0], ['+', 2], ['{0,2}', 0], ['{2}', 2], ['*?', 1]),
    )
    .map(([[source, text], [quantifier, times]]) => {
      if (source.includes('never') && text === '') return [source, text];
      // After a word, a quantifier repeats only its last letter.
      const repeatedFrom = source === text ? text.length - 1 : 0;
      return [source + quantifier, text.slice(0, repeatedFrom) + text.slice(repeatedFrom).repeat(times)];
    }),
  sequence: fc
    .array(tie('repeated'), { minLength: 1, maxLength: 3 })
    .map((parts) => [0, 1].map((side) => parts.map((part) => part[side]).join(''))),
  alternatives: fc
    .tuple(fc.array(tie('sequence'), { minLength: 1, maxLength: 3 }), fc.nat())
    .map(([branches, pick]) => [branches.map(([source]) => source).join('|'), branches[pick % branches.length][1]]),
}));

export const regexAndText = fc
  .tuple(regexWithMatch, subject, fc.boolean())
  .map(([[source, text], noise, ignoreCase]) => ({
    regex: translateRegex(source, ignoreCase),
    text: noise + (ignoreCase ? text.toUpperCase() : text),
  }));

export const findsWithoutPrefilter = ({ regex, text }) => search([{ ...regex, literals: undefined }], text);

/** The ways that a shell lets one word be written. */
const SPELLINGS = [
  (word) => word,
  (word) => `"${word}"`,
  (word) => `${word[0]}''${word.slice(1)}`,
  (word) => `\\${word}`,
  (word) => `${word[0]}\\\n${word.slice(1)}`,
  (word) => `$'\\x${word.charCodeAt(0).toString(16)}${word.slice(1)}'`,
  (word) => `${word[0]}{${word.slice(1)},}`,
];
const SURROUNDINGS = [
  (line) => line,
  (line) => `cd a && sudo ${line}`,
  (line) => `echo $(${line})`,
  (line) => `sh -c ${shellQuote(line)}`,
  (line) => `A=${line[0]}; $A${line.slice(1)}`,
  (line) => `/usr/bin/${line} | tail`,
];
const PATTERN_WORDS = [
  (word) => word,
  (word) => `other|${word}`,
  (word) => `${word[0]}*`,
  (word) => `*${word.slice(1)}`,
];
const oneForEachWord = (forms) => fc.array(fc.constantFrom(...forms), { minLength: 3, maxLength: 3 });

export const patternAndLine = fc
  .record({
    words: fc.constantFrom(['git', 'push', 'origin'], ['rm', 'build'], ['npm', 'run', 'x.y'], ['make']),
    inPattern: oneForEachWord(PATTERN_WORDS),
    inLine: oneForEachWord(SPELLINGS),
    surround: fc.constantFrom(...SURROUNDINGS),
  })
  .map(({ words, inPattern, inLine, surround }) => ({
    pattern: words.map((word, i) => inPattern[i](word)).join(' '),
    line: surround(words.map((word, i) => inLine[i](word)).join(' ')),
  }));

export const runsWithoutPrefilter = ({ pattern, line }) =>
  parseShell(line).commands.some((command) => commandMatches(pattern, command, where));

export const PREFILTER_PROPERTIES = {
  "a regex's required literals never hide a match": fc.property(regexAndText, (given) =>
    promptly(() => equal(search([given.regex], given.text), findsWithoutPrefilter(given))),
  ),

  'the look at a line before it is parsed never hides a match': fc.property(patternAndLine, (given) =>
    ok(!runsWithoutPrefilter(given) || mayRun(given.pattern, given.line)),
  ),

  'any text gives a fault or a regex that runs, with or without its literals': fc.property(
    regex,
    subject,
    fc.boolean(),
    (text, value, ignoreCase) =>
      promptly(() => {
        const result = translateRegex(text, ignoreCase);
        if (!('fault' in result)) equal(search([result], value), search([{ ...result, literals: undefined }], value));
      }),
  ),

  'any pattern can be tried on any line, with or without the look before parsing': fc.property(
    pattern,
    shell,
    (text, line) =>
      promptly(() => {
        const tidy = text.trim().replace(/\s+/g, ' ');
        const matches = parseShell(line).commands.some((command) => commandMatches(tidy, command, where));
        ok(!matches || mayRun(tidy, line));
      }),
  ),

  'a command that is quoted as an argument of echo never matches': fc.asyncProperty(
    shell,
    shell,
    fc.boolean(),
    async (before, after, double) => {
      const text = `${before}; git push -f; ${after}`;
      const quoted = double ? `"${text.replace(/["$`\\]/g, '\\$&')}"` : shellQuote(text);
      equal(
        (await judge([compiled('---\nevent: bash\naction: block\ncommand: git push\n---\n')], `echo ${quoted}`))
          .decision,
        'none',
      );
    },
  ),
};
