import type { JsonObject } from '../../util/json.ts';
import { at, type Diagnostic } from '../finding.ts';
import type { Keys } from './keys.ts';
import { toPlain } from './nodes.ts';

export interface Example {
  expected: 'fires' | 'passes';
  /** A main text, or fields. */
  given: string | JsonObject;
  line: number;
}

/** A mistake here is only a warning, as the rule itself still works. */
export function readExamples({ nodes }: Keys): { examples: Example[]; mistakes: Diagnostic[] } {
  const node = nodes.get('examples');
  const fix = 'Put texts or maps of fields in the lists "fires" and "passes".';
  const mistakes =
    node && node.kind !== 'map' ? [at(node.line).warning('bad-value', 'the examples cannot be read.', fix)] : [];
  const examples = (node?.kind === 'map' ? node.pairs : []).flatMap(({ key, line, value }): Example[] => {
    const expected = key.toLowerCase();
    if (expected !== 'fires' && expected !== 'passes') {
      mistakes.push(at(line).warning('unknown-key', `unknown key "${key}" under examples.`, fix));
      return [];
    }
    if (value.kind === 'text' && !value.text) return [];
    return (value.kind === 'list' ? value.items : [value]).map((item) => ({
      expected,
      line: item.line,
      given: item.kind === 'map' ? (toPlain(item) as JsonObject) : String(toPlain(item)),
    }));
  });
  return { examples, mistakes };
}
