import type { Word, WordPart } from 'unbash';

const MOST_ALTERNATIVES = 64;

/**
 * The words that a word becomes, as far as the line itself says: quotes are removed, braces expanded and the line's
 * own variables filled in. Any other expansion stays as text, with `${NAME}` and `${NAME:-x}` shortened to `$NAME`.
 */
export function expandWord(word: Word, variables: ReadonlyMap<string, string>): string[] {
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

function partText(part: WordPart, variables: ReadonlyMap<string, string>): string {
  switch (part.type) {
    case 'DoubleQuoted':
    case 'LocaleString':
      return part.parts.map((child) => partText(child, variables)).join('');
    case 'SimpleExpansion':
      return variables.get(part.text.slice(1)) ?? part.text;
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
  return command === 'pwd' ? '$PWD' : /^(?:which|command -v) ([\w.-]+)$/.exec(command)?.[1];
}

function alternatives(braces: string): string[] {
  const inner = braces.slice(1, -1);
  return inner.includes(',') && !inner.includes('{') ? inner.replace(/["']/g, '').split(',') : [braces];
}
