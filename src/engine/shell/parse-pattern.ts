import { normalizePath } from '../paths.ts';
import { literalPieces, splitUnescaped } from '../wildcard.ts';
import { programName } from './read-arguments.ts';
import { type FileRedirect, isAssignment, redirectMode } from './shell-line.ts';

/** The `|` alternatives of one word. */
export type Choice = string[];

export const GAP = '...';

export interface CommandPattern {
  /** With neither this nor `programPaths`, the pattern is only assignments or redirects, and takes any program. */
  program: Choice;
  /** Those of them that were written without a folder. */
  barePrograms: Choice;
  /** The alternatives for the program that have a folder and a wildcard, such as `scripts/*.sh`. */
  programPaths: Choice;
  assignments: { name: string; values: Choice }[];
  redirects: { mode: FileRedirect['mode']; files: Choice }[];
  flags: Choice[];
  absentFlags: Choice;
  operands: (Choice | typeof GAP)[];
  setAside: Choice;
  /** The flags that an operand follows directly, which may be their value. */
  givenValues: Map<Choice, Choice>;
}

interface PatternWord {
  text: string;
  isQuoted: boolean;
}

const REDIRECT = /^(?:[\d&]?>>?|<)(?![<>&])/;
const WORD = /(?:\\.|"[^"]*"|'[^']*'|\S)+/gs;
const ESCAPE_OR_QUOTES = /(\\.)|"([^"]*)"|'([^']*)'/gs;

const parsed = new Map<string, CommandPattern>();

export function parsePattern(text: string): CommandPattern {
  const pattern = parsed.get(text) ?? readPattern(wordsOf(text));
  parsed.set(text, pattern);
  return pattern;
}

export function programsOf(word: string): Choice {
  return word.split('|').map((path) => programName(path.replaceAll('\\', '\0')).replaceAll('\0', '\\'));
}

function readPattern(written: PatternWord[]): CommandPattern {
  const { words, redirects } = takeRedirects(written);
  const assignments: CommandPattern['assignments'] = [];
  for (let word = words[0]; word !== undefined && isAssignment(word); word = words[0]) {
    const name = word.slice(0, word.indexOf('='));
    const values = splitUnescaped(word, '|').map((each) => (each.startsWith(`${name}=`) ? each : `${name}=${each}`));
    assignments.push({ name, values });
    words.shift();
  }
  const [program, ...rest] = words;
  const isPath = (each: string): boolean => each.includes('/') && literalPieces(each).length > 1;
  const alternatives = program?.split('|') ?? [];
  return {
    program: alternatives.filter((each) => !isPath(each)).flatMap(programsOf),
    barePrograms: alternatives.filter((each) => !each.includes('/')).flatMap(programsOf),
    programPaths: alternatives
      .filter(isPath)
      .flatMap(withNormalizedPath)
      .map((path) => path.replace(/^\.\//, '')),
    assignments,
    redirects,
    ...readWords(rest),
  };
}

/** In `--context=prod|staging` the alternatives are the flag's values. One that starts with `-` is another flag. */
function withFlagNames(choice: Choice): Choice {
  let name = '';
  return choice.map((each) => {
    if (!each.startsWith('-')) return name + each;
    name = each.slice(0, each.indexOf('=') + 1);
    return each;
  });
}

function readWords(
  words: string[],
): Pick<CommandPattern, 'flags' | 'absentFlags' | 'operands' | 'setAside' | 'givenValues'> {
  const read: ReturnType<typeof readWords> = {
    flags: [],
    absentFlags: [],
    operands: [],
    setAside: [],
    givenValues: new Map(),
  };
  let openFlag: Choice | undefined;
  for (const word of words) {
    const negated = word.startsWith('!') && word.length > 1;
    const alternatives = splitUnescaped(negated ? word.slice(1) : word, '|');
    const isFlag = /^!?-./.test(word);
    const choice = isFlag ? withFlagNames(alternatives) : alternatives;
    if (negated) (isFlag ? read.absentFlags : read.setAside).push(...choice.flatMap(withNormalizedPath));
    else if (isFlag) read.flags.push(choice);
    else if (word === GAP) read.operands.push(GAP);
    else {
      const operand = choice.flatMap(withNormalizedPath);
      read.operands.push(operand);
      if (openFlag) read.givenValues.set(openFlag, operand);
    }
    openFlag = isFlag && !negated && !word.includes('=') && word !== '--' ? choice : undefined;
  }
  return read;
}

function takeRedirects(written: PatternWord[]): { words: string[]; redirects: CommandPattern['redirects'] } {
  const words: string[] = [];
  const redirects: CommandPattern['redirects'] = [];
  const queue = written.toReversed();
  for (let word = queue.pop(); word; word = queue.pop()) {
    const mayRedirect = !word.isQuoted && (word.text.includes('>') || word.text.includes('<'));
    const operator = mayRedirect ? REDIRECT.exec(word.text)?.[0] : undefined;
    if (operator === undefined) words.push(word.text);
    else {
      const file = word.text.slice(operator.length) || (queue.pop()?.text ?? '*');
      redirects.push({ mode: redirectMode(operator), files: splitUnescaped(file, '|').flatMap(withNormalizedPath) });
    }
  }
  return { words, redirects };
}

/** `$HOME`, `./build` and `build/` are normalized in a line, so they are in a pattern too. */
export function withNormalizedPath(word: string): string[] {
  if (word.startsWith('$HOME')) return [`~${word.slice('$HOME'.length)}`];
  return word.includes('/') && !word.includes('*') && !word.includes(':') ? [word, normalizePath(word)] : [word];
}

function wordsOf(text: string): PatternWord[] {
  const isSimple = !text.includes('"') && !text.includes("'") && !text.includes('\\ ');
  if (isSimple) return text.split(' ').map((word) => ({ text: word, isQuoted: false }));
  return (text.match(WORD) ?? []).map((word) => ({
    text: word.replace(ESCAPE_OR_QUOTES, '$1$2$3'),
    isQuoted: word.startsWith('"') || word.startsWith("'"),
  }));
}
