// Runs a rule's `examples` through the engine, in a world that holds only what the example says.

import { readsText } from '../engine/changes/text-needs.ts';
import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import type { Rule, ToolMatcher } from '../engine/rule.ts';
import { selectRules } from '../engine/select-rules.ts';
import { takesTool } from '../engine/tool-matches.ts';
import type { Facts } from '../engine/world.ts';
import { type EventVariant, variantsOf } from '../hosts/claude/event-variants.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import { type Fields, samplePayload } from '../hosts/claude/sample-payload.ts';
import { TOOLS, toolKind } from '../hosts/claude/tools.ts';
import type { Example } from '../rules/read/read-examples.ts';
import { own } from '../util/json.ts';
import { excerpt } from '../util/text.ts';
import { dryWorld } from '../world/dry-world.ts';
import { exampleFacts, isStated } from './example-facts.ts';

export interface ExampleResult extends Example {
  ok: boolean;
  /** Why it did not fire, or what it matched. */
  why: string;
}

/** Packs' examples must give the same result in every project. */
const IMAGINARY = { root: '/home/user/project', home: '/home/user' };

/** A rule on files judges a shell line too. */
const ALSO_TRIED_AS: Record<string, (fields: Fields) => string[]> = {
  all: () => ['bash', 'file', 'tool', 'prompt', 'stop'],
  file: (fields) => ['command' in fields ? 'bash' : 'file'],
  read: (fields) => ['command' in fields ? 'bash' : 'read'],
};

export async function runExamples(rule: Rule, examples: readonly Example[]): Promise<ExampleResult[]> {
  const results: ExampleResult[] = [];
  const machine =
    rule.scope === 'pack' ? { home: IMAGINARY.home, realPath: (path: string) => path, checkout: () => undefined } : {};
  const tried = {
    ...rule,
    contextSlot: undefined,
    threshold: undefined,
    root: rule.scope === 'pack' ? IMAGINARY.root : rule.root,
  };
  for (const example of examples) {
    const { fired, why } = await tryExample(tried, example.given, machine);
    results.push({ ...example, ok: fired === (example.expected === 'fires'), why });
  }
  return results;
}

export function describeExample({ expected, given, why }: ExampleResult): string {
  const shown = excerpt(typeof given === 'string' ? given : JSON.stringify(given), 200);
  return expected === 'fires' ? `should fire on ${shown}, but ${why}` : `should pass ${shown}, but it fires`;
}

async function tryExample(
  rule: Rule,
  given: Example['given'],
  machine: Partial<Facts>,
): Promise<{ fired: boolean; why: string }> {
  const fields = typeof given === 'string' ? {} : given;
  const facts = exampleFacts(fields, rule.root, machine);
  let why = 'the rule does not listen to that event';
  for (const event of eventsFor(rule, given)) {
    if (selectRules([rule], event, facts).length === 0) continue;
    const miss = (await decide([rule], event, dryWorld(facts))).misses.get(rule);
    if (miss === undefined) return { fired: true, why: '' };
    why = miss;
  }
  return { fired: false, why };
}

function eventsFor(rule: Rule, given: Example['given']): Event[] {
  const { event: named, ...fields } = typeof given === 'string' ? ({} as Fields) : given;
  const names = named ? [String(named)] : rule.events.flatMap((name) => own(ALSO_TRIED_AS, name)?.(fields) ?? name);
  const ofCall = Object.fromEntries(Object.entries(fields).filter(([key]) => !isStated(key)));
  const variants = names.flatMap((name) => variantsOf(name, rule.when)).filter((variant) => suits(variant, ofCall));
  return variants.flatMap((variant) => {
    const values = typeof given === 'string' ? { [fieldForText(rule, variant)]: given } : ofCall;
    const tool_name = rule.tools
      ?.flatMap(sampleTools)
      .find((name) => variant.tools === 'any' || toolKind(name) === variant.tools);
    return (
      toEvent(
        samplePayload(variant, { ...(variant.tools && tool_name && { tool_name }), ...values }, rule.root),
        rule.root,
      ) ?? []
    );
  });
}

/** Tools that a matcher takes. For a regex, those built in, and its first alternative spelled out. */
function sampleTools(tool: ToolMatcher): string[] {
  if (typeof tool === 'string') return [tool.replaceAll('*', 'x')];
  const spelled = tool.text.replace(/\|[^()]*|\?:|[()^$]/g, '').replace(/(?:\.|\\w)[*+]/g, 'x');
  return [...Object.values(TOOLS).flat(), spelled].filter((name) => takesTool(tool, name));
}

/** `{command: …}` is no example of a file event. */
function suits({ tools }: EventVariant, fields: Fields): boolean {
  if (tools === 'any' || 'tool_name' in fields) return true;
  if ('command' in fields) return tools === 'bash';
  if ('new_text' in fields || 'content' in fields) return tools === 'file';
  return !('file_path' in fields) || tools !== 'bash';
}

/** A bare text is the main text, unless the rule never looks at that. */
function fieldForText(rule: Rule, { tools }: EventVariant): string {
  if (rule.action === 'redact') return 'output';
  return tools === 'file' && !readsText(rule) ? 'file_path' : 'main';
}
