// The payloads that an example stands for.

import { readsText } from '../engine/changes/text-needs.ts';
import { computedFields } from '../engine/read-field.ts';
import type { Rule, ToolMatcher } from '../engine/rule.ts';
import { takesTool } from '../engine/tool-matches.ts';
import { type EventVariant, fieldsOf, variantsOf } from '../hosts/claude/event-variants.ts';
import { type Fields, samplePayload } from '../hosts/claude/sample-payload.ts';
import { TOOLS, toolKind } from '../hosts/claude/tools.ts';
import type { Example } from '../rules/read/read-examples.ts';
import { type JsonObject, own } from '../util/json.ts';
import { nearest } from '../util/nearest.ts';
import { isStated } from './example-facts.ts';

/** A rule on files judges a shell line too. */
const ALSO_TRIED_AS: Record<string, (fields: Fields) => string[]> = {
  all: () => ['bash', 'file', 'tool', 'prompt', 'stop'],
  file: (fields) => ['command' in fields ? 'bash' : 'file'],
  read: (fields) => ['command' in fields ? 'bash' : 'read'],
};

export function examplePayloads(rule: Rule, given: Example['given']): JsonObject[] {
  const ofCall = callFields(given);
  return variantsFor(rule, given).map((variant) => {
    const values = typeof given === 'string' ? { [fieldForText(rule, variant)]: given } : ofCall;
    const tool_name = rule.tools
      ?.flatMap(sampleTools)
      .find((name) => variant.tools === 'any' || toolKind(name) === variant.tools);
    return samplePayload(variant, { ...(variant.tools && tool_name && { tool_name }), ...values }, rule.root);
  });
}

/** Why an example can stand for nothing that happens, if it gives a field which its event never has. */
export function impossibleField(rule: Rule, given: Example['given']): string | undefined {
  const variants = variantsFor(rule, given);
  if (variants.length === 0 || variants.some(({ tools }) => tools === 'any')) return undefined;
  const known = variants.flatMap(fieldsOf);
  const field = Object.keys(callFields(given)).find(
    (name) => !known.includes(name) && !known.includes(name.split('.')[0] ?? ''),
  );
  if (field === undefined) return undefined;
  const meant = field.endsWith('prompt')
    ? 'turn.prompts'
    : nearest(field, [...known, ...variants.flatMap(({ tools }) => computedFields(tools))]);
  return `${rule.events.join(', ')} events never have the field "${field}"${meant ? `; use ${meant}` : ''}`;
}

function callFields(given: Example['given']): Fields {
  return Object.fromEntries(
    Object.entries(typeof given === 'string' ? {} : given).filter(([key]) => key !== 'event' && !isStated(key)),
  );
}

function variantsFor(rule: Rule, given: Example['given']): EventVariant[] {
  const named = typeof given === 'string' ? undefined : given.event;
  const fields = callFields(given);
  const names = named ? [String(named)] : rule.events.flatMap((name) => own(ALSO_TRIED_AS, name)?.(fields) ?? name);
  return names.flatMap((name) => variantsOf(name, rule.when)).filter((variant) => suits(variant, fields));
}

/** Tools that a matcher takes. For a regex, those built in, and its first alternative spelled out. */
function sampleTools(tool: ToolMatcher): string[] {
  if (typeof tool === 'string') return [tool.replaceAll('*', 'x')];
  const spelled = tool.text.replace(/\|[^()]*|\?:|[()^$]/g, '').replace(/(?:\.|\\w)[*+]/g, 'x');
  return [...Object.values(TOOLS).flat(), spelled].filter((name) => takesTool(tool, name));
}

/** `{command: …}` is no example of a prompt. */
function suits({ tools }: EventVariant, fields: Fields): boolean {
  if (tools === 'any' || 'tool_name' in fields) return true;
  if ('command' in fields) return tools === 'bash';
  if ('new_text' in fields || 'content' in fields) return tools === 'file';
  return !('file_path' in fields) || tools !== 'bash';
}

/** A bare text is the main text, unless the rule never looks at that. */
function fieldForText(rule: Rule, { tools }: EventVariant): string {
  if (rule.action === 'redact') return 'output';
  return tools === 'file' && !readsText({ ...rule, judge: undefined }) ? 'file_path' : 'main';
}
