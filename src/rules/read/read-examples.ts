import type { JsonObject } from '../../util/json.ts';
import { type Remark, warning } from '../finding.ts';
import type { Keys } from './keys.ts';
import { toPlain } from './scalars.ts';

export interface Example {
  expected: 'fires' | 'passes';
  /** A main text, or fields. */
  given: string | JsonObject;
  line: number;
}

/** A mistake here is only a warning, as the rule itself still works. */
export function readExamples(keys: Keys, remarks: Remark[]): Example[] {
  const node = keys.nodes.get('examples');
  const shape = 'Put texts or maps of fields in the lists "fires" and "passes".';
  if (node && node.kind !== 'map')
    remarks.push(warning('bad-value', { line: node.line, message: 'the examples cannot be read.', fix: shape }));
  return (node?.kind === 'map' ? node.pairs : []).flatMap(({ key, line, value }) => {
    const expected = key.toLowerCase();
    if (expected !== 'fires' && expected !== 'passes') {
      remarks.push(warning('unknown-key', { line, message: `unknown key "${key}" under examples.`, fix: shape }));
      return [];
    }
    if (value.kind === 'text' && !value.text) return [];
    return (value.kind === 'list' ? value.items : [value]).map((item) => ({
      expected,
      line: item.line,
      given: item.kind === 'map' ? (toPlain(item) as JsonObject) : String(toPlain(item)),
    }));
  });
}
