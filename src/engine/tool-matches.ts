import { toolNames } from './event.ts';
import type { MatchContext } from './match-context.ts';
import { search } from './regex.ts';
import type { Rule, ToolMatcher } from './rule.ts';
import { wildcardMatch } from './wildcard.ts';

/** Whether the event's tool is one that the rule's `tool_matcher` takes, if it has one. */
export function toolMatches({ event, rule: { tools, ignoreCase, action } }: MatchContext): boolean {
  if (!tools) return true;
  if (event.tool === undefined) return tools.includes('*');
  // A name that can be read in several ways is approved only as it is written.
  const names = action === 'allow' && event.toolAliases.length > 1 ? [event.tool] : toolNames(event);
  return names.some((name) => tools.some((tool) => takesTool(tool, name, ignoreCase)));
}

export function takesTool(tool: ToolMatcher, name: string, ignoreCase = false): boolean {
  if (typeof tool !== 'string') return search([tool], name) !== undefined;
  return ignoreCase ? wildcardMatch(tool.toLowerCase(), name.toLowerCase()) : wildcardMatch(tool, name);
}

export function describeTools(tools: readonly ToolMatcher[] = []): string {
  return tools.map((tool) => (typeof tool === 'string' ? tool : tool.text)).join('|');
}

export function wrongTool({ tools }: Rule): string {
  return `the tool is not ${describeTools(tools)}`;
}
