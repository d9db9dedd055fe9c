// Finds texts that a regex cannot match without. Looking for those is far cheaper than compiling it.
import { regexTokens } from './regex-tokens.ts';

const MOST_LITERALS = 16;
const QUANTIFIER = /^[*+?]|^\{[\d,]/;
const AT_LEAST_ONCE = /^(?:\+|\{[1-9])/;
/** An ASCII character that stands for itself, or escaped punctuation. */
const LITERAL = /^(?:[ !"#%&',\-/\w:;<=>@`~]|\\[ -/:-@[-^`{-~])$/;
const LOOKAROUND = /^\(\?<?[=!]/;

/** Texts in lower case, of which every match holds at least one; or undefined if there are none worth having. */
export function requiredLiterals(source: string): string[] | undefined {
  const literals = readAlternatives(regexTokens(source).reverse());
  return literals && shortest(literals) > 1 && literals.length <= MOST_LITERALS ? [...new Set(literals)] : undefined;
}

/** Takes tokens up to the end of the group. The queue is in reverse. */
function readAlternatives(queue: string[]): string[] | undefined {
  const branches = [readSequence(queue)];
  while (queue.pop() === '|') branches.push(readSequence(queue));
  return branches.includes(undefined) ? undefined : (branches.flat() as string[]);
}

function readSequence(queue: string[]): string[] | undefined {
  let best: string[] | undefined;
  let run = '';
  const offer = (literals: string[] | undefined): void => {
    if (literals && shortest(literals) > shortest(best ?? [''])) best = literals;
  };
  for (let token = queue.at(-1); token !== undefined && token !== '|' && token !== ')'; token = queue.at(-1)) {
    queue.pop();
    const inner = token.startsWith('(') ? readAlternatives(queue) : undefined;
    const quantifier = QUANTIFIER.test(queue.at(-1) ?? '') ? queue.pop() : undefined;
    const isNeeded = !quantifier || AT_LEAST_ONCE.test(quantifier);
    const isLiteral = LITERAL.test(token);
    if (isLiteral && isNeeded) run += token.slice(-1).toLowerCase();
    if (isNeeded && !LOOKAROUND.test(token)) offer(inner);
    offer([run]);
    if (!isLiteral || quantifier) run = '';
  }
  return best;
}

function shortest(texts: string[]): number {
  return texts.reduce((least, { length }) => Math.min(least, length), Infinity);
}
