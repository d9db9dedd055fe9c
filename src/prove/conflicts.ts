// Two rules conflict if one refuses what the other offers as the way through.

import { decide } from '../engine/decide.ts';
import type { Need } from '../engine/fields.ts';
import { needOf } from '../engine/read-field.ts';
import { allConditions, type Condition, type Rule, refuses } from '../engine/rule.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import type { Example } from '../rules/read/read-examples.ts';
import { asObject } from '../util/json.ts';
import { dryWorld } from '../world/dry-world.ts';
import { exampleFacts } from './example-facts.ts';
import { examplePayloads } from './example-payloads.ts';
import { asEdit, shownExample } from './run-examples.ts';

const IN_ANY_EXAMPLE: Need[] = ['call', 'line', 'command', 'change', 'disk'];

/** One warning for each other rule that refuses a `passes` example. */
export async function findConflicts(rule: Rule, examples: Example[], inForce: Rule[]): Promise<Diagnostic[]> {
  const others = inForce.filter(
    (other) => other.name !== rule.name && refuses(other.action) && !(other.check ?? other.judge),
  );
  const found = new Map<string, Diagnostic>();
  for (const { expected, given, line } of rule.scope === 'pack' ? [] : examples) {
    const [payload] = expected === 'passes' ? examplePayloads(asEdit(rule), given) : [];
    const event = payload && toEvent(payload, rule.root);
    if (!event) continue;
    // An example says nothing of a session or a checkout that it does not name.
    const fields = asObject(given);
    const isKnown = ({ field, of }: Condition): boolean =>
      field in fields || (!of && IN_ANY_EXAMPLE.includes(needOf(field)));
    const judged = others.filter((other) => allConditions(other).every(isKnown));
    const { firings } = await decide(judged, event, dryWorld(exampleFacts(fields, rule.root, {})));
    for (const { name } of firings.filter(({ action }) => refuses(action)).map((firing) => firing.rule)) {
      const message = `${name} refuses what this rule lets pass: ${shownExample(given)}`;
      const fix = `If that is the way through, give ${name} an exception. If not, choose another example.`;
      if (!found.has(name)) found.set(name, at(line).warning('conflicting-rules', message, fix));
    }
  }
  return [...found.values()];
}
