import type { Word, WordPart } from 'unbash';
import { own } from '../../util/json.ts';
import { mayExpand } from '../wildcard.ts';
import type { ShellLine } from './shell-line.ts';
import type { ShellState } from './shell-state.ts';

const MOST_ALTERNATIVES = 64;
/** The variables that stand for a folder which is known without the line. */
const KNOWN_FOLDER = /^\$(?:HOME|PWD|TMPDIR)\b/;

const WINDOWS_FOLDERS: Record<string, string> = { $USERPROFILE: '$HOME', $TEMP: '$TMPDIR' };

/** The variables that words are expanded with, and the line in which what is left open is noted. */
export interface WordScope {
  shell: Pick<ShellState, 'variables'>;
  line: ShellLine;
}

/**
 * The words that a word becomes, as far as the line itself says: quotes are removed, braces expanded and the line's
 * own variables filled in. Any other expansion stays as text, with `${NAME}` and `${NAME:-x}` shortened to `$NAME`.
 */
export function expandWord(word: Word, { shell: { variables }, line }: WordScope): string[] {
  const texts = alternativesOf(word, variables);
  const { parts = [] } = word;
  const isOpen = parts.some((part) => isUnresolved(part, variables));
  const isGlob = parts.some(({ type }) => type === 'Glob' || type === 'SimpleExpansion');
  for (const text of texts) {
    if (isOpen) line.unresolved.add(text);
    else if (isGlob && mayExpand(text)) line.globs.add(text);
  }
  return texts;
}

/** Whether the line leaves a part's value open. */
export function isUnresolved(part: WordPart, variables: ReadonlyMap<string, string>): boolean {
  if (part.type === 'DoubleQuoted') return part.parts.some((child) => isUnresolved(child, variables));
  if (part.type === 'BraceExpansion') return alternatives(part.text).length === 1 && /,|\.\./.test(part.text);
  if (part.type === 'ProcessSubstitution' || part.type === 'ExtendedGlob') return true;
  return part.type.endsWith('Expansion') && /[$`]/.test(partText(part, variables).replace(KNOWN_FOLDER, ''));
}

function alternativesOf(word: Word, variables: ReadonlyMap<string, string>): string[] {
  if (!word.parts) return [/^[A-Za-z]:\\/.test(word.text) ? word.text : word.value];
  const [only] = word.parts;
  if (word.parts.length === 1 && only?.type === 'SimpleExpansion') return partText(only, variables).split(/\s+/);
  return word.parts.reduce<string[]>(
    (heads, part) => {
      const tails = part.type === 'BraceExpansion' ? alternatives(part.text) : [partText(part, variables)];
      return heads.flatMap((head) => tails.map((tail) => head + tail)).slice(0, MOST_ALTERNATIVES);
    },
    [''],
  );
}

export function partText(part: WordPart, variables: ReadonlyMap<string, string>): string {
  switch (part.type) {
    case 'DoubleQuoted':
    case 'LocaleString':
      return part.parts.map((child) => partText(child, variables)).join('');
    case 'SimpleExpansion':
      return variables.get(part.text.slice(1)) ?? own(WINDOWS_FOLDERS, part.text) ?? part.text;
    case 'ParameterExpansion': {
      const { prefix, index, operation, parameter } = part;
      const keepsValue = !operation || (operation.type === 'Default' && !operation.operator.includes('+'));
      return keepsValue && !prefix && !index ? (variables.get(parameter) ?? `$${parameter}`) : part.text;
    }
    case 'CommandExpansion':
      return knownOutput(part.text.replace(/^(?:\$\(|`)|[)`]$/g, '').trim()) ?? part.text;
    default:
      return 'value' in part ? part.value : part.text;
  }
}

function knownOutput(command: string): string | undefined {
  if (/^mktemp(?: -[dqt]+(?: [\w.-]+)?)*$/.test(command) && !/ -[dq]+ \w/.test(command)) return '$TMPDIR/tmp.XXXXXX';
  return command === 'pwd' ? '$PWD' : /^(?:which|command -v) ([\w.-]+)$/.exec(command)?.[1];
}

function alternatives(braces: string): string[] {
  const inner = braces.slice(1, -1);
  return inner.includes(',') && !inner.includes('{') ? inner.replace(/["']/g, '').split(',') : [braces];
}
